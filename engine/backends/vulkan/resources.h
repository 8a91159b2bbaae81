// A plan's images and buffers on the device, and the descriptor sets through which its steps see them.
#pragma once

#include "backends/vulkan/pipelines.h"
#include "backends/vulkan/uploads.h"

namespace phasor::vulkan {

class Resources {
public:
    struct Made {
        phasor_resource plan{};
        Image image;
        Buffer buffer;
        VkSampler sampler = VK_NULL_HANDLE;
    };

    struct Descriptor {
        int resource;
        phasor_binding binding;
    };

    struct Step {
        const phasor_shader* shader;
        const Pipeline* pipeline;
        bool writes_state = false;
        /// One for each slot if it uses the caller's images or a table, and otherwise one for all.
        std::vector<VkDescriptorSet> sets;
        /// Its descriptors of the caller's images.
        std::vector<Descriptor> callers;

        VkDescriptorSet set_for(uint32_t slot) const { return sets[slot % sets.size()]; }
    };

    /// A device that only measures gets no steps.
    Resources(Device& device, Pipelines& pipelines, phasor_planner* planner);
    /// Takes over what lasts from frame to frame, from resources of the same effect that the device has finished with.
    void inherit_state(const Resources& before);

    const Made& operator[](size_t id) const { return made_[id]; }
    const Step& step(size_t index) const { return steps_[index]; }
    /// Rewrites a step's set for a slot, which the device has finished with.
    void point_at_callers_images(const Step& step, uint32_t slot, const phasor_frame& frame) const;

private:
    bool is_callers(int id) const {
        return id < PHASOR_BUFFER_COUNTERS && made_[size_t(id)].image.image == VK_NULL_HANDLE;
    }
    uint32_t copies_of(const phasor_resource& resource) const;
    void create(const phasor_resource& resource);
    void give_images_memory(phasor_planner* planner);
    VkDescriptorPool create_pool();
    void describe(Step& step, const int32_t* resources, VkDescriptorPool pool);
    void write(VkDescriptorSet set, const phasor_binding& binding, VkDescriptorImageInfo image,
               VkDescriptorBufferInfo buffer = {}) const;

    Device& device_;
    std::array<Made, PHASOR_MAX_RESOURCES> made_{};
    std::vector<Step> steps_;
};

} // namespace phasor::vulkan
