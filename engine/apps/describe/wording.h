// How a setting's range and default are put into words, alike in the header, the types and the manual.
#pragma once

#include "core/settings/table.h"

#include <cmath>
#include <sstream>

namespace phasor::describe {

using settings::Setting;
using settings::Type;

inline std::string number(double value) {
    std::ostringstream text;
    text << value;
    return text.str();
}

/// Empty for a toggle or a choice.
inline std::string range_of(const Setting& setting) {
    const auto [low, high] = setting.range;
    if (setting.type == Type::toggle || setting.type == Type::choice)
        return "";
    return std::isinf(low) ? "any" : number(low) + (std::isinf(high) ? " or more" : " to " + number(high));
}

inline std::string default_of(const Setting& setting) {
    if (setting.type == Type::toggle)
        return setting.initial[0] != 0 ? "on" : "off";
    if (setting.type == Type::choice)
        return setting.words[size_t(setting.initial[0])];
    std::string text;
    for (size_t index = 0; index < setting.length; ++index)
        text += (index > 0 ? ", " : "") + number(setting.initial[index]);
    return text;
}

/// Such as "0 to 1; default 0".
inline std::string summary_of(const Setting& setting) {
    const std::string range = range_of(setting);
    return range + (range.empty() ? "" : "; ") + "default " + default_of(setting);
}

inline std::string joined(std::span<const char* const> words, const std::string& quote, const std::string& between) {
    std::string text;
    for (const char* word : words)
        text += (text.empty() ? "" : between) + quote + word + quote;
    return text;
}

/// In lines of at most 120 columns, each of which starts with `lead`.
inline std::string wrapped(const std::string& text, const std::string& lead) {
    std::istringstream words(text);
    std::string lines;
    std::string line = lead;
    for (std::string word; words >> word; line += " " + word)
        if (line.size() + word.size() >= 120) {
            lines += line + "\n";
            line = lead;
        }
    return lines + line + "\n";
}

} // namespace phasor::describe
