#include "backends/vulkan/uploads.h"

#include <algorithm>

namespace phasor::vulkan {
namespace {

/// No device asks for more than this of an offset into a buffer.
constexpr VkDeviceSize alignment = 256;
constexpr uint32_t arrived = 1;

} // namespace

VkDeviceSize offset_of_copy(const phasor_resource& resource, uint32_t slot) {
    return resource.update == PHASOR_UPDATE_WHEN_CHANGED ? slot * ((resource.bytes + alignment - 1) & ~(alignment - 1))
                                                         : 0;
}

Uploads::Uploads(Device& device, const phasor_plan& plan) : device_(device) {
    const uint32_t slots = slot_count(device.config());
    for (const phasor_resource& resource : std::span(plan.resources, plan.resource_count))
        if (resource.update != PHASOR_UPDATE_NEVER) {
            Place& place = places_.at(size_t(resource.id)) = {resource, slot_bytes_};
            place.staged.resize(resource.update == PHASOR_UPDATE_WHEN_CHANGED ? slots : 0);
            slot_bytes_ += sizeof arrived + resource.bytes;
        }
    staging_ = device.create_buffer(slot_bytes_ * slots,
                                    VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT, true);
}

std::vector<Uploads::Copy> Uploads::stage(uint32_t slot, std::span<const phasor_upload> uploads) {
    std::vector<Copy> copies;
    for (const auto& [id, data, size] : uploads) {
        const std::span bytes(static_cast<const std::byte*>(data), size);
        Place& place = places_[size_t(id)];
        const VkDeviceSize receipt = slot * slot_bytes_ + place.offset;
        Copy copy{id, {receipt + sizeof arrived, offset_of_copy(place.plan, slot), bytes.size()}};
        if (!place.staged.empty()) {
            std::vector<std::byte>& staged = place.staged[slot];
            if (staged.size() == bytes.size() && std::memcmp(staged.data(), bytes.data(), bytes.size()) == 0 &&
                std::memcmp(staging_.mapped + receipt, &arrived, sizeof arrived) == 0)
                continue;
            std::memset(staging_.mapped + receipt, 0, sizeof arrived);
            staged.assign(bytes.begin(), bytes.end());
            copy.receipt = receipt;
        }
        std::memcpy(staging_.mapped + copy.region.srcOffset, bytes.data(), bytes.size());
        copies.push_back(copy);
    }
    return copies;
}

void Uploads::record(VkCommandBuffer commands, const Copy& copy, VkBuffer to) const {
    device_.vk().CmdCopyBuffer(commands, staging_.buffer, to, 1, &copy.region);
    if (copy.receipt)
        device_.vk().CmdFillBuffer(commands, staging_.buffer, *copy.receipt, sizeof arrived, arrived);
}

} // namespace phasor::vulkan
