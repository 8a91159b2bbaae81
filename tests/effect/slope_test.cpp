// Surfaces that run through many layers, against the views from all over a lens.
#include "support/gpu.h"
#include "support/shapes.h"

#include <complex>
#include <numbers>

namespace phasor::test::slope_tests {
namespace {

using namespace shapes;

/// A plain shape before a plain wall. Its radius changes from row to row.
struct Ramp {
    Shape shape;
    float level, top_radius, slope;
    float wall_level, wall_radius;

    io::Image rendered() const {
        const io::Plane radii = plane(size, size, [&](int x, int y) {
            return shape(float(x) + 0.5f, float(y) + 0.5f) ? top_radius + slope * (float(y) + 0.5f) : wall_radius;
        });
        return render(greys(cover_of(shape, 5), wall_level, level), radii, by_radius());
    }

    /// What a lens shows at a pixel.
    double traced(int x, int y) const {
        constexpr int rays = 1500;
        int hits = 0;
        for (int i = 0; i < rays; ++i) {
            const std::complex lens =
                std::polar(std::sqrt((i + 0.5) / rays), 2 * std::numbers::pi * std::numbers::phi * i);
            const double row = y + std::fmod(i * 0.754878, 1), column = x + std::fmod(i * 0.569840, 1);
            const double radius = (top_radius + slope * row) / (1 + slope * lens.imag());
            hits += shape(float(column - radius * lens.real()), float(row - radius * lens.imag()));
        }
        return std::lerp(wall_level, level, double(hits) / rays);
    }

    double error_at(const io::Image& result, int x, int y) const {
        return code_of(result.at(x, y)[1]) - code_of(traced(x, y));
    }
};

TEST(Slope, ARodThatLeavesTheFocusHasNoSeam) {
    const Ramp rod{[](float x, float) { return std::abs(x - 64) < 5; }, 0.03f, 4, -0.125f, 0.8f, 12};
    const io::Image result = rod.rendered();
    for (int y = 52; y < size - 16; ++y)
        for (int x = 48; x < 64; ++x)
            ASSERT_NEAR(rod.error_at(result, x, y + 1), rod.error_at(result, x, y), 8) << x << ", " << y;
}

// The ground's nearer layers end the sky's blur a little too soon, which docs/quality.md has among its limits.
TEST(Slope, ABrightSkySpreadsOverAGroundAtAGrazingAngle) {
    const Ramp ground{[](float, float y) { return y > 50.4f; }, 0.05f, 16 + 50.4f * 0.4f, -0.4f, 3, 16};
    const io::Image result = ground.rendered();
    for (int y = 24; y < 80; ++y)
        EXPECT_NEAR(ground.error_at(result, 64, y), 0, y >= 59 && y < 66 ? 24 : 8) << y;
}

} // namespace
} // namespace phasor::test::slope_tests
