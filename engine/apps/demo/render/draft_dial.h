// Chooses how coarse a draft in exact mode is, so that it follows a control at once on whatever device this is.
#pragma once

#include <cstddef>
#include <cstdint>

namespace phasor::demo {

/// The value of phasor_dof::exact_texels at which exact mode is meant to run in real time.
constexpr uint32_t real_time_texels = 8;

/// Between two values of phasor_dof::exact_texels, of which zero is the finest.
constexpr bool is_coarser(uint32_t texels, uint32_t than) {
    return texels != 0 && (than == 0 || texels < than);
}

class DraftDial {
public:
    explicit DraftDial(bool is_software);

    /// The finest dial that is likely to take no longer than a draft may, and that is no finer than `setting`.
    uint32_t choose(size_t components, uint32_t setting) const;
    /// Notes how long a picture took.
    void learn(size_t components, uint32_t texels, double seconds);

private:
    double allowed_seconds_, seconds_per_work_;
};

/// The dial that follows a draft's, on the way to `setting`.
constexpr uint32_t refined(uint32_t texels, uint32_t setting) {
    return is_coarser(texels, real_time_texels) && is_coarser(real_time_texels, setting) ? real_time_texels : setting;
}

} // namespace phasor::demo
