// The aperture as the caller gives it, and what the shaders need to draw lights through it.
#pragma once

#include "core/effect/aperture_tables.h"
#include "core/graph/passes.h"

#include <optional>

namespace phasor::effect {

using namespace graph;

/// Keeps what it has worked out until the kernel, the blades or the picture change.
class LightShape {
public:
    /// The settings have been checked, but for the pixels of the picture.
    void update(const std::optional<kernel::Kernel>& kernel, const phasor_dof& dof);

    /// Counts the changes of aperture().
    uint64_t version() const { return version_; }
    const std::optional<kernel::Kernel>& kernel() const { return key_.kernel; }
    const kernel::Aperture& aperture() const { return aperture_; }
    /// Such as gpu::STYLE_CLEAN.
    int style() const { return style_; }
    /// What a disc of that style costs, beside a clean one.
    float dearness() const;

    /// Sets the constants that follow from the aperture, once their size is set.
    void describe(const phasor_dof& dof, gpu::Constants& constants) const;
    void add_uploads(PassList& frame) const;

private:
    struct Key {
        std::optional<kernel::Kernel> kernel;
        uint32_t blades = 0;
        float curve = 0;
        kernel::AperturePicture picture;
    };

    bool has_changed(const std::optional<kernel::Kernel>& kernel, const phasor_dof& dof) const;
    double barrel_radius() const;

    Key key_;
    uint64_t version_ = 1;
    kernel::Blades blades_{0, 0};
    std::optional<kernel::CutProfile> profile_;
    /// Of that profile, as gpu::Constants has them.
    std::vector<gpu::vec4> integrals_;
    kernel::Aperture aperture_{blades_, profile_};
    int style_ = gpu::STYLE_CLEAN;
    gpu::ApertureTables tables_{};
    std::vector<uint32_t> picture_words_;
    uint64_t barrel_version_ = 0;
    float finest_texel_ = 0;
};

} // namespace phasor::effect
