// What a file's numbers mean as light. A picture only holds one; files/colour implements it, through Little CMS.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace phasor::io {

inline float from_srgb(float v) {
    return v <= 0.04045f ? v / 12.92f : std::pow((v + 0.055f) / 1.055f, 2.4f);
}

inline float to_srgb(float v) {
    return v <= 0.0031308f ? v * 12.92f : 1.055f * std::pow(v, 1 / 2.4f) - 0.055f;
}

/// CIE x and y of red, green, blue and white.
using Chromaticities = std::array<float, 8>;
constexpr Chromaticities srgb_primaries{0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 0.3127f, 0.329f};

/// Primaries and transfer curves. Whatever makes one throws std::runtime_error if it is given nonsense.
class ColourSpace {
public:
    /// That of a file which states none: sRGB, and for floats linear sRGB.
    ColourSpace() = default;
    /// `curve` takes stored values, from 0 to 1, to light.
    ColourSpace(const Chromaticities& primaries, const std::function<float(float)>& curve);
    static ColourSpace linear(const Chromaticities& primaries);
    static ColourSpace adobe_rgb();
    /// An ICC profile for RGB or grey.
    static ColourSpace from_profile(std::string bytes);
    /// Numbers of ITU-T H.273, as HEIF and PNG use them.
    static ColourSpace from_code_points(int primaries, int transfer);

    /// Each undoes the other, to well within a step of 16 bits.
    float decode(size_t channel, float stored) const;
    float encode(size_t channel, float light) const;

    bool is_stated() const { return curves_ != nullptr; }
    bool is_linear() const;
    /// Whether the curve goes past white, as PQ and HLG do. No profile describes that.
    bool has_headroom() const { return decode(0, 1) > 1.01f; }
    /// A profile that consists of tables has none.
    bool has_primaries() const { return !tabulated_; }
    const Chromaticities& primaries() const { return primaries_; }
    /// Whether its channels are CIE X, Y and Z, as OpenEXR marks them.
    bool is_xyz() const;
    bool shares_primaries(const ColourSpace& other) const;

    /// The ICC profile that it came from, or else one that is made for it.
    std::string profile(bool grey) const;
    /// Takes linear, premultiplied RGBA to other primaries, with white kept white. The white of XYZ is D65.
    void convert(std::span<float> pixels, const Chromaticities& to) const;

private:
    /// Light at evenly spaced stored values. It always rises.
    using Curve = std::vector<float>;
    const Curve& curve(size_t channel) const;
    void tabulate(const std::function<float(size_t channel, float stored)>& light);

    Chromaticities primaries_ = srgb_primaries;
    std::shared_ptr<const std::array<Curve, 3>> curves_;
    std::string profile_;
    bool grey_ = false;
    bool tabulated_ = false;
};

} // namespace phasor::io
