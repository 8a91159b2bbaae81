// One radius for the whole frame: a horizontal and a vertical complex pass for each channel, through RGBA32F images.
#pragma once

#include "effect/program.h"
#include "effect/recorder.h"
#include "kernel/channels.h"
#include "shared.h"

#include <array>

namespace phasor::effect {

class UniformBlur {
public:
    explicit UniformBlur(Device& device);
    /// The arguments have been checked.
    phasor_report record(const phasor_frame& frame, uint32_t slot, const phasor_blur& blur,
                         const kernel::Kernel& kernel);

private:
    /// The taps of the last record, and what they were made from.
    struct Taps {
        kernel::Kernel kernel;
        float radius = 0;
        bool exact = false;
        int reduction = 1;
        int channels = 0;
        int reach = 0;
        std::vector<gpu::vec4> values;
    };

    static Taps make_taps(const phasor_blur& blur, const kernel::Kernel& kernel);
    std::vector<Descriptor> descriptors(const phasor_frame& frame) const;

    Device& device_;
    Taps taps_;
    Image images_;
    Buffer tap_buffer_, uploads_;
    Program program_;
    /// The first of each pair reads or writes the library's images, the second the caller's.
    std::array<VkPipeline, 2> horizontal_{}, vertical_{}, down_{}, up_{};
};

} // namespace phasor::effect
