// Reading bytes and text, with errors that name the file.
#pragma once

#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>

namespace phasor::io {

using Path = std::filesystem::path;

constexpr size_t max_text_bytes = size_t{1} << 20;
constexpr size_t max_binary_bytes = size_t{2} << 30;

/// One line: the file's name, then the cause.
std::runtime_error file_error(const Path& path, std::string cause);
/// Throws unless `path` is a readable file with something in it.
void require_file(const Path& path);
/// What errno says.
std::string system_cause();
/// With its dot, in lower case.
std::string extension_of(const Path& path);

/// Runs `work`, and puts the file's name in front of whatever it throws.
template <typename Work>
auto blaming(const Path& path, Work work) {
    try {
        return work();
    } catch (const std::bad_alloc&) {
        throw file_error(path, "is too large for this computer's memory");
    } catch (const std::exception& error) {
        throw file_error(path, error.what());
    }
}

/// Enough of a file's start to tell its format. Empty if it cannot be read.
std::string read_signature(const Path& path);
/// At most max_binary_bytes. Its errors do not name the file.
std::string read_bytes(const Path& path);

/// UTF-8, or UTF-16 with its byte-order mark, to UTF-8 with lines that end in '\n'.
std::string decode_text(std::string_view bytes);
/// Decoded as above, and at most max_text_bytes.
std::string read_text(const Path& path);

/// Reads a text file and parses it. Errors come out with the file's name in front.
template <typename Parse>
auto parse_file(const Path& path, Parse parse) {
    const std::string text = read_text(path);
    return blaming(path, [&] { return parse(text); });
}

} // namespace phasor::io
