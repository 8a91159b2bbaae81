#include "apps/demo/panels/panels.h"
#include "apps/demo/panels/widgets.h"

namespace phasor::demo {
namespace {

using settings::Group;
using settings::Type;

/// Three digits for a value at the slider's end, and the unit.
std::string format_of(const settings::Setting& setting) {
    const double high = setting.slider_range().high;
    const int decimals = setting.type == Type::count ? 0 : (high < 150) + (high < 25);
    const std::string unit = setting.unit;
    return (setting.slider_range().low < 0 ? "%+." : "%.") + std::to_string(decimals) + "f" +
           (unit.empty() || unit == "×" || unit == "°" ? "" : " ") + unit;
}

/// A slider has a comfortable range; Ctrl-click types any value that the setting allows.
struct Slider {
    settings::Range range;
    std::string format;
    bool is_logarithmic;
};

void control(const io::Field& field, const std::optional<Slider>& own = {}) {
    const settings::Setting& setting = field.setting;
    std::string label = field.key == "cats_eye" ? "cat's eye" : field.key;
    if (setting.type == Type::toggle)
        label = setting.words.empty() ? label : setting.initial[0] != 0 ? setting.words[1] : setting.name;
    std::ranges::replace(label, '_', field.key == "f_stop" ? '-' : ' ');
    double value = field.get();
    if (setting.type == Type::toggle) {
        tick(label.c_str(), value, setting.help);
    } else if (int index = int(value); setting.type == Type::choice) {
        choose(label.c_str(), index, setting.words, setting.help);
        value = index;
    } else {
        const Slider slider = own.value_or(Slider{setting.slider_range(), format_of(setting), setting.is_logarithmic});
        slide(label.c_str(), value, slider.range.low, slider.range.high, slider.format.c_str(), setting.help,
              slider.is_logarithmic ? ImGuiSliderFlags_Logarithmic : 0);
    }
    field.set(std::clamp(value, field.range().low, field.range().high));
}

void control(io::Settings& settings, const std::string& key, const std::optional<Slider>& own = {}) {
    for (const io::Field& field : io::fields_of(settings))
        if (field.key == key)
            control(field, own);
}

/// Those of a group, but for the keys that stand elsewhere or nowhere.
void controls(io::Settings& settings, Group group, const std::set<std::string>& except = {}) {
    for (const io::Field& field : io::fields_of(settings))
        if (field.setting.group == group && !except.contains(field.key))
            control(field);
}

template <typename Enum>
void menu(const char* label, Enum& value, std::span<const char* const> names, const char* tooltip) {
    int index = int(value);
    choose(label, index, names, tooltip);
    value = Enum(index);
}

void draw_lens(State& state, bool still) {
    io::Settings& settings = state.settings;
    const float far = still ? state.map_range : 30 * state.camera.distance;
    const bool metric = !still || state.depth.kind == io::DepthKind::linear;
    Slider distance{{far / 300, far},
                    !metric                                        ? "map value %.2f"
                    : settings.lens.metres_per_unit == 1 && !still ? "%.2f m"
                                                                   : "%.2f units",
                    true};
    menu("mode", settings.dof.mode, std::span(settings::mode_names).first(2),
         "A real lens, or a sharp range with a ramp on each side");
    if (settings.dof.mode == PHASOR_MODE_ARTIST) {
        for (const io::Field& field : io::fields_of(settings))
            if (field.setting.group == Group::ranges)
                control(field, distance);
        settings.dof.sharp_to = std::max(settings.dof.sharp_to, settings.dof.sharp_from);
        return;
    }
    distance.format = settings.dof.focus < io::sky_distance ? distance.format : "infinity";
    control(settings, "focus", distance);
    control(settings, settings.physical ? "f_stop" : "infinity_radius");
    if (settings.physical || !still)
        control(settings, "focal_length");
    controls(settings, Group::lens,
             {"mode", "aperture", "infinity_radius", "f_stop", "focal_length", "sensor_width", "metres_per_unit"});
    if (metric) {
        control(settings, "aperture");
        ImGui::SameLine();
    }
    control(settings, "focusing");
    if (settings.dof.autofocus)
        control(settings, "autofocus_time");
}

void draw_aperture(io::Settings& settings) {
    const uint32_t before = settings.dof.blades;
    control(settings, "blades", Slider{{2, PHASOR_MAX_BLADES}, before == 0 ? "round" : "%.0f blades"});
    if (settings.dof.blades < 3) // The slider's first stop.
        settings.dof.blades = 0;
    controls(settings, Group::aperture, {"blades"});
    if (settings.aperture_image && explain(ImGui::Button("remove picture"), "Go back to an aperture without a picture"))
        settings.set_aperture({});
}

void draw_character(io::Settings& settings) {
    controls(settings, Group::sides);
    controls(settings, Group::focus, {"focus", "focusing", "autofocus_x", "autofocus_y", "autofocus_time"});
    controls(settings, Group::highlights);
    control(settings, "sensor_width");
}

void draw_view(State& state) {
    controls(state.settings, Group::picture, {"quality", "method", "exact_texels", "edges", "negative_weight"});
    menu("show", state.settings.dof.debug_view,
         std::array{"picture", "circle of confusion", "layers", "active tiles", "lights", "foreground",
                    "hidden behind it", "background"},
         "The picture, or how it is made: blur size, slices of depth, where the work is, or one of its parts");
    tick("animate", state.animate, "Let the scene move");
}

bool header(const char* label, const char* tooltip) {
    return explain(ImGui::CollapsingHeader(label, ImGuiTreeNodeFlags_DefaultOpen), tooltip);
}

void draw_depth_of_field(State& state, bool still) {
    Dof& dof = state.settings.dof;
    if (dof.exact)
        draw_exact_texels(dof);
    else
        control(state.settings, "quality");
    control(state.settings, "method");
    ImGui::SameLine();
    control(state.settings, "edges");
    tick("blur glass by its own depth", state.use_sheet,
         "Blur what is transparent by its own depth, not by that of what is behind it");
    draw_lens(state, still);
    if (header(
            "Aperture",
            "Blades, cat's eye, fringes, aberration, swirl and squeeze. The File menu opens a picture of an aperture"))
        draw_aperture(state.settings);
}

} // namespace

void draw_exact_texels(Dof& dof) {
    constexpr int full = 25; // The slider's last stop. No dial of zero has fewer texels.
    int texels = dof.exact_texels == 0 ? full : int(dof.exact_texels);
    if (slide("detail", texels, 1, full, dof.exact_texels == 0 ? "full" : "%d texels",
              "How many texels a disc's radius keeps at least. Fewer are faster, and 8 is meant for real time"))
        dof.exact_texels = texels == full ? 0 : uint32_t(texels);
}

void draw_lens_panel(State& state, bool still) {
    ImGui::PushItemWidth(-em(8.6f));
    menu("effect", state.uniform_blur, std::array{"depth of field", "uniform blur"},
         "Blur by distance, or the whole frame alike");
    if (state.uniform_blur) {
        slide("radius", state.blur.radius, 0, 128, "%.1f px", "How far each point of light spreads");
        tick("exact", state.blur.exact, "Work at full resolution, however large the radius");
    } else {
        draw_depth_of_field(state, still);
    }
    if (header("View", "Exposure and debug views"))
        draw_view(state);
    if (!state.uniform_blur && header("Character", "Limits, tilt-shift and highlights"))
        draw_character(state.settings);
    ImGui::PopItemWidth();
}

} // namespace phasor::demo
