// What a phasor_context holds: pipelines that last as long as it does, and memory that a resize replaces.
#pragma once

#include "backends/vulkan/executor.h"

#include <memory>
#include <optional>

struct phasor_context {
public:
    phasor_context(const phasor_config& config, phasor::vulkan::Device::Purpose purpose);

    const phasor_config& config() const { return sized_->device.config(); }
    VkDeviceSize memory_bytes() const { return sized_->device.memory_bytes(); }
    /// Changes nothing if it throws.
    void resize(VkExtent2D max_extent);
    void record(const phasor_frame& frame, const phasor_dof& dof);
    void record(const phasor_frame& frame, const phasor_blur& blur);

private:
    /// Everything that depends on max_extent, and the count of the records that have used it.
    struct Sized {
        Sized(const phasor_config& config, phasor::vulkan::Device::Purpose purpose,
              phasor::vulkan::Pipelines& pipelines);
        phasor::vulkan::Device device;
        std::optional<phasor::vulkan::Executor> dof;
        std::optional<phasor::vulkan::Executor> blur;
        uint64_t frame_number = 0;
        uint32_t views_recorded = 0;
    };

    /// `plan_frame` is the function of <phasor/plan.h> that takes these settings.
    template <typename PlanFrame, typename Settings>
    void record(phasor::vulkan::Executor& executor, PlanFrame plan_frame, const phasor_frame& frame,
                const phasor_target& target, const Settings& settings);

    /// Owns only the pipelines.
    phasor::vulkan::Device device_;
    phasor::vulkan::Pipelines pipelines_{device_};
    std::unique_ptr<Sized> sized_;
};
