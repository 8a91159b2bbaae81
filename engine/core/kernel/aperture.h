// The shape that a point of light spreads into behind the focus. Lengths are in radii of the disc of equal area, with x
// to the right and y downwards.
#pragma once

#include "core/kernel/cut_profile.h"

#include <array>
#include <cmath>
#include <optional>

namespace phasor::kernel {

using Rgb = std::array<float, 3>;

/// A regular polygon with a corner pointing up, whose sides may bulge.
class Blades {
public:
    /// A count of zero is a circle. `curve` runs from 0, straight, to 1, round.
    Blades(unsigned count, double curve);

    /// How far towards the outline a point lies: 0 at the centre, and 1 on it.
    double distance(double x, double y) const;
    bool is_round() const { return straight_weight_ == 0; }
    /// Of the corners.
    double outer_radius() const { return 1 / (straight_weight_ * std::cos(angle_ / 2) + round_weight_); }
    /// Between two blades.
    double angle() const { return angle_; }
    double first_normal() const;
    /// The distance is this times a point's largest extent along a blade's normal, and the next times its length.
    double straight_weight() const { return straight_weight_; }
    double round_weight() const { return round_weight_; }

private:
    double angle_;
    double straight_weight_ = 0;
    double round_weight_ = 1;
    std::vector<std::array<double, 2>> normals_;
};

/// A picture of an aperture, such as a cut-out shape or a photographed disc.
struct AperturePicture {
    int width = 0;
    int height = 0;
    /// Linear, in rows from the top.
    std::vector<Rgb> pixels;
    bool operator==(const AperturePicture&) const = default;
};

/// Why the picture cannot be used; empty if it can.
std::string find_fault(const AperturePicture& picture);

/// Blades with a kernel's profile from their centre to their outline, or a picture that the blades cut.
class Aperture {
public:
    /// With no profile the level is 1 up to the outline.
    Aperture(const Blades& blades, const std::optional<CutProfile>& profile);
    /// Needs a picture without a fault. It is centred on its lit part, and sized by its outline at half of its level.
    Aperture(const Blades& blades, const AperturePicture& picture);

    Rgb operator()(double x, double y) const;
    double grey(double x, double y) const;
    /// Nothing lies beyond this.
    double support() const { return support_; }
    bool is_round() const { return blades_.is_round() && picture_.pixels.empty(); }
    /// The means of x², y² and x y.
    std::array<double, 3> second_moments() const;

private:
    Rgb sample_picture(double x, double y) const;

    Blades blades_;
    std::optional<CutProfile> profile_;
    AperturePicture picture_;
    /// Where the centre lies in the picture, and its pixels for each radius.
    double centre_x_ = 0, centre_y_ = 0, pixels_per_radius_ = 1;
    /// The blades' radius, which is that of the picture before they cut it.
    double blade_radius_ = 1;
    double support_;
};

} // namespace phasor::kernel
