// A device, and short ways to run the effect on it.
#pragma once

#include "apps/host/processor.h"

#include <list>

namespace phasor::check {

inline constexpr std::array all_qualities{PHASOR_QUALITY_LOW, PHASOR_QUALITY_MEDIUM, PHASOR_QUALITY_HIGH};
inline constexpr std::array quality_names{"low", "medium", "high"};

/// Settings under which the depth image holds signed radii.
Dof by_radius(phasor_quality quality = PHASOR_QUALITY_MEDIUM);
Kernel built_in(phasor_family family, uint32_t components);

class Rig {
public:
    /// The library gets its functions from `loader`, if that is not null.
    explicit Rig(host::DeviceOptions options, PFN_vkGetInstanceProcAddr loader = nullptr);

    const host::Device& device() const { return device_; }
    /// Of a context that shares the rig's loader and its cache of pipelines.
    Config config(VkExtent2D max_extent) const;

    /// One is kept for each set of features, and resized, since making one compiles pipelines.
    host::Processor& processor_for(int width, int height, uint32_t features = PHASOR_FEATURE_DOF);
    /// `features` are those that the settings do not imply.
    io::Image render(const io::Shot& shot, const phasor_dof& dof, uint32_t features = 0);
    io::Image blur(const io::Image& colour, const phasor_kernel& kernel, float radius, bool exact);

private:
    host::Device device_;
    PFN_vkGetInstanceProcAddr loader_;
    host::Owned<VkPipelineCache> cache_;
    std::list<host::Processor> processors_;
};

} // namespace phasor::check
