// What the user can ask to do with a file.
#pragma once

#include "base/files.h"

#include <array>

namespace phasor::demo {

struct FileRequest {
    enum class Kind { open, open_aperture, open_sheet, save_settings, save_kernel, screenshot, hdr_frame } kind;
    io::Path path;
    /// Whether a file of that name may be replaced.
    bool replaces = false;
};

struct FileKind {
    const char* title;
    const char* help;
    /// Both are null for a file that is to be opened.
    const char* stem = nullptr;
    const char* extension = nullptr;

    bool saves() const { return extension != nullptr; }
    /// A name for a new file, which nothing in the folder has.
    std::string unused_name(const io::Path& folder) const;
    /// Adds the extension, unless the path has it or the file is only opened.
    io::Path complete(io::Path path) const;
};

/// In the order of FileRequest::Kind.
inline constexpr std::array file_kinds{
    FileKind{"Open",
             "A model, a frame or photograph with depth inside, settings, a kernel or a profile. Files can also be "
             "dropped on the window, such as a photograph together with its depth map"},
    FileKind{"Open an aperture", "Give highlights the shape in a picture, which is light on dark"},
    FileKind{"Open a sheet", "Add a file with R, G, B, A and Z to the image that is shown"},
    FileKind{"Save settings", "The lens and its kernel, for `phasor dof --settings`", "phasor-settings", ".json"},
    FileKind{"Save kernel", "The shape of the highlights, for `--kernel`", "phasor-kernel", ".json"},
    FileKind{"Save screenshot", "The tone-mapped picture, at the frame's own size", "phasor-picture", ".png"},
    FileKind{"Save HDR frame", "The picture before tone mapping, like a raw file", "phasor-frame", ".exr"}};

inline const FileKind& describe(FileRequest::Kind kind) {
    return file_kinds.at(size_t(kind));
}

} // namespace phasor::demo
