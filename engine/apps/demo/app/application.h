// The interactive loop.
#pragma once

#include "apps/demo/app/gui.h"
#include "apps/demo/app/swapchain.h"
#include "apps/demo/panels/loupe.h"
#include "apps/demo/panels/panels.h"
#include "apps/demo/panels/pointer.h"
#include "apps/demo/panels/toolbar.h"

namespace phasor::demo {

class Application {
public:
    Application(const host::Device& device, Window& window, Viewer& viewer);
    /// Returns false once the window has been closed. The frame has finished on return.
    bool run_frame();
    /// Sleeps for as long as another frame would be the same as the last.
    void rest();

private:
    /// In the interface's coordinates.
    struct Layout {
        Area toolbar, side, picture;
    };

    Layout lay_out();
    /// Returns whether the chart of costs is in sight.
    bool draw_side_panel(Area area);
    void advance(bool wants_costs);
    void attempt(const Action& action);
    /// Reading and writing files can take seconds, so the window first says what it is about to do.
    void announce(const std::string& doing, Action action);
    void carry_out_announced();
    void expire_message();
    void update_title();

    const host::Device& device_;
    Window& window_;
    Viewer& viewer_;
    host::Commands commands_;
    Swapchain swapchain_;
    std::unique_ptr<Gui> gui_;
    KernelPanel kernel_panel_;
    Loupe loupe_;
    FileDialog dialog_;
    Pointer pointer_;
    Costs costs_;
    std::optional<Viewer::Content> content_;
    /// On the interface's clock.
    double last_input_ = 0, last_news_ = 0, message_since_ = 0;
    bool has_work_ = true, has_slept_ = false;
    float toolbar_height_ = 0;
    struct Errand {
        std::string doing;
        Action action;
        int frames_shown = 0;
    };
    std::optional<Errand> errand_;
    std::string message_;
    bool announces_compiling_ = false;
};

} // namespace phasor::demo
