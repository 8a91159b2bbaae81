#include "apps/demo/panels/toolbar.h"

#include "apps/demo/panels/widgets.h"

namespace phasor::demo {
namespace {

struct Shortcut {
    char key;
    const char* help;
    void (*act)(Viewer&);
};

void toggle(bool& flag) {
    flag = !flag;
}

constexpr Shortcut street{'T', "Show the street", [](Viewer& viewer) { viewer.show(Viewer::Content::street); }};
constexpr Shortcut kernel_view{'K', "Show the kernel view: exact discs, to judge ripple by",
                               [](Viewer& viewer) { viewer.show(Viewer::Content::kernel_view); }};
constexpr Shortcut file_view{'F', "Show the file that was opened last",
                             [](Viewer& viewer) { viewer.show(Viewer::Content::file); }};
constexpr Shortcut undo{'Z', "Undo a change to the lens or the kernel", [](Viewer& viewer) { viewer.undo(); }};
constexpr Shortcut redo{'Y', "Redo it", [](Viewer& viewer) { viewer.redo(); }};
constexpr Shortcut toggle_upscaler{'U', "Draw the scene at two thirds of its size, with TAA's jitter, and upscale it",
                                   [](Viewer& viewer) { toggle(viewer.state.upscaled); }};
constexpr Shortcut reset{'R', "Reset the lens and the camera", [](Viewer& viewer) { viewer.reset(); }};
constexpr Shortcut toggle_pin{'A', "Pin these settings as A, to compare with the live ones; or let them go",
                              [](Viewer& viewer) { viewer.state.toggle_pin(); }};
constexpr Shortcut toggle_split{'S', "Split the picture against A, or else against the sharp frame",
                                [](Viewer& viewer) { toggle(viewer.state.show_split); }};
constexpr Shortcut toggle_loupe{'L', "Show the loupe", [](Viewer& viewer) { toggle(viewer.state.loupe.shown); }};

constexpr std::array shortcuts{
    kernel_view,
    street,
    file_view,
    undo,
    redo,
    Shortcut{'E', "Switch between exact and default mode",
             [](Viewer& viewer) {
                 State& state = viewer.state;
                 (state.uniform_blur ? state.blur.exact : state.settings.dof.exact) = !state.is_exact();
             }},
    toggle_pin,
    toggle_split,
    toggle_loupe,
    toggle_upscaler,
    Shortcut{'P', "Pin the loupe, or let it follow the pointer",
             [](Viewer& viewer) { toggle(viewer.state.loupe.pinned); }},
    Shortcut{'D', "Go to the next debug view",
             [](Viewer& viewer) {
                 phasor_debug_view& view = viewer.state.settings.dof.debug_view;
                 view = phasor_debug_view((view + 1) % (PHASOR_DEBUG_BACKGROUND + 1));
             }},
    Shortcut{' ', "Pause the scene", [](Viewer& viewer) { toggle(viewer.state.animate); }},
    Shortcut{'H', "Hide the panels", [](Viewer& viewer) { toggle(viewer.state.show_panels); }},
    reset};

Action draw_map_kinds(const Viewer& viewer) {
    constexpr std::array names{"as the file says", "white is near", "black is near", "distance"};
    constexpr std::array kinds{io::DepthKind::linear, io::DepthKind::disparity, io::DepthKind::device,
                               io::DepthKind::linear};
    const io::DepthSource& now = viewer.state.next_depth;
    int index = !now.kind_is_known ? 0 : int(std::find(kinds.begin() + 1, kinds.end(), now.kind) - kinds.begin());
    index = index < std::ssize(kinds) && !now.reversed ? index : -1;
    ImGui::SetNextItemWidth(em(9));
    if (!choose("depth kind", index, names, "What the next depth map that you drop holds, as --depth-kind says it",
                "another"))
        return {};
    const io::DepthSource chosen{
        .kind = kinds.at(size_t(index)), .snaps_edges = now.snaps_edges, .kind_is_known = index > 0};
    return [chosen](Viewer& changed) { changed.state.next_depth = chosen; };
}

Action draw_file_menu(const Viewer& viewer, FileDialog& dialog) {
    if (explain(ImGui::Button("File"), "Open and save"))
        ImGui::OpenPopup("file menu");
    if (!ImGui::BeginPopup("file menu"))
        return {};
    for (size_t i = 0; i < file_kinds.size(); ++i)
        if (const FileKind& kind = file_kinds.at(i);
            explain(ImGui::MenuItem((std::string(kind.title) + "...").c_str()), kind.help))
            dialog.open(FileRequest::Kind(i));
    Action action = draw_map_kinds(viewer);
    close_on_escape();
    ImGui::EndPopup();
    return action;
}

constexpr float look_width = 11;

const Look* draw_looks(const Viewer& viewer) {
    std::vector<const char*> names;
    int index = -1;
    for (const Look& look : looks) {
        if (look.describes(viewer.state.settings, viewer.workshop.brief().profile))
            index = int(names.size());
        names.push_back(look.name);
    }
    ImGui::AlignTextToFramePadding();
    ImGui::TextDisabled("Look");
    ImGui::SameLine();
    ImGui::SetNextItemWidth(em(look_width));
    return choose("##look", index, names, "A lens to start from", "your own") ? &looks.at(size_t(index)) : nullptr;
}

/// A button's label for a file. Dear ImGui would hide what follows "##".
std::string label_for(std::string name) {
    constexpr size_t longest = 20;
    if (name.size() > longest) {
        size_t end = longest - 3;
        while (end > 0 && (uint8_t(name[end]) & 0xc0) == 0x80) // Inside a character.
            --end;
        name.replace(end, std::string::npos, "...");
    }
    for (size_t at = name.find("##"); at != std::string::npos; at = name.find("##"))
        name.insert(at + 1, " ");
    return name + " ###file";
}

/// The next item goes on this row if it fits, and otherwise starts another.
void continue_row(float gap, float width) {
    ImGui::SameLine(0, em(gap));
    if (ImGui::GetContentRegionAvail().x < width)
        ImGui::NewLine();
}

} // namespace

Action draw_toolbar(const Viewer& viewer, FileDialog& dialog) {
    Action action;
    const auto button = [&](const char* label, bool on, const Shortcut& shortcut, float gap) {
        continue_row(gap, ImGui::CalcTextSize(label, nullptr, true).x + 2 * ImGui::GetStyle().FramePadding.x);
        if (switch_button(label, on, (std::string(shortcut.help) + " (" + shortcut.key + ")").c_str()))
            action = shortcut.act;
    };
    constexpr float apart = 1;
    constexpr float together = 0.15f;
    const State& state = viewer.state;
    if (const Action chosen = draw_file_menu(viewer, dialog))
        action = chosen;
    button("Street", viewer.content() == Viewer::Content::street, street, apart);
    button("Kernel view", viewer.content() == Viewer::Content::kernel_view, kernel_view, together);
    if (!viewer.file_name().empty())
        button(label_for(viewer.file_name()).c_str(), viewer.content() == Viewer::Content::file, file_view, together);
    continue_row(apart, ImGui::CalcTextSize("Look").x + ImGui::GetStyle().ItemSpacing.x + em(look_width));
    if (const Look* look = draw_looks(viewer))
        action = [look](Viewer& target) { target.choose(*look); };
    button("Reset", false, reset, together);
    ImGui::BeginDisabled(!viewer.history().can_undo());
    button("Undo", false, undo, together);
    ImGui::EndDisabled();
    ImGui::BeginDisabled(!viewer.history().can_redo());
    button("Redo", false, redo, together);
    ImGui::EndDisabled();
    button("Pin as A", state.pinned.has_value(), toggle_pin, apart);
    button("Split", state.show_split, toggle_split, together);
    button("Loupe", state.loupe.shown, toggle_loupe, together);
    ImGui::BeginDisabled(viewer.renderer.shows_still() || viewer.content() == Viewer::Content::kernel_view);
    button("TAA", viewer.renderer.is_upscaling(), toggle_upscaler, together);
    ImGui::EndDisabled();
    return action;
}

std::vector<Action> read_shortcuts() {
    const ImGuiIO& io = ImGui::GetIO();
    std::vector<Action> actions;
    if (io.WantTextInput)
        return actions;
    if (io.KeyCtrl && is_pressed(ImGuiKey_Z))
        actions.emplace_back(io.KeyShift ? redo.act : undo.act);
    if (io.KeyCtrl && is_pressed(ImGuiKey_Y))
        actions.emplace_back(redo.act);
    for (const ImWchar typed : io.InputQueueCharacters) {
        if (const int count = typed - '0'; count >= 1 && count <= int(kernel::max_components))
            actions.emplace_back([count](Viewer& viewer) { viewer.set_components(count); });
        for (const Shortcut& shortcut : shortcuts)
            if (typed == ImWchar(shortcut.key) || typed == ImWchar(std::tolower(shortcut.key)))
                actions.emplace_back(shortcut.act);
    }
    return actions;
}

void draw_shortcuts() {
    const auto row = [](const std::string& key, const char* help) {
        ImGui::TextColored(ImColor(amber), "%s", key.c_str());
        ImGui::SameLine(em(5.6f));
        ImGui::TextWrapped("%s", help);
    };
    row("1 to 8", "Set the component count");
    for (const Shortcut& shortcut : shortcuts)
        row(shortcut.key == ' ' ? "Space" : std::string(1, shortcut.key), shortcut.help);
    row("Ctrl-Z, Y", "Undo and redo too");
    ImGui::Separator();
    row("Click", "Focus");
    row("Drag", "Orbit a scene, pan an image, or move the split");
    row("Scroll", "Dolly, or zoom");
    row("Right click", "Pin the loupe there, or let it go");
    row("Ctrl-click", "Type a slider's value");
}

} // namespace phasor::demo
