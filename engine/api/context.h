// What a phasor_context holds: pipelines that last as long as it does, and memory that a resize replaces.
#pragma once

#include "effect/depth_of_field.h"
#include "effect/uniform_blur.h"
#include "vulkan/executor.h"

#include <memory>
#include <optional>

struct phasor_context {
public:
    phasor_context(const phasor_config& config, phasor::vulkan::Device::Purpose purpose);

    const phasor_config& config() const { return sized_->device.config(); }
    VkDeviceSize memory_bytes() const { return sized_->device.memory_bytes(); }
    /// Changes nothing if it throws.
    void resize(VkExtent2D max_extent);
    /// The settings have been checked, but not the frame.
    void record(const phasor_frame& frame, const phasor_dof& dof);
    void record(const phasor_frame& frame, const phasor_blur& blur);

private:
    /// An effect, with its memory on the device.
    template <typename Effect>
    struct Loaded {
        Loaded(phasor::vulkan::Device& device, phasor::vulkan::Pipelines& pipelines)
            : effect(device.config()), executor(device, pipelines, effect.plan()) {}
        Effect effect;
        phasor::vulkan::Executor executor;
    };
    /// Everything that depends on max_extent, and the count of the records that have used it.
    struct Sized {
        Sized(const phasor_config& config, phasor::vulkan::Device::Purpose purpose,
              phasor::vulkan::Pipelines& pipelines);
        phasor::vulkan::Device device;
        std::optional<Loaded<phasor::effect::DepthOfField>> dof;
        std::optional<Loaded<phasor::effect::UniformBlur>> blur;
        uint64_t frame_number = 0;
        uint32_t views_recorded = 0;
    };

    template <typename Effect, typename Settings>
    void record(Loaded<Effect>& loaded, const phasor_frame& frame, const Settings& settings);

    /// Owns only the pipelines.
    phasor::vulkan::Device device_;
    phasor::vulkan::Pipelines pipelines_{device_};
    std::unique_ptr<Sized> sized_;
    phasor::kernel::Kernel checked_kernel_;
};
