#include "apps/demo/panels/panels.h"

#include "apps/demo/panels/plot.h"

namespace phasor::demo {
namespace {

constexpr int handles = 6;
constexpr double eight_bit_step = 1.0 / 255;

Axis radius_axis() {
    return {"distance from the centre, in radii", 0, 2, {0, 0.5, 1, 1.5, 2}};
}

Axis ripple_axis(const char* title) {
    return {title, 1e-4, 1, {1e-4, 1e-3, 0.01, 0.1, 1}, true};
}

void draw_mode(State& state) {
    VkBool32& exact = state.uniform_blur ? state.blur.exact : state.settings.dof.exact;
    if (switch_button("Exact", exact, "Run every component as the article does, with all its rings"))
        exact = VK_TRUE;
    ImGui::SameLine(0, 1);
    if (switch_button("Default", !exact, "The same kernel as a game runs it: its ripple up to the rim, and no rings"))
        exact = VK_FALSE;
    ImGui::SameLine();
    bool named = state.settings.kernel.has_value();
    if (tick("use kernel", named,
             "Show its ripple in the highlights, which are otherwise clean discs. Any change here turns this on"))
        state.settings.kernel = named ? std::optional(state.designed) : std::nullopt;
    if (exact && !state.uniform_blur)
        draw_exact_texels(state.settings.dof);
}

/// Returns the count that was clicked, or 0.
int draw_chart(const Workshop::Entries& entries, const Costs& costs, int selected, float height) {
    Plot plot("chart", {ImGui::GetContentRegionAvail().x, height}, {"components", 0.5, 8.9, {1, 2, 3, 4, 5, 6, 7, 8}},
              ripple_axis("ripple"),
              "Each count's ripple, and beside it its time on this view. Under the line an 8-bit picture cannot show "
              "the ripple. Click a count to use it");
    plot.key(amber, "time, ms");
    plot.rule(eight_bit_step, "-- one 8-bit step");
    std::vector<glm::dvec2> points;
    for (const Workshop::Entry& entry : entries)
        if (!entry.kernel.components.empty())
            points.emplace_back(entry.kernel.components.size(), entry.figures.ripple);
    plot.line(blue, points);
    for (const glm::dvec2 point : points) {
        plot.mark(blue, point, true);
        if (int(point.x) == selected)
            plot.mark(white, point, false);
        if (const std::optional<double> ms = costs.median_ms(size_t(point.x)))
            plot.text(amber, plot.to_screen(point) - glm::vec2(em(0.3f), em(0.25f)), {0, 1}, format_ms(*ms));
    }
    return ImGui::IsItemClicked() ? std::clamp(int(std::lround(plot.mouse().x)), 1, int(entries.size())) : 0;
}

void draw_timing_state(Costs& costs, bool exact, bool software) {
    if (explain(ImGui::SmallButton("Time again"),
                "Time every count anew. Times are also dropped whenever the view or the lens changes"))
        costs.drop();
    ImGui::SameLine();
    ImGui::PushTextWrapPos();
    if (costs.rounds() < 2)
        ImGui::TextDisabled("when the pointer rests");
    else
        ImGui::TextDisabled("medians of %zu, ±%.0f %%%s", costs.rounds(), 100 * costs.scatter(),
                            software ? ", software" : "");
    ImGui::PopTextWrapPos();
    explain(false, exact ? "The counts run in turn, so that all meet the same machine. Outside the kernel view, full "
                           "detail is timed at 8 texels"
                         : "The default mode runs three channels at most, so higher counts cost alike");
}

void draw_error(const io::KernelFile& shown, float height) {
    Plot plot("error", {ImGui::GetContentRegionAvail().x, height}, radius_axis(), ripple_axis("error"),
              "How far the highlight is from the one asked for, either way. The rim is left out");
    plot.rule(eight_bit_step, "-- one 8-bit step");
    plot.curve(blue, [&](double r) {
        const bool on_rim = r > 1 && r < 1 + shown.kernel.transition;
        return on_rim ? NAN : std::abs(shown.kernel(r) - (r <= 1 ? shown.profile(r) : 0));
    });
}

bool draw_brief(Workshop& workshop, design::Brief& brief) {
    bool changed = false;
    if (int family = workshop.family() ? int(workshop.family().value_or(kernel::Family())) : -1;
        choose("family", family, settings::family_names, "Discs that ship with Phasor", "designed here")) {
        workshop.adopt(kernel::Family(family), brief.components);
        brief = workshop.brief();
        changed = true;
    }
    if (int profile = int(std::ranges::find(design::profile_names, brief.profile.name) - design::profile_names.begin());
        choose("profile", profile, design::profile_names,
               "An even disc, a mirror lens's ring, a soap bubble, or creamy ones", "custom")) {
        brief.profile = {design::profile_names.at(size_t(profile)), {}};
        changed = true;
    }
    const auto slider = [&](const char* label, double& value, double low, double high, const char* format,
                            const char* tooltip) {
        changed |= slide(label, value, low, high, format, tooltip,
                         ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_Logarithmic);
    };
    slider("transition", brief.transition, 0.05, 1, "%.2f radii", "How soft the rim of a highlight is");
    slider("negative weight", brief.negative_weight, 1, 1000, "%.1f×", "Higher trades evenness for fainter dark rings");
    return changed;
}

void draw_times(const std::vector<host::PassTime>& times) {
    const std::string title = "Last run: " + format_ms(host::total_ms(times)) + " ms###times";
    if (!explain(ImGui::CollapsingHeader(title.c_str()), "Each pass of the last run"))
        return;
    for (const host::PassTime& pass : times) {
        ImGui::TextDisabled("%s", pass.name.c_str());
        ImGui::SameLine(em(11));
        ImGui::Text("%s ms", format_ms(pass.ms).c_str());
    }
}

} // namespace

bool KernelPanel::draw_profile(design::Profile& profile, const kernel::Kernel& kernel, float height) {
    Plot plot("profile plot", {ImGui::GetContentRegionAvail().x, height}, radius_axis(),
              {"level", -0.3, 1.3, {0, 0.5, 1}},
              "Brightness across a highlight, from its centre out. Drag the points to draw your own");
    plot.key(blue, "designed");
    plot.key(grey, "asked for");
    plot.curve(grey, [&](double r) { return r <= 1 ? profile(r) : 0; });
    plot.curve(blue, std::cref(kernel));
    std::vector<design::Profile::Point> points;
    for (int i = 0; i < handles; ++i) {
        const double radius = i / (handles - 1.0);
        points.push_back({radius, profile(radius)});
        plot.mark(white, {radius, profile(radius)}, false);
    }
    if (ImGui::IsItemActivated())
        dragged_ = size_t(std::clamp(std::round(plot.mouse().x * (handles - 1)), 0.0, handles - 1.0));
    const double value = std::clamp(plot.mouse().y, 0.01, 1.0);
    if (!ImGui::IsItemActive() || std::abs(value - points[dragged_].value) < 0.005)
        return false;
    points[dragged_].value = value;
    const design::Profile before = std::exchange(profile, design::custom_profile(points));
    return profile != before;
}

void KernelPanel::draw(Viewer& viewer, Costs& costs, bool software) {
    State& state = viewer.state;
    design::Brief brief = viewer.workshop.brief();
    const Workshop::Entries entries = viewer.workshop.entries();
    const Workshop::Entry& entry = entries.at(size_t(brief.components) - 1);
    // The plots share what the ten rows of controls leave, and scroll once that is too little.
    const float room = ImGui::GetContentRegionAvail().y - 10 * ImGui::GetFrameHeightWithSpacing();

    ImGui::PushItemWidth(-em(7.4f));
    bool changed = slide("components", brief.components, 1, int(kernel::max_components), "%d",
                         "More components make highlights more even, like a better corrected lens");
    draw_mode(state);
    if (const int clicked = draw_chart(entries, costs, brief.components, std::max(0.4f * room, em(10.5f)))) {
        brief.components = clicked;
        changed = true;
    }
    draw_timing_state(costs, state.is_exact(), software);
    if (entry.progress < 1)
        ImGui::Text("designing, %.0f %%", 100 * entry.progress);
    else
        ImGui::Text("ripple %.5f, or %.2g in 255", entry.figures.ripple, entry.figures.ripple * 255);
    changed |= draw_profile(brief.profile, state.designed.kernel, std::max(0.27f * room, em(7.5f)));
    draw_error(state.designed, std::max(0.3f * room, em(8.5f)));
    changed |= draw_brief(viewer.workshop, brief);
    ImGui::PopItemWidth();
    draw_times(viewer.renderer.picture(Renderer::live).times);
    if (changed) {
        viewer.workshop.request(brief);
        state.settings.kernel = state.designed;
    }
}

} // namespace phasor::demo
