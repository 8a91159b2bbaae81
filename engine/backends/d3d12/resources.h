// A plan's images and buffers on the device.
#pragma once

#include "backends/d3d12/device.h"

#include <array>

namespace phasor::d3d12 {

class Resources {
public:
    struct Made {
        phasor_resource plan{};
        /// Null for the caller's images.
        ComPtr<ID3D12Resource> resource;
        /// Of its bytes in a slot of the staging buffer, if it has uploads.
        uint64_t staged_at = 0;
    };

    /// It takes over what lasts from frame to frame from `before`, which may be null.
    Resources(const phasor_d3d12_config& config, Memory& memory, phasor_planner* planner, const Resources* before);

    const Made& operator[](int id) const { return made_[size_t(id)]; }
    /// Stages the bytes in a slot that the device has finished with, and records their copy.
    void upload(ID3D12GraphicsCommandList* commands, uint32_t slot, const phasor_upload& upload) const;

private:
    void create_images(Memory& memory, phasor_planner* planner);

    std::array<Made, PHASOR_MAX_RESOURCES> made_{};
    uint64_t slot_bytes_ = 0;
    ComPtr<ID3D12Resource> staging_;
    std::byte* staged_ = nullptr;
};

/// Records that can be in flight at once. Each has a slot: room for its uploads, and descriptors of its own.
inline uint32_t slot_count(const phasor_d3d12_config& config) {
    return config.frames_in_flight * config.views_per_frame;
}

/// As a view of constants wants it.
inline uint64_t padded(uint64_t bytes) {
    constexpr uint64_t step = D3D12_CONSTANT_BUFFER_DATA_PLACEMENT_ALIGNMENT;
    return (bytes + step - 1) / step * step;
}

/// Between records, which may be dropped or repeated. A buffer would fall back to COMMON in any case.
inline D3D12_RESOURCE_STATES resting_state(const phasor_resource& resource) {
    return resource.kind == PHASOR_RESOURCE_IMAGE ? D3D12_RESOURCE_STATE_UNORDERED_ACCESS : D3D12_RESOURCE_STATE_COMMON;
}

} // namespace phasor::d3d12
