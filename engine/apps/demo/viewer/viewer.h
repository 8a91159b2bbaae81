// The demo without its window: what is shown, and opening and saving files.
#pragma once

#include "apps/demo/instruments/workshop.h"
#include "apps/demo/render/screen.h"
#include "apps/demo/viewer/file_request.h"
#include "apps/demo/viewer/looks.h"

namespace phasor::demo {

/// The device must have finished the last frame before any call. Failures throw, and leave what was shown in place.
class Viewer {
public:
    /// It starts on the street, with the picture filling the screen.
    Viewer(const host::Device& device, VkExtent2D extent);

    enum class Content { street, kernel_view, file };
    Content content() const { return content_; }
    void show_street();
    void show_kernel_view();
    /// Back to the settings and the camera that the content started with.
    void reset();
    void choose(const Look& look);
    void set_components(int count);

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
    bool is_up_to_date() const { return state.animate ? renderer.is_current(state) : renderer.is_finished(state); }
    /// Finished, and without the panels.
    io::Image draw_picture();

    State state;
    Renderer renderer;
    Screen screen;
    Workshop workshop;

private:
    /// The settings that a new content starts from.
    io::Settings carried_settings() const;
    /// Starts the content that the renderer now shows.
    void begin(Content content, const io::Settings& settings);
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
    io::Settings first_settings_;
    /// Of the still that is shown.
    io::Path shot_path_;
    io::Shot shot_;
    std::vector<io::Path> content_files_;
};

} // namespace phasor::demo
