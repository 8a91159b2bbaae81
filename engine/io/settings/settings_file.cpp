#include "io/base/names.h"
#include "io/settings/json.h"
#include "io/settings/settings.h"

#include <charconv>

namespace phasor::io {
namespace {

constexpr int settings_version = 1;
constexpr std::array<const char*, 2> mode_names{"lens", "artist"};
constexpr std::array<const char*, 2> aperture_names{"infinity_radius", "f_stop"};
constexpr std::array<const char*, 2> focusing_names{"manual", "auto"};
constexpr std::array<const char*, 2> method_names{"default", "exact"};
constexpr std::array<const char*, 2> edge_names{"aliased", "anti-aliased"};

std::vector<Field> saved_fields(Settings& settings) {
    std::vector<Field> fields = fields_of(settings);
    fields.push_back({"negative_weight", &settings.negative_weight, 1, 1000, ""});
    return fields;
}

/// The double with the float's shortest spelling, so that 2.8 is saved as 2.8.
Json tidy(float value) {
    std::array<char, 32> text{};
    return Json::parse(text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr);
}

template <typename T, size_t N>
void read_choice(Json& json, const std::string& key, const std::array<const char*, N>& names, T& value) {
    if (!json.contains(key))
        return;
    const std::optional<size_t> found = find_name(names, json[key].is_string() ? json[key].get<std::string>() : "");
    if (!found)
        throw std::runtime_error(key + ": must be one of " + Json(names).dump());
    value = T(*found);
    json.erase(key);
}

void read_path(Json& json, const std::string& key, Path& path) {
    if (!json.contains(key))
        return;
    if (!json[key].is_string())
        throw std::runtime_error(key + ": must be the name of a file");
    path = json[key].get<std::string>();
    json.erase(key);
}

void read_blades(Json& json, uint32_t& blades) {
    if (!json.contains("blades"))
        return;
    const double count = number_at(json, "blades");
    if (count != 0 && !(count >= 3 && count <= PHASOR_MAX_BLADES && count == std::floor(count)))
        throw std::runtime_error("blades: must be a whole number from 3 to 16, or 0 for a round aperture");
    blades = uint32_t(count);
    json.erase("blades");
}

void read_exact_texels(Json& json, uint32_t& texels) {
    if (!json.contains("exact_texels"))
        return;
    const double count = number_at(json, "exact_texels");
    if (!(count >= 0 && count <= PHASOR_MAX_EXACT_TEXELS && count == std::floor(count)))
        throw std::runtime_error("exact_texels: must be a whole number from 0 to " +
                                 std::to_string(PHASOR_MAX_EXACT_TEXELS));
    texels = uint32_t(count);
    json.erase("exact_texels");
}

} // namespace

Settings parse_settings(const std::string& text) {
    Json json = parse_versioned(text, settings_version);
    if (json.contains("components"))
        throw std::runtime_error("is a kernel file, not a settings file");
    Settings settings;
    settings.physical = json.contains("f_stop") && !json.contains("infinity_radius");
    for (const Field& field : saved_fields(settings)) {
        if (!json.contains(field.key))
            continue;
        const double value = number_at(json, field.key);
        if (!(std::abs(value) < 1e30 && float(value) >= field.low && float(value) <= field.high))
            throw std::runtime_error(field.key + (": must be from " + tidy(field.low).dump()) + " to " +
                                     tidy(field.high).dump());
        *field.value = float(value);
        settings.stated.insert(field.key);
        json.erase(field.key);
    }
    read_choice(json, "quality", quality_names, settings.dof.quality);
    read_choice(json, "method", method_names, settings.dof.exact);
    read_choice(json, "edges", edge_names, settings.dof.unmix_edges);
    read_choice(json, "mode", mode_names, settings.dof.mode);
    read_choice(json, "aperture", aperture_names, settings.physical);
    read_choice(json, "focusing", focusing_names, settings.dof.autofocus);
    read_choice(json, "tone_map", tone_map_names, settings.tone_map);
    read_blades(json, settings.dof.blades);
    read_exact_texels(json, settings.dof.exact_texels);
    read_path(json, "aperture_image", settings.aperture_path);
    read_path(json, "sheet", settings.sheet_path);
    if (json.contains("kernel"))
        settings.kernel = kernel_from_json(json["kernel"]);
    for (const auto& item : json.items())
        if (item.key() != "version" && item.key() != "kernel")
            throw std::runtime_error(item.key() + ": is not a setting");
    return settings;
}

std::string format_settings(Settings settings) {
    Json json{{"version", settings_version},
              {"quality", quality_names.at(settings.dof.quality)},
              {"method", method_names.at(settings.dof.exact)},
              {"edges", edge_names.at(settings.dof.unmix_edges)},
              {"mode", mode_names.at(settings.dof.mode)},
              {"aperture", aperture_names.at(settings.physical)},
              {"focusing", focusing_names.at(settings.dof.autofocus)},
              {"tone_map", tone_map_names.at(size_t(settings.tone_map))}};
    for (const Field& field : saved_fields(settings))
        json[field.key] = tidy(*field.value);
    json["blades"] = settings.dof.blades;
    json["exact_texels"] = settings.dof.exact_texels;
    if (!settings.aperture_path.empty())
        json["aperture_image"] = settings.aperture_path.generic_string();
    if (!settings.sheet_path.empty())
        json["sheet"] = settings.sheet_path.generic_string();
    if (settings.kernel)
        json["kernel"] = kernel_to_json(*settings.kernel);
    return json.dump(2) + "\n";
}

Settings read_settings(const Path& path) {
    Settings settings = parse_file(path, parse_settings);
    for (Path* other : {&settings.aperture_path, &settings.sheet_path})
        if (!other->empty())
            *other = path.parent_path() / *other;
    settings.set_aperture(settings.aperture_path);
    return settings;
}

void write_settings(const Path& path, Settings settings) {
    for (Path* other : {&settings.aperture_path, &settings.sheet_path})
        if (!other->empty())
            *other = std::filesystem::proximate(*other, std::filesystem::absolute(path).parent_path());
    write_file(path, format_settings(std::move(settings)));
}

} // namespace phasor::io
