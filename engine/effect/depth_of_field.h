// The layered depth of field of docs/pipeline.md.
#pragma once

#include "effect/program.h"
#include "effect/recorder.h"
#include "effect/tap_image.h"

namespace phasor::effect {

class DepthOfField {
public:
    explicit DepthOfField(Device& device);
    /// The arguments have been checked.
    phasor_report record(const phasor_frame& frame, uint32_t slot, const phasor_dof& dof, const kernel::Kernel& kernel);

private:
    /// A quality level, with the taps that it was last used with.
    struct Level {
        LayerPlan plan;
        kernel::Kernel kernel;
        /// How far the kernel's support passes kernel::layer_support; 1 or more.
        float excess = 1;
        std::array<float, 2> scale{};
        TapImage taps;
    };

    void compile_pipelines();
    std::vector<Descriptor> descriptors(const phasor_frame& frame, uint32_t slot) const;
    void upload(const phasor_frame& frame, uint32_t slot, const Level& level, const gpu::Uniforms& uniforms) const;
    void run_list(Recorder& recorder, const char* name, VkPipeline pipeline, int list, int word = 0) const;

    Device& device_;
    std::vector<Level> levels_;
    uint32_t slices_ = 0;
    VkDeviceSize slot_bytes_ = 0;
    Image atlas_, radii_, taps_;
    Buffer work_, uploads_, autofocus_state_;
    Program program_;
    struct {
        VkPipeline autofocus, classify, mark, list, split, reduce, backdrop, fill, horizontal, vertical, debug;
        /// By variant.
        std::array<VkPipeline, size_t{2} * gpu::COMPOSE_KINDS> compose;
    } passes_{};
};

} // namespace phasor::effect
