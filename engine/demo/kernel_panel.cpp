#include "demo/panels.h"
#include "demo/widgets.h"
#include "io/plot.h"

namespace phasor::demo {
namespace {

constexpr ImU32 blue = IM_COL32(110, 175, 255, 255);
constexpr ImU32 amber = IM_COL32(255, 180, 70, 255);
constexpr ImU32 grey = IM_COL32(90, 95, 105, 255);
constexpr float plotted_radius = 2;
constexpr int handles = 6;

bool draw_brief(Workshop& workshop, design::Brief& brief) {
    constexpr ImGuiSliderFlags clamped = ImGuiSliderFlags_AlwaysClamp;
    bool changed = explain(ImGui::SliderInt("components", &brief.components, 1, kernel::max_components, "%d", clamped),
                           "More components make highlights more even, like a better corrected lens");
    const auto slider = [&](const char* label, double& value, double low, double high, const char* tooltip) {
        changed |= explain(ImGui::SliderScalar(label, ImGuiDataType_Double, &value, &low, &high, "%.2f",
                                               clamped | ImGuiSliderFlags_Logarithmic),
                           tooltip);
    };
    slider("transition", brief.transition, 0.05, 1, "How soft the rim of a highlight is");
    slider("negative weight", brief.negative_weight, 1, 1000, "Higher trades evenness for fainter dark rings");
    int profile = int(std::find(design::profile_names.begin(), design::profile_names.end(), brief.profile.name) -
                      design::profile_names.begin());
    if (choose("profile", profile, design::profile_names,
               "An even disc, a mirror lens's ring, a soap bubble, or creamy ones")) {
        brief.profile = {design::profile_names.at(size_t(profile)), {}};
        changed = true;
    }
    if (int family = -1; choose("built-in", family, io::family_names, "Start from a disc that ships with Phasor")) {
        workshop.adopt(kernel::Family(family), brief.components);
        brief = workshop.brief();
        changed = true;
    }
    return changed;
}

void draw_error(const io::KernelFile& shown, double ripple) {
    const auto range = float(1.2 * std::max(ripple, 1e-9));
    const Canvas canvas("error", {ImGui::GetContentRegionAvail().x - em(6.6f), em(6)}, {0, -range},
                        {plotted_radius, range}, "How far the highlight is from the one asked for, magnified");
    canvas.curve(grey, [](double) { return 0; });
    canvas.curve(amber, [&](double r) {
        return r <= 1 ? shown.kernel(r) - shown.profile(r) : r >= 1 + shown.kernel.transition ? shown.kernel(r) : NAN;
    });
    canvas.label("error");
}

void draw_picture(const kernel::Kernel& kernel) {
    const Canvas canvas("picture", {em(6), em(6)}, {-1, -1}, {1, 1},
                        "One point of light, out of focus. Blue is below black");
    constexpr int rings = 48;
    for (int ring = rings; ring > 0; --ring) {
        const std::array<float, 3> colour = io::kernel_colour(kernel((ring - 0.5) * plotted_radius / rings));
        canvas.draw.AddCircleFilled(canvas.to_screen(0, 0), em(3) * float(ring) / rings,
                                    ImColor(io::to_srgb(colour[0]), io::to_srgb(colour[1]), io::to_srgb(colour[2])),
                                    48);
    }
}

/// Returns the count that was clicked, or 0.
int draw_chart(const Workshop::Entries& entries, const Costs& costs, int selected) {
    const auto slowest = float(std::max(*std::max_element(costs.begin(), costs.end()), 1e-3));
    const Canvas canvas(
        "chart", {ImGui::GetContentRegionAvail().x, em(8)}, {0, -4}, {1.1f * slowest, 0.3f},
        "Ripple, on a log scale, against time, for each component count. Under the line, an 8-bit picture "
        "cannot show it. Click a point to use it");
    const double line = std::log10(1.0 / 255);
    canvas.curve(grey, [&](double) { return line; });
    canvas.draw.AddText(canvas.to_screen(0.02 * slowest, line), grey, "1/255");
    std::array<char, 48> caption{};
    std::snprintf(caption.data(), caption.size(), "ripple by time, 0 to %.3g ms", 1.1 * slowest);
    canvas.draw.AddText(canvas.to_screen(0.02 * slowest, 0.25), grey, caption.data());
    int clicked = 0;
    float nearest = em(1);
    for (int count = 1; count <= int(entries.size()); ++count) {
        const auto i = size_t(count - 1);
        if (entries[i].kernel.components.empty() || costs[i] == 0)
            continue;
        const ImVec2 at = canvas.to_screen(costs[i], std::log10(entries[i].figures.ripple + 1e-12));
        canvas.draw.AddCircleFilled(at, em(0.27f), count == selected ? amber : blue);
        canvas.draw.AddText({at.x + em(0.4f), at.y - em(0.5f)}, blue, std::to_string(count).c_str());
        const float away = std::hypot(ImGui::GetMousePos().x - at.x, ImGui::GetMousePos().y - at.y);
        if (ImGui::IsItemClicked() && away < nearest) {
            nearest = away;
            clicked = count;
        }
    }
    return clicked;
}

void draw_times(const std::vector<host::PassTime>& times, bool software) {
    ImGui::Text("%-12s %8.2f ms%s", "effect", host::total_ms(times), software ? "  (software)" : "");
    for (const host::PassTime& pass : times)
        ImGui::TextDisabled("%-12s %8.2f", pass.name.c_str(), pass.ms);
}

} // namespace

bool KernelPanel::draw_profile(design::Profile& profile, const kernel::Kernel& kernel) {
    const Canvas canvas("curve", {ImGui::GetContentRegionAvail().x, em(7)}, {0, -0.25f}, {plotted_radius, 1.3f},
                        "Brightness across a highlight, from its centre out. Drag the points to draw your own");
    canvas.curve(grey, [&](double r) { return r <= 1 ? profile(r) : 0; });
    canvas.curve(blue, std::cref(kernel));
    canvas.label("profile");
    std::vector<design::Profile::Point> points;
    for (int i = 0; i < handles; ++i) {
        const design::Profile::Point& point =
            points.emplace_back(design::Profile::Point{i / (handles - 1.0), profile(i / (handles - 1.0))});
        canvas.draw.AddCircle(canvas.to_screen(point.radius, point.value), em(0.3f), amber);
    }
    if (ImGui::IsItemActivated())
        dragged_ = size_t(std::clamp(std::round(canvas.mouse().x * (handles - 1)), 0.0f, handles - 1.0f));
    const double value = std::clamp(canvas.mouse().y, 0.01f, 1.0f);
    if (!ImGui::IsItemActive() || std::abs(value - points[dragged_].value) < 0.005)
        return false;
    points[dragged_].value = value;
    const design::Profile before = std::exchange(profile, design::custom_profile(points));
    return profile != before;
}

bool KernelPanel::draw(Workshop& workshop, State& state, const Costs& costs, const std::vector<host::PassTime>& times,
                       bool software) {
    const io::KernelFile& shown = state.designed;
    const ImVec2 display = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({display.x - em(0.5f), em(0.5f)}, ImGuiCond_Always, {1, 0});
    ImGui::SetNextWindowSizeConstraints({em(22), 0}, {em(22), std::max(display.y - em(1), em(3))});
    bool measure = false;
    if (ImGui::Begin("Kernel", nullptr, ImGuiWindowFlags_AlwaysAutoResize)) {
        ImGui::PushItemWidth(em(11));
        design::Brief brief = workshop.brief();
        bool changed = draw_brief(workshop, brief);
        ImGui::PopItemWidth();
        bool named = state.settings.kernel.has_value();
        explain(ImGui::Checkbox("use this kernel", &named),
                "Show its ripple in the highlights, which are otherwise clean discs. Any change here turns this on");
        const Workshop::Entries entries = workshop.entries();
        const Workshop::Entry& entry = entries.at(size_t(brief.components) - 1);
        changed |= draw_profile(brief.profile, shown.kernel);
        draw_error(shown, entry.figures.ripple);
        ImGui::SameLine();
        draw_picture(shown.kernel);
        ImGui::Text("ripple %.5f", entry.figures.ripple);
        if (entry.progress < 1) {
            ImGui::SameLine();
            ImGui::TextDisabled("designing, %.0f %%", 100 * entry.progress);
        }
        if (const int clicked = draw_chart(entries, costs, brief.components)) {
            brief.components = clicked;
            changed = true;
        }
        measure = explain(ImGui::SmallButton("measure again"), "Time every component count on the view as it is now");
        draw_times(times, software);
        if (changed)
            workshop.request(brief);
        state.settings.kernel = named || changed ? std::optional(shown) : std::nullopt;
    }
    ImGui::End();
    return measure;
}

} // namespace phasor::demo
