// A thin-lens ray tracer for self-lit cards, and the scenes that the Blender ones lack.
#pragma once

#include "apps/check/reference/iris.h"
#include "support/images.h"

namespace phasor::test {

/// Dense leaves against a bright sky; foreground over foreground; radii past 40 px with near highlights; and
/// anti-aliased colour over aliased depth.
constexpr std::array<const char*, 4> traced_names{"foliage", "stacked", "wide", "antialiased"};

/// Where an anti-aliased frame's one depth for each pixel comes from.
enum class DepthFrom {
    centre,
    /// Of four samples, as multisampling has them.
    nearest_sample,
    farthest_sample,
    mean_of_samples,
    /// A point that moves from frame to frame, as TAA's does, while the colour stands still.
    jittered_point,
};

struct Take {
    DepthFrom depth = DepthFrom::centre;
    /// The camera slides sideways from frame to frame, by a fraction of a pixel at the focus.
    int frame = 0;
    Iris iris;
    /// Whether the shot has a sheet: what is transparent if the scene has any such thing, or else its second surfaces.
    bool sheet = false;
    /// Of a round lens, as phasor_dof has it.
    double spherical = 0;
};

/// The pinhole frame with its depth, and the same view through the lens. Besides the names above there are
/// "silhouettes", a small anti-aliased scene with every kind of edge, and "particles", with smoke and sparks, and
/// "lamps", with a few on each side of the focus.
Scene trace_scene(const std::string& name, const Take& take = {});
io::Plane trace_depth(const std::string& name, const Take& take);

} // namespace phasor::test
