#include "demo/panels.h"
#include "demo/widgets.h"

namespace phasor::demo {
namespace {

/// A setting's slider. It has a comfortable range; Ctrl-click types any value that the setting allows.
void slider(io::Settings& settings, const std::string& key, float low, float high, ImGuiSliderFlags flags = 0) {
    for (const io::Field& field : io::fields_of(settings))
        if (key == field.key) {
            std::string label = key;
            std::replace(label.begin(), label.end(), '_', key == "f_stop" ? '-' : ' ');
            explain(ImGui::SliderFloat(label.c_str(), field.value, low, high, "%.2f", flags), field.help);
            *field.value = std::clamp(*field.value, field.low, field.high);
        }
}

template <typename Enum>
void menu(const char* label, Enum& value, std::span<const char* const> names, const char* tooltip) {
    int index = int(value);
    choose(label, index, names, tooltip);
    value = Enum(index);
}

template <typename Flag>
void tick(const char* label, Flag& value, const char* tooltip) {
    bool on = value;
    explain(ImGui::Checkbox(label, &on), tooltip);
    value = on;
}

constexpr ImGuiSliderFlags logarithmic = ImGuiSliderFlags_Logarithmic;

void draw_lens(State& state, bool still) {
    io::Settings& settings = state.settings;
    const float far = still ? 300 : 30 * state.camera.distance;
    const bool metric = !still || state.depth.kind == io::DepthKind::linear;
    if (metric)
        menu("mode", settings.dof.mode, std::array{"lens", "artist"},
             "A real lens, or a sharp range with a ramp on each side");
    if (settings.dof.mode == PHASOR_MODE_ARTIST) {
        for (const char* key : {"sharp_from", "sharp_to", "near_ramp", "far_ramp"})
            slider(settings, key, far / 300, far, logarithmic);
        settings.dof.sharp_to = std::max(settings.dof.sharp_to, settings.dof.sharp_from);
        return;
    }
    slider(settings, "focus", far / 300, far, logarithmic);
    if (settings.physical)
        slider(settings, "f_stop", 0.7f, 22, logarithmic);
    else
        slider(settings, "infinity_radius", 0, 128);
    if (settings.physical || !still)
        slider(settings, "focal_length", 18, 200, logarithmic);
    if (metric) {
        tick("physical", settings.physical, "Set the blur by f-stop and focal length, not in pixels");
        ImGui::SameLine();
    }
    tick("autofocus", settings.dof.autofocus, "Keep what is under the autofocus point sharp; a click moves the point");
    if (settings.dof.autofocus)
        slider(settings, "autofocus_time", 0, 2);
}

void draw_aperture(io::Settings& settings) {
    constexpr int round = 2; // The slider's first stop.
    int blades = std::max(int(settings.dof.blades), round);
    explain(ImGui::SliderInt("blades", &blades, round, PHASOR_MAX_BLADES, blades == round ? "round" : "%d",
                             ImGuiSliderFlags_AlwaysClamp),
            "The iris's blades give highlights their corners");
    settings.dof.blades = blades == round ? 0 : uint32_t(blades);
    slider(settings, "blade_rotation", -180, 180);
    for (const char* key : {"blade_curve", "cats_eye"})
        slider(settings, key, 0, 1);
    slider(settings, "fringe", -1, 1);
    if (settings.aperture_image && explain(ImGui::Button("remove picture"), "Go back to an aperture without a picture"))
        settings.set_aperture({});
}

void draw_character(io::Settings& settings) {
    for (const char* key : {"near_strength", "far_strength"})
        slider(settings, key, 0, 3);
    for (const char* key : {"near_limit", "far_limit"})
        slider(settings, key, 0, PHASOR_MAX_DOF_RADIUS);
    for (const char* key : {"tilt_x", "tilt_y"})
        slider(settings, key, -3, 3);
    slider(settings, "squeeze", 0.5f, 2.5f);
    slider(settings, "highlight_boost", 0, 30);
    slider(settings, "highlight_threshold", 0, 0.99f);
    slider(settings, "sensor_width", 10, 70);
}

void draw_view(State& state) {
    slider(state.settings, "exposure", -6, 6);
    menu("tone map", state.settings.tone_map, io::tone_map_names, "How highlights roll off, as with a choice of film");
    menu("show", state.settings.dof.debug_view, std::array{"picture", "circle of confusion", "layers", "active tiles"},
         "The picture, or how it is made: blur size, slices of depth, or where the work is");
    tick("split", state.show_split, "Compare with the unblurred frame; drag the line");
    ImGui::SameLine();
    tick("animate", state.animate, "Let the scene move");
}

} // namespace

FileRequest CameraPanel::draw_files() {
    using Kind = FileRequest::Kind;
    explain(ImGui::InputText("file", path_.data(), path_.size()),
            "A file to open, or a name to save under. Files can also be dropped on the window: a model, a frame with "
            "depth, a photograph with its depth map, settings, a kernel or a profile");
    FileRequest request;
    const auto button = [&](const char* label, Kind kind, const char* tooltip) {
        if (explain(ImGui::Button(label), tooltip))
            request = {kind, path_.data()};
    };
    button("open", Kind::open, "Open that file");
    ImGui::SameLine();
    button("open as aperture", Kind::open_aperture,
           "Give highlights the shape in that picture, which is light on dark");
    ImGui::SameLine();
    button("as sheet", Kind::open_sheet, "Add that file, with R, G, B, A and Z, to the image that is shown");
    button("save settings", Kind::save_settings, "Save the lens and its kernel, for `phasor dof --settings`");
    ImGui::SameLine();
    button("save kernel", Kind::save_kernel, "Save the shape of the highlights, for `--kernel`");
    button("screenshot", Kind::screenshot, "Save the picture as you see it, without the panels");
    ImGui::SameLine();
    button("save HDR frame", Kind::hdr_frame, "Save the picture before tone mapping, like a raw file");
    return request;
}

FileRequest CameraPanel::draw(State& state, bool still, const std::string& fault) {
    ImGui::SetNextWindowPos({em(0.5f), em(0.5f)}, ImGuiCond_FirstUseEver);
    ImGui::SetNextWindowSizeConstraints({em(22), 0}, {em(22), std::max(ImGui::GetIO().DisplaySize.y - em(1), em(3))});
    FileRequest request;
    if (ImGui::Begin("Camera", nullptr, ImGuiWindowFlags_AlwaysAutoResize)) {
        ImGui::PushItemWidth(em(10));
        menu("effect", state.uniform_blur, std::array{"depth of field", "uniform blur"},
             "Blur by distance, or the whole frame alike. The second shows a kernel's halos, and its full cost");
        if (state.uniform_blur) {
            explain(ImGui::SliderFloat("radius", &state.blur.radius, 0, 128, "%.1f px", ImGuiSliderFlags_AlwaysClamp),
                    "How far each point of light spreads");
            tick("exact", state.blur.exact, "Work at full resolution, however large the radius");
        } else {
            menu("quality", state.settings.dof.quality, io::quality_names,
                 "Finer layers and more crisp highlights, for more time");
            tick("exact", state.settings.dof.exact,
                 "Run every component as the article does, with its rings. It is slow");
            ImGui::SameLine();
            tick("unmix edges", state.settings.dof.unmix_edges,
                 "Send each share of an anti-aliased pixel to its own surface");
            ImGui::SameLine();
            tick("sheet", state.use_sheet,
                 "Blur what is transparent by its own depth, not by that of what is behind it");
            draw_lens(state, still);
            if (explain(ImGui::CollapsingHeader("Aperture"),
                        "Blades, cat's eye and colour fringes. Files opens a picture of an aperture"))
                draw_aperture(state.settings);
            if (explain(ImGui::CollapsingHeader("Character"), "Limits, tilt-shift, anamorphic squeeze and highlights"))
                draw_character(state.settings);
        }
        if (explain(ImGui::CollapsingHeader("View"), "Exposure, comparison and debug views"))
            draw_view(state);
        if (explain(ImGui::CollapsingHeader("Files"), "Open and save"))
            request = draw_files();
        ImGui::PopItemWidth();
        ImGui::PushTextWrapPos();
        ImGui::TextDisabled(still ? "Click to focus, drag to pan, scroll to zoom."
                                  : "Click to focus, drag to orbit, scroll to dolly.");
        for (const std::string& text : {fault, state.message})
            if (!text.empty())
                ImGui::TextColored({1, 0.75f, 0.3f, 1}, "%s", text.c_str());
        ImGui::PopTextWrapPos();
    }
    ImGui::End();
    return request;
}

} // namespace phasor::demo
