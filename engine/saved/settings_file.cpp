#include "saved/settings_file.h"

#include "base/names.h"
#include "saved/json.h"

#include <charconv>

namespace phasor::io {
namespace {

using settings::Type;

constexpr int settings_version = 1;

/// The double with the float's shortest spelling, so that 2.8 is saved as 2.8.
Json tidy(double value) {
    std::array<char, 32> text{};
    return Json::parse(text.data(), std::to_chars(text.data(), text.data() + text.size(), float(value)).ptr);
}

double read_value(const Json& json, const Field& field) {
    const Json& given = json[field.key];
    const std::span words = field.setting.words;
    if (!words.empty()) {
        if (const std::optional found = find_name(words, given.is_string() ? given.get<std::string>() : ""))
            return double(*found);
        throw std::runtime_error(field.key + ": must be one of " +
                                 Json(std::vector(words.begin(), words.end())).dump());
    }
    if (field.setting.type == Type::toggle && given.is_boolean())
        return given.get<bool>();
    const double value = number_at(json, field.key);
    const auto [low, high] = field.range();
    const bool is_whole = field.setting.type != Type::number;
    if (!(std::abs(value) < 1e30 && float(value) >= low && float(value) <= high) ||
        (is_whole && value != std::floor(value)))
        throw std::runtime_error(field.key + (is_whole ? ": must be a whole number from " : ": must be from ") +
                                 tidy(low).dump() + " to " + tidy(high).dump());
    return value;
}

Json write_value(const Field& field) {
    if (!field.setting.words.empty())
        return field.setting.words[size_t(field.get())];
    return field.setting.type == Type::toggle  ? Json(field.get() != 0)
           : field.setting.type == Type::count ? Json(int(field.get()))
                                               : tidy(field.get());
}

void read_path(Json& json, const std::string& key, Path& path) {
    if (!json.contains(key))
        return;
    if (!json[key].is_string())
        throw std::runtime_error(key + ": must be the name of a file");
    path = json[key].get<std::string>();
    json.erase(key);
}

void read_frame_height(Json& json, uint32_t& height) {
    static constexpr settings::Setting setting{
        .name = "frame_height", .offset = 0, .type = Type::count, .range = {1, settings::far_corner}};
    if (json.contains(setting.name))
        height = uint32_t(read_value(json, {setting, &height, 0, setting.name}));
    json.erase(setting.name);
}

} // namespace

SettingsFile::SettingsFile() : ProgramSettings(settings::defaults_from<ProgramSettings>(settings::of_programs)) {
    dof.exact_texels = 0; // The programs submit a long frame in parts, so they can afford all its detail.
}

settings::Range Field::range() const {
    const auto [low, high] = setting.allowed();
    return {setting.is_on_map ? -high : low, std::min(high, double{1e12f})};
}

std::vector<Field> fields_of(SettingsFile& file) {
    std::vector<Field> fields;
    const auto add = [&](settings::Table table, void* owner) {
        for (const settings::Setting& setting : table)
            for (size_t index = 0; index < setting.length && setting.is_saved(); ++index)
                fields.push_back({setting, owner, index, setting.key_of(index)});
    };
    add(settings::of_dof, static_cast<phasor_dof*>(&file.dof));
    add(settings::of_lens, static_cast<phasor_lens*>(&file.lens));
    add(settings::of_programs, static_cast<ProgramSettings*>(&file));
    return fields;
}

SettingsFile parse_settings(const std::string& text) {
    Json json = parse_versioned(text, settings_version);
    if (json.contains("components"))
        throw std::runtime_error("is a kernel file, not a settings file");
    SettingsFile file;
    file.physical = json.contains("f_stop") && !json.contains("infinity_radius");
    for (const Field& field : fields_of(file))
        if (json.contains(field.key)) {
            field.set(read_value(json, field));
            file.stated.insert(field.key);
            json.erase(field.key);
        }
    if (file.dof.blades == 1 || file.dof.blades == 2)
        throw std::runtime_error("blades: must be from 3 to 16, or 0 for a round aperture");
    if (file.dof.mode == PHASOR_MODE_RADIUS_IMAGE)
        throw std::runtime_error("mode: must be lens or artist; it is the depth map's kind that says it holds radii");
    read_frame_height(json, file.frame_height);
    read_path(json, "aperture_image", file.aperture_path);
    read_path(json, "sheet", file.sheet_path);
    if (json.contains("kernel"))
        file.kernel = kernel_from_json(json["kernel"]);
    for (const auto& item : json.items())
        if (item.key() != "version" && item.key() != "kernel")
            throw std::runtime_error(item.key() + ": is not a setting");
    return file;
}

std::string format_settings(SettingsFile file) {
    Json json{{"version", settings_version}};
    for (const Field& field : fields_of(file))
        json[field.key] = write_value(field);
    if (file.frame_height > 0)
        json["frame_height"] = file.frame_height;
    if (!file.aperture_path.empty())
        json["aperture_image"] = file.aperture_path.generic_string();
    if (!file.sheet_path.empty())
        json["sheet"] = file.sheet_path.generic_string();
    if (file.kernel)
        json["kernel"] = kernel_to_json(*file.kernel);
    return json.dump(2) + "\n";
}

} // namespace phasor::io
