// A plan's images and buffers on the device, and the descriptor sets through which its steps see them.
#pragma once

#include "vulkan/pipelines.h"
#include "vulkan/uploads.h"

namespace phasor::vulkan {

/// The four counters of gpu::TRAFFIC.
constexpr VkDeviceSize traffic_bytes = 4 * sizeof(uint32_t);

class Resources {
public:
    struct Made {
        effect::Resource plan;
        Image image;
        Buffer buffer;
        /// For each copy of a texel buffer.
        std::vector<VkBufferView> texels;
    };

    struct Step {
        Pipeline pipeline;
        Touches touches;
        /// One for each slot if it uses the caller's images or a table, and otherwise one for all.
        std::vector<VkDescriptorSet> sets;
        /// Its descriptors of the caller's images.
        std::vector<effect::Use> callers;

        VkDescriptorSet set_for(uint32_t slot) const { return sets[slot % sets.size()]; }
    };

    /// A device that only measures gets no steps.
    Resources(Device& device, Pipelines& pipelines, const effect::Plan& plan);
    /// Takes over what lasts from frame to frame, from resources of the same effect that the device has finished with.
    void inherit_state(const Resources& before);

    const Made& operator[](size_t id) const { return made_[id]; }
    const Step& step(size_t index) const { return steps_[index]; }
    /// Rewrites a step's set for a slot, which the device has finished with.
    void point_at_callers_images(const Step& step, uint32_t slot, const phasor_frame& frame) const;

private:
    struct Descriptor {
        effect::Use use;
        VkDescriptorType type;
        bool written;
    };

    bool is_callers(int id) const;
    uint32_t copies_of(const effect::Resource& resource) const;
    void create(const effect::Resource& resource);
    std::vector<Descriptor> descriptors_of(const effect::Step& step) const;
    VkDescriptorPool create_pool(const effect::Plan& plan);
    void add_step(const effect::Step& planned, VkDescriptorPool pool);
    void write(VkDescriptorSet set, int binding, VkDescriptorType type, VkDescriptorImageInfo image,
               VkDescriptorBufferInfo buffer = {}, VkBufferView texels = VK_NULL_HANDLE) const;

    Device& device_;
    Pipelines& pipelines_;
    std::array<Made, effect::max_resources> made_{};
    std::vector<Step> steps_;
};

} // namespace phasor::vulkan
