// A thin C++ wrapper: ownership of a context, and structs that start from their defaults. phasor.h has the contracts.
#pragma once

#include <phasor/phasor.h>
#include <phasor/settings.hpp>

#include <memory>

namespace phasor {

using Config = Defaulted<phasor_config, phasor_config_defaults>;
using Report = Defaulted<phasor_report, phasor_report_defaults>;
using Frame = Defaulted<phasor_frame, phasor_frame_defaults>;

/// The defaults, with the fields that have none.
inline Config make_config(PFN_vkGetInstanceProcAddr get_instance_proc_addr, VkInstance instance,
                          VkPhysicalDevice physical_device, VkDevice device, VkExtent2D max_extent) noexcept {
    Config config;
    config.get_instance_proc_addr = get_instance_proc_addr;
    config.instance = instance;
    config.physical_device = physical_device;
    config.device = device;
    config.max_extent = max_extent;
    return config;
}

/// Owns a phasor_context. It moves, does not copy, and never throws.
class Context {
public:
    /// Replaces the context that it held, if this succeeds.
    [[nodiscard]] phasor_result create(const phasor_config& config) noexcept {
        phasor_context* created = nullptr;
        const phasor_result result = phasor_create(&config, &created);
        if (result == PHASOR_OK)
            handle_.reset(created);
        return result;
    }
    [[nodiscard]] phasor_result record(const phasor_frame& frame, const phasor_dof& dof) noexcept {
        return phasor_record_dof(get(), &frame, &dof);
    }
    [[nodiscard]] phasor_result record(const phasor_frame& frame, const phasor_blur& blur) noexcept {
        return phasor_record_blur(get(), &frame, &blur);
    }
    [[nodiscard]] phasor_result resize(VkExtent2D max_extent) noexcept { return phasor_resize(get(), max_extent); }
    /// Destroys the context now. One that would outlive its VkDevice, such as a global, needs this first.
    void reset() noexcept { handle_.reset(); }

    phasor_context* get() const noexcept { return handle_.get(); }
    explicit operator bool() const noexcept { return handle_ != nullptr; }

private:
    struct Destroy {
        void operator()(phasor_context* context) const noexcept { phasor_destroy(context); }
    };
    std::unique_ptr<phasor_context, Destroy> handle_;
};

} // namespace phasor
