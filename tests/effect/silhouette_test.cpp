// Frames as games make them: an edge pixel mixes two surfaces, and has one depth.
#include "reference/ray_tracer.h"
#include "support/gpu.h"
#include "support/shapes.h"

#include <numeric>

namespace phasor::test::silhouette_tests {
namespace {

using namespace shapes;

double largest_step(const io::Image& image) {
    float largest = 0;
    for (int y = 16; y < size - 16; ++y)
        for (int x = 1; x < size; ++x)
            largest = std::max(largest, std::abs(image.at(x, y)[1] - image.at(x - 1, y)[1]));
    return largest;
}

class Silhouette : public testing::TestWithParam<phasor_quality> {
protected:
    Dof dof = by_radius(GetParam());
};

INSTANTIATE_TEST_SUITE_P(, Silhouette, testing::Values(PHASOR_QUALITY_MEDIUM));
INSTANTIATE_TEST_SUITE_P(Slow, Silhouette, testing::Values(PHASOR_QUALITY_LOW, PHASOR_QUALITY_HIGH));

TEST_P(Silhouette, SmoothEdgeStaysSmoothUnlessUnmixingIsOff) {
    const Shape subject = [](float x, float y) { return x < 40 + y / 12; };
    const auto jaggedness = [&] {
        const io::Image result =
            render(greys(cover_of(subject, 8), 0.05f, 0.8f), radii_at_centres(subject, 16, 0), dof);
        double squares = 0;
        for (int y = 24; y < 104; ++y) {
            double edge = 0;
            for (int x = 0; x < size; ++x)
                edge += (result.at(x, y)[1] - 0.05) / 0.75;
            squares += std::pow(edge - (40 + (y + 0.5) / 12), 2);
        }
        return std::sqrt(squares / 80);
    };
    EXPECT_LT(jaggedness(), 0.06);
    dof.unmix_edges = VK_FALSE;
    EXPECT_GT(jaggedness(), 0.1);
}

Shape strands(float width, float slope, float apart) {
    return [=](float x, float y) { return std::abs(std::fmod(x + slope * y, apart) - apart / 2) < width / 2; };
}

TEST_P(Silhouette, HairStaysWholeWhereItsDepthHasGaps) {
    struct Hair {
        float width, slope, colour, ground;
    };
    for (const auto [width, slope, colour, ground] :
         {Hair{0.7f, 0.2f, 2, 0.04f}, {0.7f, 0.07f, 2, 0.04f}, {0.45f, 0.45f, 2, 0.04f}, {0.7f, 0.3f, 0.02f, 0.8f}}) {
        const io::Plane cover = cover_of(strands(width, slope, 16), 8);
        const io::Image frame = greys(cover, ground, colour);
        const io::Plane radii = radii_at_centres(strands(width, slope, 16), 16, 0);
        for (const io::Image& result :
             {render(frame, radii, dof), transposed(render(transposed(frame), transposed(radii), dof))}) {
            double spread = 0, whole = 0;
            for (int y = 0; y < size; ++y)
                for (int x = 0; x < size; ++x) {
                    spread += *cover.at(x, y) == 0 ? result.at(x, y)[1] - ground : 0;
                    whole += frame.at(x, y)[1] - ground;
                }
            EXPECT_LT(spread / whole, 0.05) << width << " px wide, at a slope of " << slope;
        }
    }
}

TEST_P(Silhouette, ALineOnTheGroundStaysBlurredBetweenTwoSharpPosts) {
    const Shape posts = [](float x, float) { return std::abs(std::abs(x - 64) - 6) < 3; };
    const io::Image frame =
        paint(size, size, [&](int x, int y) { return grey(y == 64 || posts(float(x) + 0.5f, 0) ? 0.8f : 0.05f); });
    EXPECT_LT(render(frame, radii_at_centres(posts, 16, 0), dof).at(64, 64)[1], 0.2);
}

TEST_P(Silhouette, WiresDoNotCrawlUnderJitter) {
    for (const float width : {1.2f, 2.4f}) {
        const Shape wires = strands(width, 0.15f, 32);
        const io::Image frame = greys(cover_of(wires, 8), 0.04f, 4);
        const auto sampled_at = [&](float across, float down) {
            return render(frame, radii_at_centres([&](float x, float y) { return wires(x + across, y + down); }, 12, 0),
                          dof);
        };
        const io::Image first = sampled_at(0.06f, -0.19f);
        EXPECT_LT(largest_change_of_code(first, sampled_at(-0.31f, -0.06f)), 8) << width;
        EXPECT_LT(largest_change_of_code(first, sampled_at(0.31f, -0.44f)), 8) << width;
    }
}

TEST_P(Silhouette, ARimLightThinnerThanAPixelStaysWhole) {
    const io::Plane body = cover_of(circle(64, 64, 40), 8), inner = cover_of(circle(64, 64, 39.4f), 8);
    const io::Image frame = paint(size, size, [&](int x, int y) {
        return grey(0.03f + (3 - 0.03f) * *body.at(x, y) - (3 - 0.1f) * *inner.at(x, y));
    });
    EXPECT_LT(largest_change_of_code(render(frame, radii_at_centres(circle(64, 64, 40), 20, 0), dof), frame), 8);
}

TEST_P(Silhouette, NearestDepthLeavesNoRingOfSharpBackground) {
    const io::Plane cover = cover_of(circle(64, 64, 30), 4);
    const io::Image stripes = paint(size, size, [](int, int y) { return grey(0.02f + 0.9f * float(y / 4 % 2)); });
    const io::Plane blurred = convolve_with_disc(stripes, 16);
    const io::Image result = render(
        paint(size, size, [&](int x, int y) { return grey(std::lerp(stripes.at(x, y)[1], 0.3f, *cover.at(x, y))); }),
        plane(size, size, [&](int x, int y) { return *cover.at(x, y) > 0 ? 0 : 16; }), dof);
    double error = 0;
    int count = 0;
    for (size_t i = 0; i < cover.values.size(); ++i)
        if (cover.values[i] > 0 && cover.values[i] < 1) {
            error += std::abs(result.values[4 * i + 1] - std::lerp(blurred.values[i], 0.3f, cover.values[i]));
            ++count;
        }
    EXPECT_LT(error / count, 0.08);
}

// Through a lens, the largest step in this and in the next is 0.04.
TEST_P(Silhouette, NearBranchHasNoGhostOutline) {
    const Shape branch = [](float x, float y) { return std::abs(x - 64 - (y - 64) / 5) < 7; };
    EXPECT_LT(largest_step(render(greys(cover_of(branch, 4), 0.8f, 0.02f), radii_at_centres(branch, 0, -12), dof)),
              0.1);
}

TEST_P(Silhouette, FilteredDepthLeavesNoSharpRing) {
    const io::Plane cover = cover_of(circle(64, 64, 30), 4);
    const io::Plane softened = plane(size, size, [](int x, int y) { // By a Gaussian of 1.5 px.
        return std::erfc((std::hypot(float(x) - 63.5f, float(y) - 63.5f) - 30) / (1.5f * std::sqrt(2.0f))) / 2;
    });
    dof.mode = PHASOR_MODE_LENS;
    dof.focus = 1;
    dof.infinity_radius = 64;
    for (const io::Plane* share : {&cover, &softened}) {
        const io::Plane depth =
            plane(size, size, [&](int x, int y) { return std::lerp(64.0f / 52, 64.0f / 76, *share->at(x, y)); });
        EXPECT_LT(largest_step(render(greys(cover, 0.05f, 0.8f), depth, dof)), 0.1);
    }
}

TEST_P(Silhouette, SharpLightHasNoHalo) {
    const Shape light = circle(64.2f, 63.7f, 2.2f);
    const io::Image colour = greys(cover_of(light, 8), 0.02f, 20);
    const io::Image result = render(colour, radii_at_centres(light, 18, 0), dof);
    EXPECT_NEAR(measure_spot(result, 0.02f, 64, 64, 4).energy / measure_spot(colour, 0.02f).energy, 1, 0.03);
}

TEST_P(Silhouette, BodyStaysOpaqueBehindANearArm) {
    const Shape arm = [](float x, float y) { return std::abs(y - 64) < 8 && x > 44; };
    for (const float body : {0.0f, 5.0f}) {
        const auto solid = [&](int x, int y) { return arm(float(x), float(y)) || std::hypot(x - 64, y - 64) < 60; };
        const io::Image result = render(
            paint(size, size, [&](int x, int y) { return solid(x, y) ? grey(0.5f) : Rgba{}; }),
            plane(size, size, [&](int x, int y) { return arm(float(x), float(y)) ? -10
                                                         : solid(x, y)           ? body
                                                                                 : 64; }),
            dof, PHASOR_FEATURE_ALPHA);
        float least = 1;
        for (int y = 0; y < size; ++y)
            for (int x = 0; x < size; ++x)
                least = std::min(least, std::hypot(x - 64, y - 64) < 42 ? result.at(x, y)[3] : 1);
        EXPECT_GT(least, 0.99) << body;
    }
}

TEST_P(Silhouette, DiscKeepsItsLevelAtTheFramesBorder) {
    for (const float radius : {20.0f, -20.0f})
        for (const int gap : {8, 3, 1, 0}) {
            const io::Image colour = paint(size, size, [&](int x, int y) {
                return grey(x >= gap && x < gap + 2 && (y == 47 || y == 48) ? 100 * float(M_PI) : 0);
            });
            EXPECT_NEAR(render(colour, io::Plane(size, size, radius), dof).at(gap + 6, 48)[1], 1, 0.1)
                << radius << ' ' << gap;
        }
}

TEST_P(Silhouette, SharpPixelsAwayFromOneComeOutBitForBit) {
    const io::Image colour = noise(size, size, 8);
    const io::Image result = render(colour, radii_at_centres(circle(64, 64, 40), 20, 0), dof);
    for (int y = 0; y < size; ++y)
        for (int x = 0; x < size; ++x)
            if (std::hypot(x - 63.5, y - 63.5) < 38.4) {
                ASSERT_TRUE(std::equal(result.at(x, y), result.at(x + 1, y), colour.at(x, y))) << x << ' ' << y;
            }
}

TEST_P(Silhouette, AutofocusIgnoresABladeOfGrassAndStrayPixels) {
    const io::Image colour = noise(size, size, 9);
    dof.mode = PHASOR_MODE_LENS;
    dof.focus = 8;
    dof.infinity_radius = 4;
    dof.autofocus = VK_TRUE;
    dof.autofocus_time = 0;
    for (int blade = 58; blade < 70; ++blade) {
        const io::Plane depth = plane(size, size, [&](int x, int y) {
            const bool stray = std::abs(x - 64) < 8 && std::abs(y - 64) < 8 && (x * 7 + y * 3) % 11 == 0;
            return x == blade || x == blade + 1 ? 1 : stray ? 1e10f : 8;
        });
        EXPECT_EQ(render(colour, depth, dof).at(3, 3)[1], colour.at(3, 3)[1]) << blade;
    }
}

TEST_P(Silhouette, AutofocusRestsOnADitheredFadeAndLeavesASubjectThatHasGone) {
    const io::Image colour = noise(size, size, 9);
    dof.mode = PHASOR_MODE_LENS;
    dof.focus = 1;
    dof.infinity_radius = 8;
    dof.autofocus = VK_TRUE;
    dof.autofocus_time = 0;
    std::mt19937 generator(1);
    const auto is_subject_sharp = [&](uint32_t percent) {
        const io::Plane depth =
            plane(size, size, [&](int x, int) { return x < 32 || generator() % 100 < percent ? 1 : 20; });
        return render(colour, depth, dof).at(3, 3)[1] == colour.at(3, 3)[1];
    };
    EXPECT_TRUE(is_subject_sharp(100));
    for (int frame = 0; frame < 12; ++frame)
        EXPECT_TRUE(is_subject_sharp(50)) << frame;
    EXPECT_FALSE(is_subject_sharp(10));
    for (int frame = 0; frame < 12; ++frame)
        EXPECT_FALSE(is_subject_sharp(50)) << frame;
    dof.autofocus_point[0] = 0.6f;
    EXPECT_TRUE(is_subject_sharp(68));
}

TEST_P(Silhouette, ATangleInHeavyBlurShowsNoSpeck) {
    for (uint32_t seed = 0; seed < 6; ++seed) {
        std::mt19937 generator(seed);
        const auto random = [&] { return float(generator() % 1000) / 1000; };
        io::Image colour = paint(size, size, [](int, int) { return grey(0.02f); });
        io::Plane radii(size, size, 0);
        for (int ring = 0; ring < 40; ++ring) {
            const std::array centre{random() * size, random() * size};
            const float radius = 5 + 10 * random(), phase = 6 * random();
            for (int y = 0; y < size; ++y)
                for (int x = 0; x < size; ++x) {
                    const float dx = float(x) - centre[0], dy = float(y) - centre[1];
                    if (const float across = std::hypot(dx, dy) - radius; std::abs(across) < 2) {
                        const float shade = 0.5f + 0.45f * std::sin(1.2f * across + phase + std::atan2(dy, dx));
                        std::ranges::copy(grey(shade), colour.at(x, y));
                        *radii.at(x, y) = -12 - 0.7f * float(ring);
                    }
                }
        }
        const io::Image result = render(colour, radii, dof);
        const auto code = [&](int x, int y) { return code_of(result.at(x, y)[1]); };
        double speck = 0;
        for (int y = 16; y < size - 16; ++y)
            for (int x = 16; x < size - 16; ++x)
                speck = std::max(speck,
                                 code(x, y) - (code(x - 2, y) + code(x + 2, y) + code(x, y - 2) + code(x, y + 2)) / 4);
        EXPECT_LT(speck, 5) << seed;
    }
}

TEST_P(Silhouette, SmallLampsInFocusLoseNoWholePixelUnderJitter) {
    const Shape lamps = [](float x, float y) {
        const float column = std::floor(x / 32), row = std::floor(y / 32);
        return circle(32 * column + 16 + 0.23f * row, 32 * row + 16 + 0.37f * column, 0.8f + 0.3f * column)(x, y);
    };
    const io::Image colour = greys(cover_of(lamps, 4), 0.03f, 20);
    for (const std::array<float, 2> jitter : {std::array{0.125f, 0.875f}, {0.875f, 0.625f}, {0.375f, 0.125f}}) {
        const io::Plane radii =
            plane(size, size, [&](int x, int y) { return lamps(float(x) + jitter[0], float(y) + jitter[1]) ? 0 : 12; });
        const io::Image result = render(colour, radii, dof);
        // A whole pixel of a lamp would add 0.044.
        for (int lamp = 0; lamp < 16; ++lamp)
            EXPECT_LT(result.at(32 * (lamp % 4) + 23, 32 * (lamp / 4) + 16)[1], 0.03 + 0.033) << lamp;
    }
}

TEST_P(Silhouette, TheLastSliverOfALampLeavesNoSparkOnASharpPost) {
    const Shape post = [](float x, float y) { return x > 60 + y / 9; };
    const io::Plane post_cover = cover_of(post, 4);
    for (int step = 0; step < 6; ++step) {
        const Shape lamp = circle(67.5f + 0.45f * float(step), 64, 3);
        const io::Plane seen = cover_of([&](float x, float y) { return lamp(x, y) && !post(x, y); }, 4);
        const io::Image colour = paint(size, size, [&](int x, int y) {
            return grey(std::lerp(0.05f, 0.02f, *post_cover.at(x, y)) + 200 * *seen.at(x, y));
        });
        const double disc = 200 * std::accumulate(seen.values.begin(), seen.values.end(), 0.0) / (3.1416 * 18 * 18);
        const io::Image result = render(colour, radii_at_centres(post, 18, 0), dof);
        float brightest = 0;
        for (int y = 0; y < size; ++y)
            for (int x = 0; x < size; ++x)
                brightest = std::max(brightest, result.at(x, y)[1]);
        EXPECT_LT(brightest, 0.06 + 2 * disc) << step;
    }
}

/// How an error in tone-mapped green lies over a camera move.
struct MoveErrors {
    /// Root mean squares: of the error, and of its change from one frame to the next.
    double error = 0, flicker = 0;
};

MoveErrors film(DepthFrom depth, Dof dof) {
    constexpr int frames = 6;
    static const std::vector<Scene> scenes = [] {
        std::vector<Scene> traced;
        while (traced.size() < frames)
            traced.push_back(trace_scene("silhouettes", {.frame = int(traced.size())}));
        return traced;
    }();
    const auto shown = [](float value) { return std::pow(value / (1.0 + value), 1 / 2.2); };
    dof.mode = PHASOR_MODE_LENS;
    dof.focus = scenes[0].focus;
    dof.infinity_radius = scenes[0].infinity_radius;
    MoveErrors sums;
    std::vector<double> last(scenes[0].shot.depth.values.size());
    for (size_t frame = 0; frame < frames; ++frame) {
        const io::Image result =
            render(scenes[frame].shot.colour, trace_depth("silhouettes", {depth, int(frame)}), dof);
        for (size_t i = 0; i < last.size(); ++i) {
            const double error = shown(result.values[4 * i + 1]) - shown(scenes[frame].truth.values[4 * i + 1]);
            sums.error += error * error;
            sums.flicker += frame > 0 ? std::pow(error - last[i], 2) : 0;
            last[i] = error;
        }
    }
    return {std::sqrt(sums.error / frames / double(last.size())),
            std::sqrt(sums.flicker / (frames - 1) / double(last.size()))};
}

TEST_P(Silhouette, EveryKindOfDepthGivesACleanAndSteadyMove) {
    Dof aliased = dof;
    aliased.unmix_edges = VK_FALSE;
    for (const DepthFrom depth : {DepthFrom::centre, DepthFrom::nearest_sample, DepthFrom::farthest_sample,
                                  DepthFrom::mean_of_samples, DepthFrom::jittered_point}) {
        const MoveErrors with = film(depth, dof);
        const MoveErrors without = film(depth, aliased);
        std::printf("depth %d: error %.4f, flicker %.4f; without unmixing %.4f, %.4f\n", int(depth), with.error,
                    with.flicker, without.error, without.flicker);
        EXPECT_LT(with.error, 0.01) << int(depth);
        // One step of an 8-bit picture.
        EXPECT_LT(with.flicker, 1.0 / 255) << int(depth);
    }
}

} // namespace
} // namespace phasor::test::silhouette_tests
