// The opening of a lens, by plain geometry. Lengths are in radii of the disc of equal area, with y downwards.
#pragma once

#include <cmath>
#include <initializer_list>
#include <numbers>

namespace phasor::reference {

struct Iris {
    /// Straight ones; 0 is round.
    unsigned blades = 0;
    /// Clockwise, in degrees.
    double rotation = 0;
    double cats_eye = 0;

    double corner_radius() const {
        const double angle = 2 * std::numbers::pi / blades;
        return blades == 0 ? 1 : std::sqrt(angle / std::sin(angle));
    }

    /// Whether (x, y) is open, as seen from a place in the picture that is given in half diagonals from its centre.
    bool passes(double x, double y, double place_x = 0, double place_y = 0) const {
        const double outer = corner_radius();
        for (const double side : {-outer * cats_eye / 2, outer * cats_eye / 2})
            if (std::hypot(x + side * place_x, y + side * place_y) > outer)
                return false;
        for (unsigned i = 0; i < blades; ++i) {
            const double from = (rotation / 180 + 2.0 * i / blades) * std::numbers::pi;
            const double to = from + 2 * std::numbers::pi / blades;
            const double edge_x = std::sin(to) - std::sin(from);
            const double edge_y = std::cos(from) - std::cos(to);
            if (edge_x * (y + outer * std::cos(from)) < edge_y * (x - outer * std::sin(from)))
                return false;
        }
        return true;
    }
};

} // namespace phasor::reference
