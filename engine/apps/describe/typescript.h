// The web package's types for the table's settings, and what it needs to check them as it runs.
#pragma once

#include "apps/describe/wording.h"

#include <cmath>

namespace phasor::describe {

inline std::string in_camel_case(const Setting& setting) {
    std::string name;
    for (const char* letter = setting.name; *letter; ++letter)
        name += *letter == '_' ? char(std::toupper(*++letter)) : *letter;
    return name;
}

inline std::string typescript_interface(const std::string& name, settings::Table table) {
    std::string text = "\nexport interface " + name + " {\n";
    for (const Setting& setting : table) {
        std::string type = setting.type == Type::toggle   ? "boolean"
                           : setting.type == Type::choice ? joined(setting.words, "'", " | ")
                                                          : "number";
        for (size_t index = 1; index < setting.length; ++index)
            type += ", number";
        if (*setting.help)
            text += "  /**\n" + wrapped(setting.help + (" (" + summary_of(setting) + ")"), "   *") + "   */\n  " +
                    in_camel_case(setting) + "?: " + (setting.length > 1 ? "readonly [" + type + "]" : type) + ";\n";
    }
    return text + "}\n";
}

inline std::string typescript_ranges(settings::Table table) {
    std::string text;
    for (const Setting& setting : table)
        if (const auto [low, high] = setting.range; setting.type == Type::number && *setting.help && std::isfinite(low))
            text += "  " + in_camel_case(setting) + ": [" + number(low) + ", " +
                    (std::isfinite(high) ? number(high) : "Infinity") + "],\n";
    return text;
}

inline std::string typescript() {
    std::string choices, switches, lengths;
    for (const Setting& setting : settings::of_dof) {
        const std::string name = in_camel_case(setting);
        if (setting.type == Type::choice)
            choices += "  " + name + ": [" + joined(setting.words, "'", ", ") + "],\n";
        if (setting.type == Type::toggle)
            switches += "  '" + name + "',\n";
        if (setting.length > 1)
            lengths += "  " + name + ": " + std::to_string(setting.length) + ",\n";
    }
    return "// Made from engine/core/settings/table.h by the build.\n\nexport const FAMILIES = [" +
           joined(settings::family_names, "'", ", ") + "] as const;\nexport const CHOICES = {\n" + choices +
           "} as const;\nexport const SWITCHES = [\n" + switches +
           "];\nexport const LIST_LENGTHS: Record<string, number> = {\n" + lengths +
           "};\nexport const RANGES: Record<string, [number, number]> = {\n" + typescript_ranges(settings::of_dof) +
           typescript_ranges(settings::of_lens) + "};\n" + typescript_interface("Lens", settings::of_lens) +
           typescript_interface("PlainSettings", settings::of_dof);
}

} // namespace phasor::describe
