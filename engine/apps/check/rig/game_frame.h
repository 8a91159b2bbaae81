// A frame on the device as a game has it: colour and output in 16-bit floats.
#pragma once

#include "apps/check/rig/rig.h"
#include "apps/host/pipelines.h"

namespace phasor::check {

/// To sample and to store to.
host::Texture half_image(const host::Device& device, VkExtent2D extent);
/// Of an image of any float format.
io::Image read_back(const host::Device& device, const host::Texture& image);

/// Stores each pixel of `from` as a square of pixels in `to`, which is a half image of a whole multiple of its size.
host::ComputePass enlarging(const host::Device& device, const host::Texture& from, const host::Texture& to);

/// A depth buffer of four samples, one from each channel. The device must be able to draw, since only that can fill it.
host::Texture upload_samples(const host::Device& device, const io::Image& depths);

struct GameFrame {
    /// The shot is enlarged `scale` times.
    GameFrame(const host::Device& device, const io::Shot& shot, int scale = 1);

    VkExtent2D extent() const { return colour.extent(); }
    Frame frame(VkCommandBuffer commands, uint64_t number) const {
        return host::frame_for(commands, number, colour, depth, output);
    }

    host::Texture colour, depth, output;
};

} // namespace phasor::check
