#include "apps/demo/viewer/file_request.h"

namespace phasor::demo {

std::string FileKind::unused_name(const io::Path& folder) const {
    std::string name = std::string(stem) + extension;
    std::error_code unreadable;
    for (int number = 2; std::filesystem::exists(folder / name, unreadable); ++number)
        name = std::string(stem).append("-").append(std::to_string(number)).append(extension);
    return name;
}

io::Path FileKind::complete(io::Path path) const {
    if (saves() && io::extension_of(path) != extension)
        path += extension;
    return path;
}

} // namespace phasor::demo
