// Reading text, and writing files so that a failure loses nothing.
#pragma once

#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>

namespace phasor::io {

using Path = std::filesystem::path;

constexpr size_t max_text_bytes = size_t{1} << 20;

/// One line: the file's name, then the cause.
std::runtime_error file_error(const Path& path, std::string cause);
/// Throws unless `path` is a readable file with something in it.
void require_file(const Path& path);
/// Throws unless the folder that would hold `path` exists.
void require_folder_of(const Path& path);
/// With its dot, in lower case.
std::string extension_of(const Path& path);

/// UTF-8 or UTF-16, with or without a byte-order mark, to UTF-8 with lines that end in '\n'.
std::string decode_text(std::string_view bytes);
/// Decoded as above, and at most max_text_bytes.
std::string read_text(const Path& path);

/// Reads a text file and parses it. Errors come out with the file's name in front.
template <typename Parse>
auto parse_file(const Path& path, Parse parse) {
    const std::string text = read_text(path);
    try {
        return parse(text);
    } catch (const std::runtime_error& error) {
        throw file_error(path, error.what());
    }
}

/// Has `write` make a temporary file beside `path`, with the same extension, and then renames it.
void replace_file(const Path& path, const std::function<void(const Path&)>& write);
void write_file(const Path& path, std::string_view bytes);

} // namespace phasor::io
