// The demo without its window: what is shown, and opening and saving files.
#pragma once

#include "apps/demo/instruments/workshop.h"
#include "apps/demo/render/screen.h"
#include "apps/demo/viewer/file_request.h"
#include "apps/demo/viewer/history.h"
#include "apps/demo/viewer/looks.h"

namespace phasor::demo {

/// The device must have finished the last frame before any call. Failures throw, and leave what was shown in place.
class Viewer {
public:
    /// It starts on the street, with the picture filling the screen.
    Viewer(const host::Device& device, VkExtent2D extent);

    enum class Content { street, kernel_view, file };
    Content content() const { return content_; }
    /// Each view comes back as it was left. A kernel that the user has just changed goes along.
    void show(Content content);
    /// Of the picture or the model that was opened last; empty if none was.
    std::string file_name() const;
    /// Back to the settings and the camera that the content started with.
    void reset();
    void choose(const Look& look);
    void set_components(int count);

    /// Makes a step of what has changed. Each view has steps of its own.
    void note_changes();
    void undo();
    void redo();
    const History& history() const { return view().history; }

    /// One file of any kind that the demo knows, or a colour image and its depth map in either order.
    void open(const std::vector<std::string>& paths);
    /// With the depth's source spelled out.
    void open_shot(const io::Path& colour, const io::DepthSource& depth);
    /// The files that the picture comes from.
    std::vector<io::Path> files() const;
    /// Of the still that is shown, without its colours.
    const io::Shot& shot() const { return shot_; }
    void carry_out(const FileRequest& request);
    /// Takes these settings, and the kernel and the sheet that they name.
    void adopt(io::Settings settings);

    /// Takes what the designer has found so far. Returns whether that is final.
    bool follow_workshop();
    void await_workshop();
    /// The picture goes in this part of the screen.
    void lay_out(VkExtent2D extent, Area picture);
    Placement placement() const { return place_picture(state, renderer.shown_size(), area_); }
    /// Whether the pictures are as good as they will get. Those of a moving scene stay drafts.
    bool is_up_to_date() const { return is_moving() ? renderer.is_current(state) : renderer.is_finished(state); }
    /// Whether nothing will change until the user does something.
    bool is_at_rest() const;
    /// Moves the scene and the autofocus on.
    void pass_time(float seconds);
    /// Finished, at the frame's own size.
    io::Image draw_picture();

    State state;
    Renderer renderer;
    Screen screen;
    Workshop workshop;

private:
    struct View {
        Renderer::Content content;
        io::Settings first_settings;
        History history;
        /// The kernel as it was when the view was last entered.
        KernelWork entered_with;
        /// As the view was left.
        State state;
    };

    View& view() { return views_.at(content_); }
    const View& view() const { return views_.at(content_); }
    bool is_moving() const { return state.animate || renderer.is_upscaling(); }
    /// The settings that a new file starts from.
    io::Settings carried_settings() const;
    /// Starts a view afresh, on the content that the renderer now shows.
    void begin(Content content, const io::Settings& settings);
    /// Leaves the present view. Returns its work, if the user has changed the kernel in it.
    std::optional<Work> leave();
    void arrive(const std::optional<Work>& carried);
    Work present_work();
    void restore(const Work& work);
    void restore_kernel(const Work& work);
    void follow_frame_size();
    /// Takes the sheet that the settings are about to name.
    void change_sheet(const io::Path& path);
    /// Has the workshop start from the kernel that the settings name.
    void adopt_kernel();
    void finish_pictures();
    void open_json(const io::Path& path);
    void open_model(const io::Path& path);
    void open_pair(io::Path colour, io::Path depth);
    void save(FileRequest::Kind kind, const io::Path& path);

    const host::Device& device_;
    Area area_;
    Content content_ = Content::street;
    std::map<Content, View> views_;
    /// That the kernel view's discs were last given.
    float stars_radius_ = 0;
    /// Of the still that is shown.
    io::Path shot_path_;
    io::Shot shot_;
    std::vector<io::Path> content_files_;
};

} // namespace phasor::demo
