#include "apps/demo/panels/file_dialog.h"

#include "apps/demo/panels/widgets.h"

#include <algorithm>
#include <cstdio>

namespace phasor::demo {

namespace fs = std::filesystem;

void FileDialog::open(FileRequest::Kind kind) {
    kind_ = kind;
    is_open_ = true;
    asking_ = false;
    std::error_code unknown;
    enter(folder_.empty() ? fs::current_path(unknown) : folder_);
    set_name(describe(kind).saves() ? describe(kind).unused_name(folder_) : "");
}

void FileDialog::set_name(const std::string& name) {
    std::snprintf(name_.data(), name_.size(), "%s", name.c_str());
}

void FileDialog::enter(const io::Path& folder) {
    folder_ = (folder / "").lexically_normal();
    entries_ = {};
    const FileKind& kind = describe(kind_);
    std::error_code error;
    for (fs::directory_iterator at(folder_, error), end; !error && at != end; at.increment(error)) {
        std::error_code unknown;
        const Entry entry{!at->is_directory(unknown), at->path().filename().string()};
        const bool fits = !entry.is_file || !kind.saves() || io::extension_of(entry.name) == kind.extension;
        if (fits && !entry.name.starts_with('.'))
            entries_.push_back(entry);
    }
    trouble_ = error ? error.message() : "";
    std::ranges::sort(entries_, {}, [](const Entry& entry) { return std::tie(entry.is_file, entry.name); });
    if (folder_.has_relative_path())
        entries_.insert(entries_.begin(), {false, ".."});
}

bool FileDialog::draw_entries() {
    bool settled = false;
    std::optional<io::Path> entered;
    ImGui::BeginChild("entries", {0, -2 * ImGui::GetFrameHeightWithSpacing()}, true);
    for (const auto& [is_file, name] : entries_) {
        // The name is not the label, since "##" in one would hide the rest.
        ImGui::PushID(name.c_str());
        const bool clicked =
            ImGui::Selectable("", is_file && name == name_.data(), ImGuiSelectableFlags_AllowDoubleClick);
        ImGui::PopID();
        ImGui::SameLine();
        ImGui::TextColored(ImColor(is_file ? white : blue), "%s%s", name.c_str(), is_file ? "" : "/");
        if (clicked && is_file) {
            set_name(name);
            settled = ImGui::IsMouseDoubleClicked(0);
        } else if (clicked && !ImGui::IsMouseDoubleClicked(0)) {
            entered = folder_ / name;
        }
    }
    if (!trouble_.empty())
        ImGui::TextColored(ImColor(amber), "%s", trouble_.c_str());
    ImGui::EndChild();
    if (entered)
        enter(*entered);
    return settled;
}

bool FileDialog::draw_browser() {
    ImGui::TextWrapped("%s", folder_.string().c_str());
    bool settled = draw_entries();
    if (ImGui::IsWindowAppearing())
        ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(-em(3.2f));
    settled |= ImGui::InputText("name", name_.data(), name_.size(),
                                ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
    settled |= ImGui::Button(describe(kind_).saves() ? "Save" : "Open");
    ImGui::SameLine();
    is_open_ = !ImGui::Button("Cancel");
    if (!settled || name_[0] == 0)
        return false;
    std::error_code unknown;
    if (fs::is_directory(folder_ / name_.data(), unknown)) {
        enter(folder_ / name_.data());
        set_name(describe(kind_).saves() ? describe(kind_).unused_name(folder_) : "");
        return false;
    }
    asking_ = describe(kind_).saves() && fs::exists(chosen(), unknown);
    return !asking_;
}

bool FileDialog::draw_question() {
    ImGui::TextWrapped("%s exists already. Replace it?", chosen().string().c_str());
    if (ImGui::Button("Choose another name"))
        asking_ = false;
    ImGui::SameLine();
    return ImGui::Button("Replace");
}

std::optional<FileRequest> FileDialog::draw() {
    const std::string title = std::string(describe(kind_).title) + "###file dialog";
    if (is_open_ && !ImGui::IsPopupOpen(title.c_str()))
        ImGui::OpenPopup(title.c_str());
    const glm::vec2 display = from_gui(ImGui::GetIO().DisplaySize);
    ImGui::SetNextWindowPos(to_gui(display / 2.0f), ImGuiCond_Always, {0.5f, 0.5f});
    ImGui::SetNextWindowSize(to_gui(glm::min(glm::vec2(em(34), asking_ ? em(8) : em(26)), display * 0.9f)));
    if (!ImGui::BeginPopupModal(title.c_str(), nullptr, ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove))
        return std::nullopt;
    std::optional<FileRequest> request;
    if (asking_ ? draw_question() : draw_browser()) {
        request = {kind_, chosen(), asking_};
        is_open_ = asking_ = false;
    }
    if (!is_open_)
        ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
    return request;
}

} // namespace phasor::demo
