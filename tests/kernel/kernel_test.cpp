#include "apps/check/reference/convolution.h"
#include "apps/settings/settings.h"
#include "core/kernel/channels.h"
#include "core/kernel/layer_taps.h"

#include <gtest/gtest.h>

namespace phasor::kernel::kernel_tests {
namespace {

Kernel disc(Family family, size_t components) {
    return io::builtin_kernel({family, components}).kernel;
}

double tap(const std::vector<Channel>& channels, size_t x, size_t y) {
    double sum = 0;
    for (const Channel& channel : channels)
        sum += (channel.horizontal.at(x) * channel.vertical.at(y)).real();
    return sum;
}

TEST(Kernel, HalfLevelRadiusIsAnalyticAtAnyScale) {
    for (const double scale : {1.0, 0.01, 50.0})
        EXPECT_NEAR(measure_shape({0.2, {{2, 0, scale, 0}}}).half_radius, std::sqrt(std::log(2.0) / 2), 1e-9);
    const Kernel article = disc(Family::article, 6);
    EXPECT_NEAR(measure_shape(article).half_radius, reference::half_level_radius(article), 1e-7);
}

TEST(Kernel, EqualRippleDiscsMatchTheBestPublished) {
    const std::array limits{.07593 * 1.03,  .02653 * 1.03, .009646 * 1.03, .003592 * 1.03,
                            .001359 * 1.03, .00066,        .00035};
    for (size_t components = 2; components <= 8; ++components)
        EXPECT_LT(design::measure(disc(Family::equal_ripple, components), {}).ripple, limits[components - 2]);
}

TEST(Kernel, NonNegativeDiscsHaveNoVisibleLobe) {
    for (size_t components = 1; components <= 8; ++components) {
        const design::Figures figures = design::measure(disc(Family::non_negative, components), {});
        EXPECT_GT(figures.most_negative, -figures.ripple / 200) << components;
    }
}

TEST(Kernel, EigenChannelsAreTheSameKernelWithoutCancellation) {
    const Kernel kernel = disc(Family::article, 6);
    const std::vector<Channel> article = component_channels(kernel, 20);
    const std::vector<Channel> eigen = eigen_channels(kernel, 20);
    const double level = tap(article, 0, 0);
    for (size_t y = 0; y < 30; ++y)
        for (size_t x = 0; x < 30; ++x) {
            ASSERT_NEAR(tap(eigen, x, y), tap(article, x, y), 1e-4 * level);
            for (const Channel& channel : eigen)
                ASSERT_LT(std::abs(tap({channel}, x, y)), 1.5 * level);
        }
}

TEST(Kernel, LayersHaveAChannelForEachComponentAndNoRing) {
    for (const Family family : {Family::equal_ripple, Family::sharp})
        for (size_t components = 1; components <= 8; ++components)
            for (const double radius : {2.5, 3.2, 4.0, 5.5}) {
                SCOPED_TRACE(std::to_string(components) + " components, radius " + std::to_string(radius));
                const Kernel kernel = disc(family, components);
                const auto reach = size_t(std::ceil(radius));
                const std::vector<Channel> channels = layer_channels(
                    kernel, Aperture(Blades(0, 0), CutProfile(kernel)),
                    {.radii = {radius, radius}, .resampling_variance = 0.4, .reach = reach, .channels = 3});
                EXPECT_LE(channels.size(), components);
                EXPECT_GE(channels.size(), std::min<size_t>(components, 2));
                double sum = 0;
                double variance = 0;
                for (size_t y = 0; y < channels[0].vertical.size(); ++y)
                    for (size_t x = 0; x < channels[0].horizontal.size(); ++x) {
                        const double offset = double(x) - double(channels[0].horizontal.size() - 1) / 2;
                        sum += tap(channels, x, y);
                        variance += tap(channels, x, y) * offset * offset;
                        EXPECT_GT(tap(channels, x, y), (components > 1 ? -0.003 : -0.01) / (M_PI * radius * radius))
                            << x << ' ' << y;
                    }
                EXPECT_NEAR(sum, 1, 1e-6);
                EXPECT_NEAR(2 * std::sqrt(variance + 0.4), radius, (components > 1 ? 0.03 : 0.1) * radius);
            }
}

} // namespace
} // namespace phasor::kernel::kernel_tests
