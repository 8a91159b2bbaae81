// Fills in a template of the Godot add-on's properties. These lines of it stand for others:
//   @setting NAME [PROPERTY DEFAULT]   one setting's property, perhaps with a name and a default of the add-on's own
//   @settings GROUP                    those of the group's other numbers in phasor_dof
//   @numbers                           a dictionary's entries: by key, each one's property, name in C and range
#pragma once

#include "apps/describe/wording.h"

#include <map>
#include <set>

namespace phasor::describe {

class GodotProperties {
public:
    std::string fill_in(std::istream& lines) {
        std::string text;
        for (std::string line; std::getline(lines, line);) {
            std::string command, name, own_name, own_default;
            std::istringstream(line) >> command >> name >> own_name >> own_default;
            text += command == "@setting"    ? one(name, own_name, own_default)
                    : command == "@settings" ? rest_of(groups_.at(name))
                    : command == "@numbers"  ? numbers_
                                             : line + "\n";
        }
        return text;
    }

private:
    using Group = settings::Group;

    static std::string bound(double value) { return value == settings::unbounded ? "INF" : number(value); }

    std::string one(const std::string& name, const std::string& own_name, const std::string& own_default) {
        for (const auto& [prefix, table] :
             {std::pair<const char*, settings::Table>{"", settings::of_dof}, {"lens.", settings::of_lens}})
            for (const Setting& setting : table)
                if (setting.name == name)
                    return property(setting, prefix, own_name.empty() ? name : own_name,
                                    own_default.empty() ? default_of(setting) : own_default);
        throw std::runtime_error(name + " is no setting");
    }

    /// The template has properties of its own for the choices and the toggles.
    std::string rest_of(Group group) {
        std::string text;
        for (const Setting& setting : settings::of_dof)
            if (setting.group == group && setting.type <= Type::count && !written_.contains(&setting))
                text += property(setting, "", setting.name, default_of(setting));
        return text;
    }

    std::string property(const Setting& setting, const char* prefix, const std::string& name,
                         const std::string& value) {
        written_.insert(&setting);
        for (size_t index = 0; index < setting.length; ++index) {
            const std::string path = name + (setting.length == 1 ? "" : index ? ":y" : ":x");
            numbers_ += "\t\"" + setting.key_of(index) + "\": [\"" + path + "\", \"" + prefix + setting.name_of(index) +
                        "\", " + bound(setting.range.low) + ", " + bound(setting.range.high) + "],\n";
        }
        const auto [low, high] = setting.slider_range();
        const std::string unit = setting.unit;
        const std::string hint = number(low) + "," + number(high) + (setting.type == Type::count ? ",1" : ",0.001") +
                                 (setting.is_logarithmic ? ",exp" : "") + (low > setting.range.low ? ",or_less" : "") +
                                 (high < setting.range.high ? ",or_greater" : "") +
                                 (unit.empty() ? "" : ",suffix:" + (unit == "units" ? "m" : unit));
        return wrapped(setting.help, "##") + "@export_custom(PROPERTY_HINT_RANGE, \"" + hint + "\") var " + name +
               (setting.length > 1            ? ": Vector2 = Vector2(" + value + ")"
                : setting.type == Type::count ? ": int = " + value
                                              : ": float = " + value) +
               "\n";
    }

    const std::map<std::string, Group> groups_{{"focus", Group::focus},       {"lens", Group::lens},
                                               {"ranges", Group::ranges},     {"sides", Group::sides},
                                               {"aperture", Group::aperture}, {"highlights", Group::highlights}};
    std::set<const Setting*> written_;
    std::string numbers_;
};

} // namespace phasor::describe
