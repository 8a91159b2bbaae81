// Names that people type.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string_view>

namespace phasor::io {

/// The index of the name that `text` spells in any letter case. The names are in lower case.
inline std::optional<size_t> find_name(std::span<const char* const> names, std::string_view text) {
    const auto spells = [](char typed, char letter) {
        return (typed >= 'A' && typed <= 'Z' ? typed - 'A' + 'a' : typed) == letter;
    };
    for (size_t i = 0; i < names.size(); ++i)
        if (std::ranges::equal(text, std::string_view(names[i]), spells))
            return i;
    return std::nullopt;
}

} // namespace phasor::io
