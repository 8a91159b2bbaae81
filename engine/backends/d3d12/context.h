// What a phasor_d3d12_context holds: pipelines that last as long as it does, and memory that a resize replaces.
#pragma once

#include "backends/d3d12/executor.h"

#include <optional>

struct phasor_d3d12_context {
public:
    explicit phasor_d3d12_context(const phasor_d3d12_config& config);
    static uint64_t memory_for(const phasor_d3d12_config& config);

    /// Changes nothing if it throws.
    void resize(phasor_extent max_extent);
    void record(const phasor_d3d12_frame& frame, const phasor_dof& dof);
    void record(const phasor_d3d12_frame& frame, const phasor_blur& blur);

private:
    /// Everything that depends on max_extent, and the count of the records that have used it.
    struct Sized {
        Sized(phasor_d3d12_context& context, phasor_extent max_extent, const Sized* before);
        phasor::d3d12::Memory memory;
        std::optional<phasor::d3d12::Executor> dof, blur;
        uint64_t frame_number = 0;
        uint32_t views_recorded = 0;
    };

    void record(phasor::d3d12::Executor& executor, const phasor_d3d12_frame& frame,
                const phasor::d3d12::CallersImages& images, const phasor_frame_plan& planned);

    /// Its max_extent is the first one's.
    phasor_d3d12_config config_;
    phasor::d3d12::Pipelines pipelines_{config_};
    std::unique_ptr<Sized> sized_;
};
