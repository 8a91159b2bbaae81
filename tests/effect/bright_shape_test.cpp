// Lamps, windows and skies: bright things that are larger than a point.
#include "support/gpu.h"

namespace phasor::test::bright_shape_tests {
namespace {

constexpr int size = 192;
constexpr float ground = 0.05f;

using Mask = std::function<bool(int, int)>;

io::Image greys(const Mask& mask, float outside, float inside) {
    return paint(size, size, [&](int x, int y) { return grey(mask(x, y) ? inside : outside); });
}

Mask lamp(float radius) {
    return [=](int x, int y) { return std::hypot(float(x) - 96.2f, float(y) - 94.9f) <= radius; };
}

/// The farthest that a pixel on one side of `found`'s outline lies from that side of `wanted`'s, up to 4.
double outline_error(const Mask& found, const Mask& wanted) {
    constexpr int reach = 4;
    double worst = 0;
    for (int y = reach; y < size - reach; ++y)
        for (int x = reach; x < size - reach; ++x) {
            if (found(x, y) == wanted(x, y))
                continue;
            double nearest = reach;
            for (int v = -reach; v <= reach; ++v)
                for (int u = -reach; u <= reach; ++u)
                    if (wanted(x + u, y + v) == found(x, y))
                        nearest = std::min(nearest, std::hypot(u, v));
            worst = std::max(worst, nearest);
        }
    return worst;
}

class BrightShape : public testing::TestWithParam<phasor_quality> {
protected:
    io::Image run(const io::Image& colour, float radius) const {
        return render(colour, io::Plane(size, size, radius), dof);
    }

    Dof dof = by_radius(GetParam());
};

INSTANTIATE_TEST_SUITE_P(, BrightShape, testing::Values(PHASOR_QUALITY_MEDIUM));
INSTANTIATE_TEST_SUITE_P(Slow, BrightShape, testing::Values(PHASOR_QUALITY_HIGH));

TEST_P(BrightShape, OutlineLiesWithinTwoPixelsOfTheLenses) {
    const std::array<Mask, 4> shapes{lamp(0.5f), lamp(6.5f),
                                     [](int x, int y) { return std::abs(x - 96) < 40 && std::abs(y - 96) < 30; },
                                     [](int x, int y) { return 10 * x + 3 * y < 1200; }};
    for (size_t shape = 0; shape < shapes.size(); ++shape)
        for (const float radius : {9.0f, 24.0f, -42.0f}) {
            const io::Plane share = convolve_with_disc(greys(shapes[shape], 0, 1), std::abs(radius));
            for (const float contrast : {1e3f, 1e5f}) {
                const io::Image result = run(greys(shapes[shape], ground, ground * contrast), radius);
                EXPECT_LE(outline_error([&](int x, int y) { return result.at(x, y)[1] > 2 * ground; },
                                        [&](int x, int y) { return *share.at(x, y) * (contrast - 1) > 1; }),
                          2)
                    << "shape " << shape << ", radius " << radius << ", contrast " << contrast;
            }
        }
}

// The error against the lens changes little from one size to the next, as cells are taken and clustered.
TEST_P(BrightShape, NothingPopsAsALampGrows) {
    constexpr float radius = 21;
    io::Image last;
    for (float grown = 3; grown < 40; grown *= 1.25f) {
        const io::Image colour = greys(lamp(grown), ground, 30);
        const io::Plane lens = convolve_with_disc(colour, radius);
        const io::Image result = run(colour, radius);
        const io::Image error = paint(size, size, [&](int x, int y) {
            return grey(float(code_of(result.at(x, y)[1]) - code_of(*lens.at(x, y))));
        });
        if (last.width > 0) {
            EXPECT_LT(mean_difference(error, last), 0.5) << grown;
            EXPECT_LT(largest_difference(error, last), 24) << grown;
        }
        last = error;
    }
}

TEST_P(BrightShape, AnEvenGlareHasNoSeamsBesideWhatIsInFocus) {
    const io::Image glare(size, size, 40);
    const io::Plane radii = plane(size, size, [](int x, int y) {
        return (x / 20 + y / 27) % 3 == 0 ? 0.0f : x < 90 ? 14.0f : -25.0f;
    });
    EXPECT_LT(largest_difference(render(glare, radii, dof), glare), 0.005 * 40);
}

TEST_P(BrightShape, AWeakPrimaryOfASaturatedLampStaysLevel) {
    const io::Image result = run(paint(size, size,
                                       [](int x, int y) {
                                           return Rgba{lamp(30)(x, y) ? 200 : 0.1f, 0.1f, 0.1f, 1};
                                       }),
                                 12);
    const io::Image green = paint(size, size, [&](int x, int y) { return grey(result.at(x, y)[1]); });
    EXPECT_LT(largest_difference(green, io::Image(size, size, 0.1f)), 0.01);
}

TEST_P(BrightShape, AFlareAddsToTheSunAtTheEndOfTheRange) {
    constexpr int side = 64;
    constexpr float level = 2.4e5f;
    const io::Image sun = paint(side, side, [](int, int) { return grey(level); });
    const io::Image flare = paint(side, side, [](int, int) { return Rgba{level, level, level, 0}; });
    for (const float radius : {6.0f, 8.0f, 10.0f}) {
        io::Shot shot{sun, io::Plane(side, side, radius)};
        shot.sheet = io::Sheet{flare, io::Plane(side, side, radius - 0.06f)};
        EXPECT_LT(largest_difference(render(shot, dof), io::Image(side, side, 2 * level)), 0.1 * level) << radius;
    }
}

TEST_P(BrightShape, TwinGlintsKeepTheirDiscsAsThePicturePans) {
    for (const auto& [across, down] : {std::pair{3, 1}, {0, 2}, {-2, 3}}) {
        const auto panned = [&, across = across, down = down](int shift) {
            io::Image colour(size, size, ground);
            std::ranges::copy(Rgba{600, 500, 100, 1}, colour.at(92 + shift, 96 + shift));
            std::ranges::copy(Rgba{50, 200, 300, 1}, colour.at(92 + shift + across, 96 + shift + down));
            const io::Image result = run(colour, 10);
            return paint(64, 64, [&](int x, int y) {
                const float* light = result.at(64 + x + shift, 64 + y + shift);
                return Rgba{float(code_of(light[0])), float(code_of(light[1])), float(code_of(light[2])), 1};
            });
        };
        const io::Image first = panned(0);
        for (int shift = 1; shift < 4; ++shift)
            EXPECT_LT(largest_difference(panned(shift), first), 4) << across << ", " << down << " by " << shift;
    }
}

// What is left is the skirt that resampling and the guide give to each gap; see the limits in docs/quality.md.
TEST_P(BrightShape, NearLeavesMakeNoDarkClumpsInABrightSky) {
    const io::Plane blobs = mottle(size, 3, 5);
    const Mask leaves = [&](int x, int y) { return *blobs.at(x, y) > -0.2f; };
    const io::Image colour = greys(leaves, 8, ground);
    for (const float radius : {9.0f, 10.0f, 12.0f}) {
        const io::Plane lens = convolve_with_disc(colour, radius);
        const io::Image result =
            render(colour, plane(size, size, [&](int x, int y) { return leaves(x, y) ? -radius : 20; }), dof);
        std::vector<double> errors;
        for (int y = 20; y < size - 20; ++y)
            for (int x = 20; x < size - 20; ++x)
                errors.push_back(code_of(result.at(x, y)[1]) - code_of(*lens.at(x, y)));
        std::ranges::sort(errors);
        const size_t thousandth = errors.size() / 1000;
        std::printf("radius %.0f: from %.1f to %.1f codes\n", radius, errors[thousandth],
                    errors.end()[-ptrdiff_t(thousandth)]);
        EXPECT_GT(errors[thousandth], -32) << radius;
        EXPECT_LT(errors.end()[-ptrdiff_t(thousandth)], 64) << radius;
    }
}

} // namespace
} // namespace phasor::test::bright_shape_tests
