// Writing files so that nothing is lost: not to a mistyped name, a failure or an interruption.
#pragma once

#include "base/files.h"

#include <map>
#include <vector>

namespace phasor::io {

/// Throws unless `path` is a new name in a folder that exists, or a file that is not read-only.
void require_writable(const Path& path);

/// The files that a command reads, by whatever name or link.
class Inputs {
public:
    Inputs() = default;
    /// Names that are empty, or of no file, are skipped.
    explicit Inputs(const std::vector<Path>& paths);
    /// Throws if `output` is one of them, or is not writable.
    void require_safe_to_write(const Path& output) const;

private:
    /// By what all names of one file have in common, so that a long sequence is searched quickly.
    std::multimap<std::pair<uintmax_t, std::filesystem::file_time_type>, Path> files_;
};

/// Has `write` make a temporary file beside `path`, with the same extension, and then renames it. A signal that would
/// end the program takes effect once the temporary file is gone.
void replace_file(const Path& path, const std::function<void(const Path&)>& write);
/// For the temporary file. Its errors do not name it.
void overwrite(const Path& path, std::string_view bytes);
void write_file(const Path& path, std::string_view bytes);

} // namespace phasor::io
