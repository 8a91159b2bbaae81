// Blades, pictures of apertures, cat's eye and fringes.
#include "reference/ray_tracer.h"
#include "support/gpu.h"

namespace phasor::test::aperture_tests {
namespace {

constexpr int size = 256;
constexpr int middle = size / 2;
constexpr float ground = 0.01f;

struct Place {
    int x = middle;
    int y = middle;
};

float energy_for(float radius) {
    return 6 * radius * radius;
}

io::Image draw_light(const phasor_dof& dof, float radius, Place place = {}) {
    const io::Image colour = paint(size, size, [=](int x, int y) {
        return grey(ground + (x == place.x && y == place.y ? energy_for(radius) : 0));
    });
    return render(colour, io::Plane(size, size, radius), dof, PHASOR_FEATURE_APERTURE);
}

double overlap(const io::Image& image, const Shape& shape, float radius, Place place = {}) {
    return reference::overlap(image, draw_shape(size, shape, radius, place.x, place.y, ground, energy_for(radius)));
}

void expect_shape(const phasor_dof& dof, const Shape& shape, float radius, Place place = {}) {
    SCOPED_TRACE("radius " + std::to_string(radius));
    const io::Image image = draw_light(dof, radius, place);
    EXPECT_GE(overlap(image, shape, radius, place), 0.95);
    EXPECT_NEAR(measure_spot(image, ground).energy / energy_for(radius), 1, 0.02);
}

Dof with_iris(const Iris& iris, Dof dof = by_radius()) {
    dof.blades = iris.blades;
    dof.blade_rotation = float(iris.rotation);
    dof.cats_eye = float(iris.cats_eye);
    return dof;
}

/// A triangle, off centre in a picture that is not square.
struct Triangle {
    Triangle() {
        for (int y = 0; y < 150; ++y)
            for (int x = 0; x < 200; ++x)
                pixels.insert(pixels.end(), 3, iris.passes((x - 120) / 40.0, (y - 80) / 40.0) ? 7.0f : 0.0f);
        image = {200, 150, pixels.data()};
    }
    Iris iris{3};
    std::vector<float> pixels;
    phasor_aperture_image image{};
};

TEST(Aperture, BladesGiveTheirPolygonAndTurnItInFrontOfTheFocus) {
    SKIP_ON_SWIFTSHADER();
    std::mt19937 generator(5);
    for (unsigned blades = 3; blades <= PHASOR_MAX_BLADES; ++blades) {
        SCOPED_TRACE(std::to_string(blades) + " blades");
        const Iris iris{blades, blades == 5 ? 0 : double(generator() % 360)};
        const Dof dof = with_iris(iris, by_radius(all_qualities[blades % 3]));
        const auto shape = [&](double x, double y) { return iris.passes(x, y); };
        expect_shape(dof, shape, 20, {middle + int(generator() % 4), middle + int(generator() % 4)});
        expect_shape(dof, shape, -20 - float(generator() % 50));
    }
}

TEST(Aperture, CurvedBladesLieBetweenThePolygonAndTheDisc) {
    Dof dof = with_iris({3});
    double last = 0;
    for (const float curve : {0.0f, 0.3f, 0.6f, 0.9f, 1.0f}) {
        dof.blade_curve = curve;
        const io::Image image = draw_light(dof, 40);
        const double roundness = overlap(
            image, [](double x, double y) { return x * x + y * y < 1; }, 40);
        EXPECT_GT(roundness, last);
        EXPECT_NEAR(measure_spot(image, ground).energy / energy_for(40), 1, 0.02);
        last = roundness;
    }
    EXPECT_GT(last, 0.99);
}

TEST(Aperture, BladesCatsEyeAndSqueezeCombine) {
    const double half_diagonal = size / std::numbers::sqrt2;
    for (const Iris iris : {Iris{0, 0, 1}, Iris{6, 10, 0.8}, Iris{5, 0, 0.4}})
        for (const Place place : {Place{}, Place{44, 50}, Place{210, 100}})
            for (const float radius : {26.0f, -26.0f})
                expect_shape(
                    with_iris(iris),
                    [&](double x, double y) {
                        return iris.passes(x, y, (place.x + 0.5 - middle) / half_diagonal,
                                           (place.y + 0.5 - middle) / half_diagonal);
                    },
                    radius, place);
    const Iris iris{5, 30};
    Dof dof = with_iris(iris);
    dof.squeeze = 2;
    expect_shape(
        dof, [&](double x, double y) { return iris.passes(x * 2, y); }, 40);
}

TEST(Aperture, APictureIsCentredSizedAndTurned) {
    const Triangle triangle;
    const Iris turned{3, 50};
    Dof dof = by_radius();
    dof.aperture_image = &triangle.image;
    dof.blade_rotation = 50;
    for (const float radius : {20.0f, -33.0f, 70.0f})
        expect_shape(
            dof, [&](double x, double y) { return turned.passes(x, y); }, radius);
}

TEST(Aperture, FringesTintRimsOppositeWaysAndKeepEachPrimary) {
    Dof dof = by_radius();
    dof.fringe = 1;
    for (const float radius : {40.0f, -40.0f}) {
        const io::Image image = draw_light(dof, radius);
        const float* rim = image.at(middle + 40, middle);
        EXPECT_GT((rim[1] - rim[0]) * (radius > 0 ? 1 : -1), 1);
        std::array<double, 4> sums{};
        for (size_t i = 0; i < image.values.size(); ++i)
            sums[i % 4] += image.values[i] - ground;
        for (size_t c = 0; c < 3; ++c)
            EXPECT_NEAR(sums[c] / energy_for(radius), 1, 0.02);
    }
}

TEST(Aperture, WhatIsTooDimToBeALightHasTheShapeToo) {
    const Iris iris{3};
    const io::Image colour =
        paint(size, size, [](int x, int y) { return grey(std::hypot(x - middle, y - middle) < 5 ? 2 : 1); });
    for (const int side : {1, -1}) {
        const io::Image image = render(colour, io::Plane(size, size, float(40 * side)), with_iris(iris));
        // Both lie 38 px from the centre: one in a corner, and one beyond the opposite side.
        EXPECT_GT(image.at(middle, middle - 38 * side)[1] - 1, 0.007);
        EXPECT_LT(image.at(middle, middle + 42 * side)[1] - 1, 0.003);
    }
}

TEST(Aperture, FlatColourStaysFlat) {
    const Triangle triangle;
    const io::Image flat = paint(size, size, [](int, int) { return Rgba{0.9f, 0.5f, 0.2f, 1}; });
    for (uint32_t seed = 0; seed < 6; ++seed) {
        Dof dof = with_iris({seed % 2 * (2 + seed), 17.0 * seed, seed / 5.0}, by_radius(all_qualities[seed % 3]));
        dof.aperture_image = seed % 3 == 0 ? &triangle.image : nullptr;
        dof.fringe = 0.4f * float(seed) - 1;
        dof.squeeze = 0.7f + 0.2f * float(seed);
        EXPECT_LT(largest_difference(render(flat, random_radii(size, size, 50, seed), dof), flat), 0.004) << seed;
    }
}

TEST(Aperture, UnusedItChangesNothing) {
    const io::Image colour = noise(size, size, 1);
    const io::Plane radii = random_radii(size, size, 30, 1);
    const io::Image plain = render(colour, radii, by_radius());
    render(colour, radii, with_iris({5, 0, 1}));
    EXPECT_TRUE(render(colour, radii, by_radius(), PHASOR_FEATURE_APERTURE).values == plain.values);
}

TEST(SlowAperture, ScoresStayCloseToThoseOfTheRoundLens) {
    for (const char* name : traced_names) {
        const auto score_with = [&](const Iris& iris) {
            const Scene scene = trace_scene(name, {.iris = iris});
            return io::score(render(scene.shot, with_iris(iris, lens_of(scene)), PHASOR_FEATURE_APERTURE), scene.truth);
        };
        const std::array scores{score_with({}), score_with({6}), score_with({0, 0, 1})};
        std::printf("%-12s round %.2f, six blades %.2f, cat's eye %.2f\n", name, scores[0], scores[1], scores[2]);
        EXPECT_GE(scores[1], scores[0] - 0.2) << name;
        // The layers show no cat's eye, and only shrink to its area.
        EXPECT_GE(scores[2], scores[0] - 0.75) << name;
    }
}

TEST(Aperture, BadOnesAreNamed) {
    const auto expect_refused = [](const phasor_dof& dof, const char* words,
                                   uint32_t features = PHASOR_FEATURE_APERTURE) {
        EXPECT_THAT([&] { processor_for(size, size, PHASOR_FEATURE_DOF | features).run(dof); },
                    testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(words)));
    };
    expect_refused(with_iris({2}), "from 3 to 16");
    expect_refused(with_iris({6}), "PHASOR_FEATURE_APERTURE", 0);
    std::array<float, 3> pixel{};
    phasor_aperture_image image{1, 1, pixel.data()};
    Dof dof;
    dof.aperture_image = &image;
    expect_refused(dof, "is black");
    pixel[1] = NAN;
    expect_refused(dof, "not finite");
    image.width = 0;
    expect_refused(dof, "is empty");
    image.width = PHASOR_MAX_APERTURE_SIDE + 1;
    expect_refused(dof, "512");
    dof = with_iris({6});
    dof.exact = VK_TRUE;
    expect_refused(dof, "exact mode");
}

} // namespace
} // namespace phasor::test::aperture_tests
