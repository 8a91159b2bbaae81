// Everything that the user can change.
#pragma once

#include "apps/host/vulkan.h"
#include "apps/settings/settings.h"
#include "base/scene.h"

namespace phasor::demo {

/// What makes a picture of a frame. An A/B comparison has two.
struct Setup {
    io::Settings settings;
    /// What the kernel panel shows. Depth of field runs it only while the settings name a kernel.
    io::KernelFile designed = io::builtin_kernel(kernel::dof_default);
    /// The article's blur of the whole frame, in place of depth of field.
    bool uniform_blur = false;
    Blur blur;
    /// Whether what is transparent goes to the effect as a sheet, or is drawn into the frame first.
    bool use_sheet = true;

    bool is_exact() const { return (uniform_blur ? blur.exact : settings.dof.exact) != VK_FALSE; }
    bool takes_sheet() const { return use_sheet && !uniform_blur && !settings.dof.exact; }
    /// Whether the picture is a debug view whose colours have a legend, and so is not tone mapped.
    bool shows_false_colours() const {
        return !uniform_blur && settings.dof.debug_view != PHASOR_DEBUG_NONE &&
               settings.dof.debug_view <= PHASOR_DEBUG_TILES;
    }
    /// The kernel that highlights show, unless they are clean discs.
    std::optional<kernel::Kernel> running_kernel() const;
    size_t component_count() const { return running_kernel().value_or(kernel::Kernel()).components.size(); }
    /// Is alike for two setups if they make the same picture, whatever their kernels.
    std::string key_without_kernel() const;
};

struct LoupeSettings {
    bool shown = false;
    bool pinned = false;
    /// In the frame, from 0 to 1.
    glm::vec2 place{0.5f};
    /// Of the frame's height.
    float span = 0.25f;
    /// On top of the picture's exposure.
    float stops = 0;
};

/// Which frame of a scene is drawn.
struct Moment {
    float seconds = 0;
    /// Counts the frames that have been drawn with jitter.
    uint32_t jitters = 0;
    bool operator==(const Moment&) const = default;
};

struct State : Setup {
    io::DepthSource depth;
    /// How to read the next map that is opened together with a photograph.
    io::DepthSource next_depth{.kind_is_known = false};
    /// Of a still: the value of its map at which the sliders end.
    float map_range = 1;
    Orbit camera;
    bool animate = true;
    Moment moment;
    /// A scene is drawn smaller, with TAA's jitter, and upscaled before the effect.
    bool upscaled = false;
    /// Of a still: 1 fits it to the window. The pan is in shares of its size.
    float zoom = 1;
    glm::vec2 pan{};

    /// Left of the split is this setup, or else the frame without the effect.
    std::optional<Setup> pinned;
    bool show_split = false;
    /// A share of the picture's width.
    float split = 0.5f;
    LoupeSettings loupe;
    /// The dial by which exact mode's counts are timed while the settings ask for full detail.
    uint32_t timing_texels = 0;
    bool show_panels = true;
    /// What last went wrong, or was saved.
    std::string message;

    /// Whether the pinned setup shows beside the live one.
    bool compares() const { return pinned && show_split; }
    /// Pins the live setup, or lets go of the pinned one.
    void toggle_pin();
    /// Takes what belongs to one view: its lens, its camera and its instruments.
    void take_view_of(const State& other);
};

} // namespace phasor::demo
