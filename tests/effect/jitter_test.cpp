// Frames as TAA and upscalers leave them: the colour stands still, and the depth's samples move.
#include "support/gpu.h"
#include "support/shapes.h"

#include <numbers>

namespace phasor::test::jitter_tests {
namespace {

using namespace shapes;

class Jittered : public testing::TestWithParam<phasor_quality> {
protected:
    /// The most by which a pixel's code differs between two jitters.
    double flicker_of(const io::Image& colour, const Shape& shape, float outside, float inside) const {
        std::vector<io::Image> results;
        double largest = 0;
        for (const Jitter jitter : jitters) {
            results.push_back(render(colour, radii_at(jitter, shape, outside, inside), dof));
            for (const io::Image& earlier : results)
                largest = std::max(largest, largest_change_of_code(earlier, results.back()));
        }
        return largest;
    }

    Dof dof = by_radius(GetParam());
};

INSTANTIATE_TEST_SUITE_P(, Jittered, testing::Values(PHASOR_QUALITY_MEDIUM));
INSTANTIATE_TEST_SUITE_P(Slow, Jittered, testing::Values(PHASOR_QUALITY_LOW, PHASOR_QUALITY_HIGH));

/// A ball's cover through TAA's usual filter, which with the pixel's own width is a Gaussian of 0.67 px.
io::Plane filtered_ball(float radius) {
    return plane(size, size, [&](int x, int y) {
        return std::erfc((std::hypot(float(x) - 63.8f, float(y) - 63.1f) - radius) /
                         (0.67f * std::numbers::sqrt2_v<float>)) /
               2;
    });
}

TEST_P(Jittered, ANearOutlineStaysStillUnderAWideFilter) {
    EXPECT_LT(flicker_of(greys(filtered_ball(30), 0.6f, 0.04f), circle(64.3f, 63.6f, 30), 0, -12), 8);
}

TEST_P(Jittered, SmallLampsKeepOneRadius) {
    const Shape lamps = [](float x, float y) {
        return circle(31.6f, 32.3f, 1)(x, y) || circle(95.2f, 33.1f, 1.2f)(x, y) || circle(63.4f, 94.7f, 1.5f)(x, y);
    };
    for (const float radius : {11.0f, 15.0f, -9.0f})
        EXPECT_LT(flicker_of(greys(cover_of(lamps, 4), 0.05f, 40), lamps, 18, radius), 4) << radius;
}

TEST_P(Jittered, AnEvenedOutDitherShowsNoChequer) {
    const auto is_post = [](int x) { return std::abs(x - 64) < 30; };
    const io::Image colour = paint(size, size, [&](int x, int) { return grey(is_post(x) ? 0.32f : 0.6f); });
    for (const std::array<float, 2> radii : {std::array{-12.0f, 0.0f}, {0.0f, 14.0f}, {-12.0f, 14.0f}}) {
        const io::Image result = render(
            colour, plane(size, size, [&](int x, int y) { return is_post(x) && is_kept(x, y) ? radii[0] : radii[1]; }),
            dof);
        const io::Image a_row_on =
            paint(size, size, [&](int x, int y) { return grey(result.at(x, std::max(y - 1, 0))[1]); });
        EXPECT_LT(largest_change_of_code(result, a_row_on), 6) << radii[0] << " before " << radii[1];
    }
}

// The depth has a corner of its image, and the rest would be a foreground if it were read.
TEST_P(Jittered, ASharpBallComesThroughAnUpscalersDepth) {
    const Shape ball = circle(64.3f, 63.6f, 38);
    const io::Image colour = greys(cover_of(ball, 4), 0.04f, 0.6f);
    host::Processor processor(device(), rig().config({size, size}));
    dof.quality = std::min(dof.quality, PHASOR_QUALITY_MEDIUM);
    for (const int side : {size / 2, 85}) {
        const float scale = float(size) / float(side);
        double told = 0, untold = 0;
        for (const Jitter jitter : {Jitter{0.45f, -0.4f}, Jitter{-0.47f, 0.3f}}) {
            processor.depth_viewport = {{5, 9}, {uint32_t(side), uint32_t(side)}};
            processor.load(plane(size, size, [&](int x, int y) {
                if (x < 5 || y < 9 || x >= 5 + side || y >= 9 + side)
                    return -30;
                return ball((float(x - 5) + 0.5f - jitter[0]) * scale, (float(y - 9) + 0.5f - jitter[1]) * scale) ? 0
                                                                                                                  : 16;
            }));
            processor.depth_jitter = jitter;
            told = std::max(told, largest_change_of_code(processor.apply(colour, dof), colour));
            processor.depth_jitter = {-jitter[0], -jitter[1]};
            untold = std::max(untold, largest_change_of_code(processor.apply(colour, dof), colour));
        }
        EXPECT_LT(told, 12) << side;
        EXPECT_GT(untold, 2 * told) << side;
    }
}

TEST_P(Jittered, AViewportOrAJitterOutOfRangeIsRefused) {
    host::Processor processor(device(), rig().config({16, 16}));
    const auto refusal = [&](VkRect2D viewport, Jitter jitter) {
        processor.depth_viewport = viewport;
        processor.depth_jitter = jitter;
        return [&] { processor.run(by_radius()); };
    };
    const auto naming = [](const char* words) {
        return testing::ThrowsMessage<std::exception>(testing::HasSubstr(words));
    };
    EXPECT_THAT(refusal({{}, {17, 8}}, {}), naming("depth_viewport is larger"));
    EXPECT_THAT(refusal({{}, {8, 0}}, {}), naming("depth_viewport has one side of zero"));
    EXPECT_THAT(refusal({{-1, 0}, {8, 8}}, {}), naming("depth_viewport.offset.x"));
    EXPECT_THAT(refusal({}, {0, NAN}), naming("depth_jitter"));
}

/// Shaded balls, rods, wires and lamps, all well out of focus, and one sharp post, before a blurred, mottled wall.
class Clutter {
public:
    explicit Clutter(uint32_t seed) : wall_(mottle(size, 1.5f, seed)) {
        std::mt19937 generator(seed);
        const auto between = [&](float low, float high) {
            return std::lerp(low, high, float(generator() >> 8) / (1 << 24));
        };
        for (int i = 0; i < 40; ++i) {
            const bool is_lamp = i % 5 == 0, is_long = !is_lamp && i % 2 == 0;
            const float radius = i < 20 ? 17 - 0.4f * float(i) : -8 - 0.5f * float(i - 20), turn = between(0, 3.14f);
            things_.push_back({between(8, 120), between(8, 120), std::cos(turn), std::sin(turn),
                               is_long ? between(8, 40) : 0, is_lamp ? between(1, 2.5f) : between(0.7f, 4),
                               is_lamp ? between(5, 30) : between(0.02f, 0.8f), radius});
            if (i == 19)
                things_.push_back({between(30, 100), 64, 0.1f, 0.995f, size, 5, 0.1f, 0});
        }
    }

    /// The grey and the radius at a point.
    std::array<float, 2> at(float x, float y) const {
        for (size_t i = things_.size(); i-- > 0;) {
            const Thing& thing = things_[i];
            const float along =
                std::clamp((x - thing.x) * thing.cosine + (y - thing.y) * thing.sine, -thing.length, thing.length);
            const float across = std::hypot(x - thing.x - along * thing.cosine, y - thing.y - along * thing.sine);
            if (across < thing.width)
                return {thing.grey * (1 - 0.4f * across / thing.width), thing.radius};
        }
        return {0.15f * std::exp(0.4f * *wall_.at(int(x), int(y))), 20};
    }

    io::Image colour(int samples) const {
        return paint(size, size, [&](int x, int y) {
            float sum = 0;
            for (int v = 0; v < samples; ++v)
                for (int u = 0; u < samples; ++u)
                    sum += at(float(x) + (float(u) + 0.5f) / float(samples),
                              float(y) + (float(v) + 0.5f) / float(samples))[0];
            return grey(sum / float(samples * samples));
        });
    }

    io::Plane radii(Jitter jitter) const {
        return plane(size, size, [&](int x, int y) { return at(float(x) + jitter[0], float(y) + jitter[1])[1]; });
    }

private:
    struct Thing {
        float x, y, cosine, sine, length, width, grey, radius;
    };
    io::Plane wall_;
    std::vector<Thing> things_; // From the back.
};

/// Calls `visit` for the pixels that have nothing sharp within 4 px.
void for_blurred_pixels(const io::Plane& radii, const std::function<void(int, int)>& visit) {
    constexpr int reach = 4;
    for (int y = reach; y < size - reach; ++y)
        for (int x = reach; x < size - reach; ++x) {
            bool is_blurred = true;
            for (int v = y - reach; v <= y + reach; ++v)
                for (int u = x - reach; u <= x + reach; ++u)
                    is_blurred = is_blurred && *radii.at(u, v) != 0;
            if (is_blurred)
                visit(x, y);
        }
}

/// The most by which a pixel's code stands above all of the eight that lie 2 px from it. A dark one may be a cut.
double sharpest_speck(const io::Image& image, const io::Plane& radii) {
    double sharpest = 0;
    for_blurred_pixels(radii, [&](int x, int y) {
        double most = 0;
        for (const int v : {-2, 0, 2})
            for (const int u : {-2, 0, 2})
                if (u != 0 || v != 0)
                    most = std::max(most, code_of(image.at(x + u, y + v)[1]));
        sharpest = std::max(sharpest, code_of(image.at(x, y)[1]) - most);
    });
    return sharpest;
}

TEST_P(Jittered, ClutterShowsNothingSharpAndStaysStill) {
    double squares = 0, unseparated_squares = 0, count = 0;
    Dof unseparated = dof;
    unseparated.unmix_edges = VK_FALSE;
    for (uint32_t seed = 1; seed <= 6; ++seed) {
        const Clutter scene(seed);
        const io::Plane centres = scene.radii({0.5f, 0.5f}), first = scene.radii(jitters[0]),
                        second = scene.radii(jitters[1]);
        const io::Image smooth = scene.colour(4);
        const std::array results{render(smooth, first, dof), render(smooth, second, dof),
                                 render(scene.colour(1), centres, dof)};
        for (const io::Image& result : results)
            EXPECT_LT(sharpest_speck(result, centres), 16) << seed;
        const std::array plain{render(smooth, first, unseparated), render(smooth, second, unseparated)};
        for_blurred_pixels(centres, [&](int x, int y) {
            squares += std::pow(code_of(results[0].at(x, y)[1]) - code_of(results[1].at(x, y)[1]), 2);
            unseparated_squares += std::pow(code_of(plain[0].at(x, y)[1]) - code_of(plain[1].at(x, y)[1]), 2);
            ++count;
        });
    }
    std::printf("flicker %.2f codes, and %.2f unseparated\n", std::sqrt(squares / count),
                std::sqrt(unseparated_squares / count));
    EXPECT_LT(std::sqrt(squares / count), 2);
    EXPECT_LT(squares, unseparated_squares / 2);
}

} // namespace
} // namespace phasor::test::jitter_tests
