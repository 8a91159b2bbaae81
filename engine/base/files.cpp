#include "base/files.h"

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cstring>
#include <fstream>

namespace phasor::io {

namespace fs = std::filesystem;

std::string system_cause() {
    return std::generic_category().message(errno);
}

std::runtime_error file_error(const Path& path, std::string cause) {
    cause.resize(std::min({cause.size(), cause.find('\n'), size_t{1000}}));
    return std::runtime_error(path.string() + ": " + cause);
}

void require_file(const Path& path) {
    std::error_code error;
    if (fs::is_directory(path, error))
        throw file_error(path, "is a folder, not a file");
    if (fs::exists(path, error) && !fs::is_regular_file(path, error))
        throw file_error(path, "is not a regular file");
    if (!std::ifstream(path))
        throw file_error(path, "cannot be opened: " + system_cause());
    if (fs::file_size(path, error) == 0)
        throw file_error(path, "is empty");
}

std::string extension_of(const Path& path) {
    std::string extension = path.extension().string();
    for (char& letter : extension)
        letter = letter >= 'A' && letter <= 'Z' ? char(letter - 'A' + 'a') : letter;
    return extension;
}

std::string read_signature(const Path& path) {
    std::error_code error;
    if (!fs::is_regular_file(path, error))
        return {};
    std::string bytes(16, '\0');
    bytes.resize(size_t(std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes)).gcount()));
    return bytes;
}

std::string read_bytes(const Path& path) {
    const uintmax_t size = fs::file_size(path);
    if (size > max_binary_bytes)
        throw std::runtime_error("is larger than the limit of 2 GiB");
    std::string bytes(size_t(size), '\0');
    if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
        throw std::runtime_error("cannot be read: " + system_cause());
    return bytes;
}

std::string decode_text(std::string_view bytes) {
    std::string text(bytes);
    if (bytes.starts_with("\xfe\xff") || bytes.starts_with("\xff\xfe")) {
        std::u16string units(bytes.size() / 2, 0);
        std::memcpy(units.data(), bytes.data(), 2 * units.size());
        if (units[0] != 0xfeff)
            for (char16_t& unit : units)
                unit = std::rotl(uint16_t{unit}, 8);
        const std::u8string converted = Path(units).u8string();
        text.assign(converted.begin(), converted.end());
    }
    std::string lines;
    for (size_t at = text.starts_with("\xef\xbb\xbf") ? 3 : 0; at < text.size(); ++at)
        if (text[at] != '\r')
            lines += text[at];
        else if (at + 1 == text.size() || text[at + 1] != '\n')
            lines += '\n';
    return lines;
}

std::string read_text(const Path& path) {
    require_file(path);
    if (fs::file_size(path) > max_text_bytes)
        throw file_error(path, "is larger than the limit of 1 MiB");
    const std::string text = blaming(path, [&] { return decode_text(read_bytes(path)); });
    if (text.empty() || text.find('\0') != std::string::npos)
        throw file_error(path, "is not text in UTF-8, or in UTF-16 with a byte-order mark");
    return text;
}

} // namespace phasor::io
