// Browses for a file to open or to save, and asks before replacing one.
#pragma once

#include "apps/demo/viewer/file_request.h"

#include <optional>
#include <vector>

namespace phasor::demo {

class FileDialog {
public:
    void open(FileRequest::Kind kind);
    bool is_open() const { return is_open_; }
    /// Returns a request once the user has made one.
    std::optional<FileRequest> draw();

private:
    struct Entry {
        bool is_file;
        std::string name;
    };

    void enter(const io::Path& folder);
    void set_name(const std::string& name);
    io::Path chosen() const { return describe(kind_).complete(folder_ / name_.data()); }
    /// Each returns whether the user has settled on the name.
    bool draw_entries();
    bool draw_browser();
    bool draw_question();

    FileRequest::Kind kind_ = FileRequest::Kind::open;
    bool is_open_ = false;
    /// Whether to replace the chosen file.
    bool asking_ = false;
    io::Path folder_;
    std::vector<Entry> entries_;
    std::string trouble_;
    std::array<char, 1024> name_{};
};

} // namespace phasor::demo
