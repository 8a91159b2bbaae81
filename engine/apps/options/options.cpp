#include "apps/options/options.h"

#include "apps/settings/map_units.h"

#include <iostream>

namespace phasor::options {
namespace {

/// The last two are plain names for the two before `radius`.
constexpr std::array depth_kind_names{"linear", "disparity", "device", "radius", "white-near", "black-near"};
constexpr std::array depth_kinds{io::DepthKind::linear, io::DepthKind::disparity, io::DepthKind::device,
                                 io::DepthKind::radius, io::DepthKind::disparity, io::DepthKind::device};

std::string flag_for(std::string key) {
    std::ranges::replace(key, '_', '-');
    return "--" + key;
}

} // namespace

void DeviceOption::add_to(Command& command) {
    command.text("--device", selector_, "An index from `phasor devices`, or part of a name");
    command.flag("--validate", validate_, "Run Vulkan's validation layer, with synchronisation checks");
}

host::DeviceOptions DeviceOption::options() const {
    host::DeviceOptions options{.selector = selector_};
    if (validate_)
        options.on_validation_message = [](const std::string& text) { std::cerr << "validation: " << text << '\n'; };
    return options;
}

void KernelOptions::add_to(Command& command) {
    command.number("--components", components_, 1, kernel::max_components, "A built-in disc of 1 to 8 components");
    command.choice("--family", family_, settings::family_names,
                   "Which built-in discs (equal-ripple, or sharp for depth of field without --exact)");
    command.text("--kernel", path_, "A kernel file");
    command.exclusive("--kernel", "--components");
    command.exclusive("--kernel", "--family");
}

io::KernelFile KernelOptions::resolve(kernel::Choice fallback) const {
    if (!path_.empty())
        return io::parse_file(path_, io::parse_kernel);
    const auto family = kernel::Family(family_.value_or(int(fallback.family)));
    const size_t usual = family == fallback.family ? fallback.components : kernel::blur_default.components;
    return io::builtin_kernel({family, size_t(components_.value_or(int(usual)))});
}

void DepthOptions::add_to(Command& command) {
    command.text("--depth", path_, "The depth map, if it is not inside the image");
    command.text("--depth-channel", channel_, "The channel that holds depth");
    command.choice("--depth-kind", kind_, depth_kind_names,
                   "What the map holds, if its file does not say: distance, disparity, a depth buffer, a signed blur "
                   "radius in pixels, or greys of which white or black is near");
    command.flag("--reversed", reversed_, "The depth buffer has 0 for far");
    command.flag("--keep-depth-edges", keeps_edges_, "Do not move a soft map's edges to those of the image");
}

io::DepthSource DepthOptions::source() const {
    const io::DepthKind kind = depth_kinds.at(size_t(kind_.value_or(0)));
    if (reversed_ && kind != io::DepthKind::device)
        throw std::runtime_error("--reversed needs --depth-kind device");
    return {path_, channel_, kind, reversed_, !keeps_edges_, kind_.has_value()};
}

void SettingsOptions::add_to(Command& command) {
    io::Settings defaults;
    for (const io::Field& field : io::fields_of(defaults)) {
        const settings::Setting& setting = field.setting;
        Given& given = given_[field.key];
        const std::string flag = setting.flag_of(field.index);
        const auto [low, high] = field.range();
        if (flag.empty())
            continue;
        if (setting.type == settings::Type::number)
            command.number(flag, given.number, low, high, setting.help);
        else if (setting.type == settings::Type::count)
            command.number(flag, given.whole, low, high, setting.help);
        else if (setting.type == settings::Type::choice)
            command.choice(flag, given.whole, setting.words, setting.help);
        else
            command.flag(flag, given.is_flagged,
                         (setting.initial[0] != 0 ? "Turns this off: " : "") + std::string(setting.help));
    }
    command.text("--aperture", aperture_, "A picture of the aperture: a shape or a photographed disc, light on dark");
    command.text("--sheet", sheet_,
                 "A second image with R, G, B, A and Z: glass or particles, or what the frame hides");
    command.exclusive("--infinity-radius", "--f-stop");
    command.exclusive("--infinity-radius", "--focal-length");
    command.text("--settings", path_, "A settings file, as the demo saves it; flags override it");
    kernel_.add_to(command);
}

io::Settings SettingsOptions::resolve(io::Settings settings) const {
    if (!path_.empty())
        settings = io::read_settings(path_);
    for (const io::Field& field : io::fields_of(settings))
        if (const std::optional<double> value = given_.at(field.key).value()) {
            field.set(field.setting.type == settings::Type::toggle ? field.setting.initial[0] == 0 : *value);
            settings.stated.insert(field.key);
        }
    settings.physical = has("f_stop") || (settings.physical && !has("infinity_radius"));
    if (has("sharp_from") || has("sharp_to"))
        settings.dof.mode = PHASOR_MODE_ARTIST;
    settings.dof.autofocus = settings.dof.autofocus && (has("focusing") || !has("focus"));
    settings.dof.exact = settings.dof.exact || has("exact_texels");
    if (settings.dof.blades == 1 || settings.dof.blades == 2)
        throw std::runtime_error("--blades must be from 3 to 16, or 0 for a round aperture");
    if (!aperture_.empty())
        settings.set_aperture(aperture_);
    if (!sheet_.empty())
        settings.sheet_path = sheet_;
    if (kernel_.is_set())
        settings.kernel = kernel_.resolve(settings.dof.exact ? kernel::blur_default : kernel::dof_default);
    return settings;
}

void SettingsOptions::require_lens(bool has_other_focus) const {
    const io::Settings settings = resolve();
    const auto states = [&](const char* key) { return settings.stated.contains(key); };
    if (settings.dof.mode == PHASOR_MODE_ARTIST) {
        if (!states("sharp_from") || !states("sharp_to") || !states("near_limit") || !states("far_limit"))
            throw std::runtime_error("the artist's mode needs --sharp-from, --sharp-to, --near-limit and --far-limit");
        return;
    }
    if (!states("focus") && !has_other_focus && !settings.dof.autofocus)
        throw std::runtime_error("give --focus Z or --focus-at X,Y");
    if (settings.physical ? path_.empty() && !states("focal_length") : !states("infinity_radius"))
        throw std::runtime_error("give --infinity-radius PX, or both --f-stop and --focal-length");
}

void SettingsOptions::require_all_used(const io::Settings& settings, io::DepthKind kind) const {
    const auto refuse_unless = [&](bool used, std::initializer_list<const char*> keys, const std::string& when) {
        for (const char* key : keys)
            if (!used && has(key))
                throw std::runtime_error(flag_for(key) + " has no effect " + when);
    };
    const Dof& dof = settings.dof;
    const bool artist = dof.mode == PHASOR_MODE_ARTIST;
    const bool lens = !artist && kind != io::DepthKind::radius;
    const std::string without_lens = artist ? "in the artist's mode" : "on a map of radii";
    refuse_unless(lens, {"focus", "infinity_radius", "f_stop", "focal_length", "sensor_width", "tilt_x", "tilt_y"},
                  without_lens);
    if (has("focusing") && !lens)
        throw std::runtime_error("--autofocus has no effect " + without_lens);
    refuse_unless(settings.physical, {"focal_length", "sensor_width"},
                  "while infinity_radius sets the blur; add --f-stop");
    refuse_unless(artist, {"near_ramp", "far_ramp"}, "without --sharp-from and --sharp-to");
    refuse_unless(dof.autofocus, {"autofocus_x", "autofocus_y", "autofocus_time"}, "without --autofocus");
    refuse_unless(dof.highlight_boost > 0 || has("highlight_boost"), {"highlight_threshold"},
                  "without --highlight-boost");
    refuse_unless(dof.blades > 0 || has("blades"), {"blade_curve"}, "without --blades");
    refuse_unless(dof.blades > 0 || has("blades") || settings.aperture_image, {"blade_rotation"},
                  "without --blades or --aperture");
}

io::Settings SettingsOptions::fit(io::Settings settings, const io::Shot& shot, const io::DepthSource& source,
                                  std::optional<float> focus_end) const {
    const Dof& dof = settings.dof;
    const std::optional<float> scale = given_.at("metres_per_unit").number;
    if (dof.mode == PHASOR_MODE_ARTIST)
        io::require_map_units({dof.sharp_from, dof.sharp_to}, shot, source, scale);
    else if (settings.stated.contains("focus") && (has("focus") || !dof.autofocus))
        io::require_map_units({focus_end.value_or(dof.focus), dof.focus}, shot, source, scale);
    io::fit_to_map(settings, shot, source);
    settings.lens.metres_per_unit = scale.value_or(settings.lens.metres_per_unit);
    return settings;
}

} // namespace phasor::options
