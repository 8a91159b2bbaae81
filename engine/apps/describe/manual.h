// Brings the tables of docs/settings.md up to date. Each follows a line such as <!-- dof -->, up to an empty line.
#pragma once

#include "apps/describe/wording.h"
#include "saved/program_table.h"

#include <map>

namespace phasor::describe {

inline std::string manual_row(const Setting& setting, bool has_member) {
    std::string flags, keys;
    for (size_t index = 0; index < setting.length; ++index) {
        const std::string between = index > 0 ? ", " : "";
        flags += setting.flag_of(index).empty() ? "" : between + "`" + setting.flag_of(index) + "`";
        keys += setting.is_saved() ? between + "`" + setting.key_of(index) + "`" : "";
    }
    const std::string unit = setting.unit;
    const bool is_measured = unit == "px" || unit == "mm" || unit == "m" || unit == "s" || unit == "°";
    const std::string values =
        setting.words.empty() ? range_of(setting) + (is_measured ? " " + unit : "") : joined(setting.words, "`", ", ");
    const bool has_word = setting.type == Type::toggle && !setting.words.empty();
    return (has_member ? "| `" + std::string(setting.name) + "` | " : "| ") + flags + " | " + keys + " | " + values +
           " | " + (has_word ? setting.words[size_t(setting.initial[0])] : default_of(setting)) + " | " + setting.help +
           " |\n";
}

inline std::string manual(std::istream& lines) {
    const std::map<std::string, settings::Table> tables{{"<!-- dof -->", settings::of_dof},
                                                        {"<!-- lens -->", settings::of_lens},
                                                        {"<!-- blur -->", settings::of_blur},
                                                        {"<!-- programs -->", settings::of_programs}};
    std::string text;
    for (std::string line; std::getline(lines, line);) {
        text += line + "\n";
        const auto table = tables.find(line);
        if (table == tables.end())
            continue;
        const bool has_members = line != "<!-- programs -->";
        text += std::string(has_members ? "| member " : "") + "| flag | key in files | values | default | meaning |\n" +
                (has_members ? "| --- " : "") + "| --- | --- | --- | --- | --- |\n";
        for (const Setting& setting : table->second)
            text += *setting.help ? manual_row(setting, has_members) : "";
        while (lines.peek() == '|')
            std::getline(lines, line);
    }
    return text;
}

} // namespace phasor::describe
