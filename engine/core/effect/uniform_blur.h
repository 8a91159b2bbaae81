// One radius for the whole frame: the complex passes, on a reduced image when the radius is large.
#pragma once

#include "core/effect/complex_passes.h"
#include "core/effect/direct_taps.h"

#include <optional>

namespace phasor::effect {

class UniformBlur {
public:
    static constexpr phasor_feature feature = PHASOR_FEATURE_BLUR;
    explicit UniformBlur(const phasor_setup& setup);

    std::vector<Resource> resources() const;
    std::vector<PassList> specimens() const;
    /// The arguments have been checked.
    PassList frame(const phasor_target& target, const phasor_blur& blur, const std::optional<kernel::Kernel>& named);

private:
    /// All that decides which passes a frame has.
    struct Course {
        int reduction = 1;
        /// One 2-D pass takes the place of the channels, if the kernel is small enough.
        bool is_direct = false;
        /// That pass then works on an image of full width and half the height.
        bool halves_height = false;
        ChannelSet channels;
    };

    /// The taps of the last frame, and what they were made from.
    struct Taps {
        Coefficients coefficients;
        kernel::Kernel kernel;
        float radius = 0;
        float pixel_aspect = 1;
        bool exact = false;
        Course course;
        gpu::DirectTaps direct{};
    };

    static Taps make_taps(const phasor_blur& blur, const kernel::Kernel& kernel);
    PassList passes_for(const Course& course, const phasor_target& target) const;

    phasor_setup setup_;
    Taps taps_;
    gpu::Region region_{};
};

} // namespace phasor::effect
