// Numbers in text, whatever the locale.
#pragma once

#include <locale>
#include <optional>
#include <sstream>
#include <string>

namespace phasor::io {

/// Nothing unless the whole text is one finite number. Apple's library has no std::from_chars for floats.
template <typename T>
std::optional<T> parse_number(const std::string& text) {
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    T value{};
    // Libraries differ on hexadecimal, infinity and NaN.
    const bool decimal = text.find_first_not_of("+-.0123456789eE") == std::string::npos;
    return decimal && stream >> value && stream.eof() ? std::optional(value) : std::nullopt;
}

} // namespace phasor::io
