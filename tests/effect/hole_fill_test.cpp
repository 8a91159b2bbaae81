// The guess at what a foreground hides must show neither the foreground's shape nor the search's directions.
#include "support/gpu.h"

namespace phasor::test::hole_fill_tests {
namespace {

class HoleFill : public testing::TestWithParam<phasor_quality> {
protected:
    Dof dof = by_radius(GetParam());
};

INSTANTIATE_TEST_SUITE_P(, HoleFill, testing::Values(PHASOR_QUALITY_MEDIUM));
INSTANTIATE_TEST_SUITE_P(Slow, HoleFill, testing::Values(PHASOR_QUALITY_HIGH));

TEST_P(HoleFill, AFenceLeavesLittleImprintOnASharpPattern) {
    constexpr int size = 128;
    constexpr float wire = 0.02f, radius = 20;
    const io::Plane blobs = mottle(size, 2.5f, 2);
    const auto wall = [&](int x, int y) { return 0.4f + 0.3f * std::tanh(3 * *blobs.at(x, y)); };
    const auto fence = [](int x, int y) { return (x + y) % 24 < 3 || (x - y + 24 * size) % 24 < 3; };
    const io::Plane cover =
        convolve_with_disc(paint(size, size, [&](int x, int y) { return grey(fence(x, y) ? 1 : 0); }), radius);
    const auto imprint = [&] {
        const io::Image result =
            render(paint(size, size, [&](int x, int y) { return grey(fence(x, y) ? wire : wall(x, y)); }),
                   plane(size, size, [&](int x, int y) { return fence(x, y) ? -radius : 0; }), dof);
        double squares = 0, count = 0;
        for (int y = 20; y < size - 20; ++y)
            for (int x = 20; x < size - 20; ++x)
                if (fence(x, y)) {
                    const double lens = std::lerp(wall(x, y), wire, *cover.at(x, y));
                    squares += std::pow(code_of(result.at(x, y)[1]) - code_of(lens), 2);
                    ++count;
                }
        std::printf("%.1f codes\n", std::sqrt(squares / count));
        return std::sqrt(squares / count);
    };
    // This frame is aliased, and separating takes some of the pattern's dark pixels for part of a wire.
    EXPECT_LT(imprint(), 15.5);
    dof.unmix_edges = VK_FALSE;
    EXPECT_LT(imprint(), 10);
}

TEST_P(HoleFill, ASlopeHidesNoneOfItself) {
    constexpr int size = 192;
    const auto radius_in = [](int y) { return 8 - 32 * float(y) / (size - 1); };
    const io::Image result =
        render(paint(size, size, [](int x, int) { return grey(x >= 92 && x < 100 ? 1.52f : 0.02f); }),
               plane(size, size, [&](int, int y) { return radius_in(y); }), dof);
    // On this slope a row's disc reaches rows whose own radius is a sixth smaller.
    for (int y = 50; y < 120; ++y)
        for (int x = 104 - int(1.2f * radius_in(y)); x < size; ++x)
            ASSERT_LT(code_of(result.at(x, y)[1]), code_of(0.02) + 3) << x << ", " << y;
}

TEST_P(HoleFill, ASharpPatchSendsNoRaysBehindABody) {
    constexpr int size = 192;
    const auto body = [](int x) { return x < 110; };
    const auto patch = [](int x, int y) { return std::abs(y - 96) < 6 && x < 130; };
    const io::Image result =
        render(paint(size, size, [&](int x, int y) { return grey(body(x)       ? 0.04f
                                                                 : patch(x, y) ? 0.8f
                                                                               : 0.02f); }),
               plane(size, size, [&](int x, int y) { return body(x)       ? -56.0f
                                                            : patch(x, y) ? 0.0f
                                                                          : 8.0f; }), dof);
    const io::Image codes = paint(size, size, [&](int x, int y) { return grey(float(code_of(result.at(x, y)[1]))); });
    // This disc has the variance of a Gaussian of 3 px.
    const io::Plane smooth = convolve_with_disc(codes, 6);
    float detail = 0;
    for (int y = 16; y < size - 16; ++y)
        for (int x = 16; x < 95; ++x)
            detail = std::max(detail, std::abs(codes.at(x, y)[1] - *smooth.at(x, y)));
    EXPECT_LT(detail, 4);
}

} // namespace
} // namespace phasor::test::hole_fill_tests
