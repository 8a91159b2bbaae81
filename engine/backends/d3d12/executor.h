// An effect with its memory on the device. It records the effect's frames into the caller's command lists.
#pragma once

#include "backends/d3d12/descriptors.h"
#include "backends/d3d12/pipelines.h"

#include <memory>

namespace phasor::d3d12 {

using Planner = std::unique_ptr<phasor_planner, decltype(&phasor_planner_destroy)>;

class Executor {
public:
    /// `before` is the one that it replaces, if any.
    Executor(const phasor_d3d12_config& config, Memory& memory, Pipelines& pipelines, Planner planner,
             const Executor* before);

    phasor_planner* planner() const { return planner_.get(); }
    /// Whatever can fail does so before the first command is recorded.
    phasor_report record(const phasor_d3d12_frame& target, const CallersImages& images, uint32_t slot,
                         const phasor_frame_plan& frame);

private:
    const phasor_plan& plan() const { return *phasor_planner_plan(planner()); }
    const phasor_shader& shader_of(const phasor_pass& pass) const {
        return plan().shaders[plan().steps[pass.step].shader];
    }
    void dispatch(ID3D12GraphicsCommandList* commands, const phasor_pass& pass, D3D12_GPU_DESCRIPTOR_HANDLE table);
    void copy_out(const phasor_d3d12_frame& target) const;

    const phasor_d3d12_config& config_;
    Pipelines& pipelines_;
    Planner planner_;
    Resources resources_;
    Descriptors descriptors_;
    ComPtr<ID3D12CommandSignature> listed_dispatch_;
};

} // namespace phasor::d3d12
