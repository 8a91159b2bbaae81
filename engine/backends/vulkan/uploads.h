// Takes a frame's constants and tables to device memory, through a staging buffer with a slot for each record in
// flight.
#pragma once

#include "backends/vulkan/device.h"

namespace phasor::vulkan {

/// Records that can be in flight at once. Each has a slot: room for its uploads, and descriptor sets of its own.
inline uint32_t slot_count(const phasor_config& config) {
    return config.frames_in_flight * config.views_per_frame;
}

/// Where a slot's copy of a resource starts in its buffer. Only tables have a copy for each.
VkDeviceSize offset_of_copy(const phasor_resource& resource, uint32_t slot);

/// A record may be dropped, so the host cannot know that a table has arrived until the device says so. The device sets
/// a receipt beside the staged bytes, and the slot's next record reads it. Records of other slots have copies of their
/// own, so the order in which they are submitted does not matter.
class Uploads {
public:
    Uploads(Device& device, const phasor_plan& plan);

    struct Copy {
        int resource;
        VkBufferCopy region;
        /// For a table.
        std::optional<VkDeviceSize> receipt;
    };

    /// Stages what the slot's copies do not hold yet. The device has finished with the slot.
    std::vector<Copy> stage(uint32_t slot, std::span<const phasor_upload> uploads);
    void record(VkCommandBuffer commands, const Copy& copy, VkBuffer to) const;

private:
    struct Place {
        phasor_resource plan{};
        /// In a slot. The receipt comes first, and then the bytes.
        VkDeviceSize offset = 0;
        /// For each slot, what was last staged of a table. Mapped memory is too slow to compare with.
        std::vector<std::vector<std::byte>> staged;
    };

    Device& device_;
    std::array<Place, PHASOR_MAX_RESOURCES> places_{};
    VkDeviceSize slot_bytes_ = 0;
    Buffer staging_;
};

} // namespace phasor::vulkan
