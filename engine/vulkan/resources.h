// A plan's images and buffers on the device, and the descriptor sets through which its steps see them.
#pragma once

#include "vulkan/barriers.h"
#include "vulkan/pipelines.h"

namespace phasor::vulkan {

/// Records that can be in flight at once. Each has a slot: room for its uploads, and sets for the caller's images.
inline uint32_t slot_count(const phasor_config& config) {
    return config.frames_in_flight * config.views_per_frame;
}

/// The four counters of gpu::TRAFFIC.
constexpr VkDeviceSize traffic_bytes = 4 * sizeof(uint32_t);

class Resources {
public:
    struct Made {
        effect::Resource plan;
        Image image;
        Buffer buffer;
        VkBufferView texels = VK_NULL_HANDLE;
        /// Where its uploads lie in a slot.
        VkDeviceSize upload_offset = 0;
    };

    struct Step {
        Pipeline pipeline;
        Touches touches;
        /// One for each slot if it uses the caller's images, and otherwise one for all.
        std::vector<VkDescriptorSet> sets;
        /// Its descriptors of the caller's images.
        std::vector<effect::Use> callers;

        VkDescriptorSet set_for(uint32_t slot) const { return sets[callers.empty() ? 0 : slot]; }
    };

    /// A device that only measures gets no steps.
    Resources(Device& device, const effect::Plan& plan);

    const Made& operator[](size_t id) const { return made_[id]; }
    const Step& step(size_t index) const { return steps_[index]; }
    const Buffer& uploads() const { return uploads_; }
    VkDeviceSize upload_offset(uint32_t slot, int id) const {
        return slot * slot_bytes_ + made_[size_t(id)].upload_offset;
    }
    /// Rewrites a step's set for a slot, which the device has finished with.
    void point_at_callers_images(const Step& step, uint32_t slot, const phasor_frame& frame) const;

private:
    struct Descriptor {
        effect::Use use;
        VkDescriptorType type;
        bool written;
    };

    void create(const effect::Resource& resource);
    std::vector<Descriptor> descriptors_of(const effect::Step& step) const;
    VkDescriptorPool create_pool(const effect::Plan& plan);
    void add_step(const effect::Step& planned, VkDescriptorPool pool);
    void write(VkDescriptorSet set, int binding, VkDescriptorType type, VkDescriptorImageInfo image,
               VkDescriptorBufferInfo buffer = {}, VkBufferView texels = VK_NULL_HANDLE) const;

    Device& device_;
    std::array<Made, effect::max_resources> made_{};
    Buffer uploads_;
    VkDeviceSize slot_bytes_ = 0;
    Pipelines pipelines_;
    std::vector<Step> steps_;
};

} // namespace phasor::vulkan
