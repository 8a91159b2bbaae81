// What Phasor is measured against, on the same device.
#pragma once

#include "apps/host/measure.h"
#include "core/kernel/kernel.h"

namespace phasor::bench {

struct Baseline {
    host::Timing timing;
    io::Image picture;
};

/// One quadrant of the sampled 2-D kernel, as far out as Phasor's fast mode takes it.
io::Plane sample_quadrant(const kernel::Kernel& kernel, float radius);

/// Works on the images that the processor has loaded.
Baseline convolve_directly(const host::Device& device, const host::Processor& images, const io::Plane& quadrant,
                           int runs);

/// VkFFT on the three colour channels. Only the transforms and the product are timed: not the padding, the
/// unpacking or the kernel's own transform.
Baseline convolve_by_fft(const host::Device& device, const host::Processor& images, const io::Image& colour,
                         const io::Plane& quadrant, int runs);

host::Timing time_commands(const host::Device& device, const host::Processor& images, int runs,
                           const std::function<void(VkCommandBuffer)>& record);

} // namespace phasor::bench
