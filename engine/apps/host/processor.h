// Runs the library on images in memory.
#pragma once

#include "apps/host/resources.h"
#include "apps/host/timer.h"
#include "base/image/shot.h"

namespace phasor::host {

/// Throws the library's message unless `result` is PHASOR_OK.
void expect_ok(phasor_result result);
Context create_context(const phasor_config& config);

/// A configuration on this device, with everything else at its default.
/// The programs compile only the pipelines that they use.
Config config_for(const Device& device, VkExtent2D max_extent);

/// What a context needs to record these settings.
uint32_t features_for(const phasor_dof& dof, bool sheet = false);

/// A second sheet on the device.
struct SheetTextures {
    Texture colour, depth;

    void attach(phasor_frame& frame) const;
};

/// In 32-bit floats.
SheetTextures upload_sheet(const Device& device, const io::Sheet& sheet);

/// A record over the whole of these images.
Frame frame_for(VkCommandBuffer commands, uint64_t number, const Texture& colour, const Texture& depth,
                const Texture& output);

/// A context with 32-bit colour, depth and output images of one size.
class Processor {
public:
    /// It sets the output's format itself.
    Processor(const Device& device, const Config& config);
    Processor(const Device& device, VkExtent2D extent, uint32_t features, phasor_quality max_quality);

    /// Gives it new images, and keeps its pipelines.
    void resize(VkExtent2D extent);

    void load(const io::Image& colour) const;
    void load(const io::Plane& depth) const;
    /// Later runs have this sheet, or none.
    void load(const std::optional<io::Sheet>& sheet);
    void load(const io::Shot& shot);

    /// Takes phasor_dof or phasor_blur. Submits each part and waits for it.
    template <typename Settings>
    void run(const Settings& settings) {
        uint32_t part = 0;
        do {
            device_.run(
                [&](VkCommandBuffer commands) { expect_ok(context_.record(next_frame(commands, part), settings)); });
            if (on_part_done)
                on_part_done(part + 1, timer_.report().part_count);
        } while (++part < timer_.report().part_count);
    }
    /// Loads, runs and reads back. The result keeps how the colour's file held it.
    template <typename Settings>
    io::Image apply(io::Image colour, const Settings& settings) {
        load(colour);
        run(settings);
        result(colour);
        return colour;
    }
    /// Replaces the pixels of an image of the processor's size.
    void result(io::Image& into) const;

    const phasor_config& config() const { return config_; }
    VkDeviceSize memory_bytes() const;
    const Timer& timer() const { return timer_; }
    const Texture& colour() const { return colour_; }
    const Texture& depth() const { return depth_; }
    const Texture& output() const { return output_; }
    /// Of the last run; see phasor_frame::counters.
    std::span<const uint32_t, 4> counters() const {
        return std::span<const uint32_t, 4>(static_cast<const uint32_t*>(counters_.data()), 4);
    }

    /// The whole image, unless changed.
    VkRect2D viewport;
    /// These three are as in phasor_frame.
    VkRect2D depth_viewport{};
    std::array<float, 2> depth_jitter{};
    /// With more than one part, the timer has only the last.
    uint64_t fetches_per_part = 0;
    std::function<void(uint32_t done, uint32_t count)> on_part_done;

private:
    Frame next_frame(VkCommandBuffer commands, uint32_t part);

    const Device& device_;
    Config config_;
    Texture colour_, depth_, output_;
    std::unique_ptr<SheetTextures> sheet_;
    Buffer counters_;
    Timer timer_;
    Context context_;
    uint64_t frames_ = 0;
};

} // namespace phasor::host
