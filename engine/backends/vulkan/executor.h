// An effect with its memory on the device. It records the effect's frames into the caller's command buffers.
#pragma once

#include "backends/vulkan/barriers.h"
#include "backends/vulkan/resources.h"

#include <memory>

namespace phasor::vulkan {

class Executor {
public:
    /// Takes the planner over.
    Executor(Device& device, Pipelines& pipelines, phasor_planner* planner)
        : planner_(planner, phasor_planner_destroy), device_(device), pipelines_(pipelines),
          resources_(device, pipelines, planner), uploads_(device, *phasor_planner_plan(planner)) {}

    phasor_planner* planner() const { return planner_.get(); }
    void inherit_state(const Executor& before) { resources_.inherit_state(before.resources_); }
    /// Whatever can fail does so before the first command is recorded.
    phasor_report record(const phasor_frame& target, uint32_t slot, const phasor_frame_plan& frame);

private:
    Barrier translate(const phasor_barrier* planned, size_t count) const;
    /// The one before the uploads, and then one for each pass. Those that are not needed have no stages.
    std::vector<Barrier> barriers_for(const phasor_frame_plan& frame, std::span<const Uploads::Copy> copies) const;
    void dispatch(VkCommandBuffer commands, uint32_t slot, const phasor_pass& pass) const;
    void copy_counters(const phasor_frame& target) const;

    std::unique_ptr<phasor_planner, decltype(&phasor_planner_destroy)> planner_;
    Device& device_;
    Pipelines& pipelines_;
    Resources resources_;
    Uploads uploads_;
};

} // namespace phasor::vulkan
