#include "apps/check/checks/trial.h"
#include "apps/check/reference/convolution.h"
#include "apps/check/reference/discs.h"
#include "apps/check/reference/iris.h"
#include "apps/check/rig/game_frame.h"
#include "base/image/geometry.h"

namespace phasor::check {
namespace {

using namespace reference;

constexpr int small_side = 128;

io::Plane everywhere(float value) {
    return {small_side, small_side, value};
}

/// A frame that has texture and many silhouettes, with signed radii for its depth.
io::Shot clutter() {
    return {noise(small_side, small_side, 2), random_radii(small_side, small_side, 24, 2)};
}

void check_alpha(Trial& trial) {
    constexpr float radius = 12;
    const auto cut_out = [](float cover) { return Rgba{0.8f * cover, cover, 0.3f * cover, cover}; };
    const io::Image shape =
        paint(small_side, small_side, [&](int x, int y) { return cut_out(std::hypot(x - 60, y - 66) < 30); });
    const io::Plane cover = convolve_with_disc(shape, radius);
    const io::Image blurred = paint(small_side, small_side, [&](int x, int y) { return cut_out(*cover.at(x, y)); });
    for (const float side : {-1.0f, 1.0f})
        trial.expect_close("error when blurred",
                           trial.rig.render({shape, everywhere(side * radius)}, by_radius(), PHASOR_FEATURE_ALPHA),
                           blurred, 0.04);
    io::Image kept = blurred;
    for (size_t alpha = 3; alpha < kept.values.size(); alpha += 4)
        kept.values[alpha] = shape.values[alpha];
    trial.expect_close("error when kept", trial.rig.render({shape, everywhere(radius)}, by_radius()), kept, 0.04);
}

/// The light lies away from the centre, where cat's eye clips it.
void expect_iris(Trial& trial, const Dof& dof, const Iris& iris) {
    constexpr int side = 256, x = 60, y = 70;
    constexpr float ground = 0.01f, energy = 4000;
    const double half_diagonal = side / std::numbers::sqrt2;
    const auto is_open = [&](double u, double v) {
        return iris.passes(u, v, (x + 0.5 - side / 2.0) / half_diagonal, (y + 0.5 - side / 2.0) / half_diagonal);
    };
    const io::Image light =
        paint(side, side, [](int u, int v) { return grey(ground + (u == x && v == y ? energy : 0)); });
    for (const float radius : {26.0f, -33.0f}) {
        const io::Image disc = trial.rig.render({light, io::Plane(side, side, radius)}, dof);
        const io::Image expected = draw_shape(side, is_open, radius, x, y, ground, energy);
        trial.compare(disc, expected);
        trial.at_least("overlap", overlap(disc, expected), 0.95);
        trial.at_most("error of the energy", std::abs(measure_spot(disc, ground).energy / energy - 1), 0.02);
    }
}

void check_apertures(Trial& trial) {
    for (const Iris iris : {Iris{6, 10}, Iris{5, 0, 0.8}, Iris{0, 0, 1}}) {
        Dof dof = by_radius();
        dof.blades = iris.blades;
        dof.blade_rotation = float(iris.rotation);
        dof.cats_eye = float(iris.cats_eye);
        expect_iris(trial, dof, iris);
    }
    const Iris triangle{3};
    constexpr int picture_side = 160;
    std::vector<float> pixels;
    for (int y = 0; y < picture_side; ++y)
        for (int x = 0; x < picture_side; ++x)
            pixels.insert(pixels.end(), 3, triangle.passes((x - 80) / 40.0, (y - 80) / 40.0));
    const phasor_aperture_image picture{picture_side, picture_side, pixels.data()};
    Dof dof = by_radius();
    dof.aperture_image = &picture;
    expect_iris(trial, dof, triangle);
}

/// Half-transparent glass over stripes, with either in focus.
void check_sheet(Trial& trial) {
    constexpr float radius = 16, glass_level = 0.6f;
    const io::Image stripes = paint(small_side, small_side, [](int x, int) { return grey(x / 4 % 2 ? 0.8f : 0.1f); });
    const io::Image opacity = paint(small_side, small_side, [](int x, int) { return grey(x / 43 == 1 ? 0.5f : 0); });
    const io::Image glass = paint(small_side, small_side, [&](int x, int y) {
        const float alpha = *opacity.at(x, y);
        return Rgba{alpha * glass_level, alpha * glass_level, alpha * glass_level, alpha};
    });
    for (const auto& [glass_radius, ground_radius] : {std::pair{0.0f, radius}, {-radius, 0.0f}}) {
        const io::Plane cover = convolve_with_disc(opacity, -glass_radius);
        const io::Plane ground = convolve_with_disc(stripes, ground_radius);
        const io::Image expected = paint(small_side, small_side, [&](int x, int y) {
            return grey(std::lerp(*ground.at(x, y), glass_level, *cover.at(x, y)));
        });
        const io::Shot shot{stripes, everywhere(ground_radius), io::Sheet{glass, everywhere(glass_radius)}};
        // The effect does not repeat the frame's edge, as the convolution does.
        const io::Window inside{int(radius), int(radius), small_side - 2 * int(radius), small_side - 2 * int(radius)};
        trial.expect_close("error", io::cut_out(trial.rig.render(shot, by_radius()), inside),
                           io::cut_out(expected, inside), 0.035);
    }
}

/// The focus jumps to a near wall, and then goes a known share of the way to a far one in the next frame.
void check_autofocus(Trial& trial) {
    constexpr float near = 2, far = 8, aperture = 40;
    const io::Shot walls{noise(small_side, small_side, 4),
                         plane(small_side, small_side, [](int x, int) { return x < small_side / 2 ? near : far; })};
    const auto focused_at = [](float distance) {
        Dof dof;
        dof.focus = distance;
        dof.infinity_radius = aperture / distance;
        return dof;
    };
    Dof automatic = focused_at(5);
    automatic.autofocus = VK_TRUE;
    automatic.autofocus_point[0] = 0.25f;
    automatic.autofocus_time = 0;
    trial.expect_close("error at once", trial.rig.render(walls, automatic), trial.rig.render(walls, focused_at(near)),
                       0.005);
    automatic.autofocus_point[0] = 0.75f;
    automatic.autofocus_time = automatic.delta_time;
    const float on_the_way = 1 / std::lerp(1 / far, 1 / near, std::exp(-1.0f));
    trial.expect_close("error on the way", trial.rig.render(walls, automatic),
                       trial.rig.render(walls, focused_at(on_the_way)), 0.005);
}

void check_odd_sizes(Trial& trial) {
    for (const auto& [width, height] : {std::pair{1, 1}, {3, 1000}, {1001, 2}, {255, 257}}) {
        const io::Image flat = paint(width, height, [](int, int) { return Rgba{0.9f, 0.5f, 0.2f, 1}; });
        for (const phasor_quality quality : all_qualities)
            trial.expect_close("error of a flat colour",
                               trial.rig.render({flat, random_radii(width, height, 40, 1)}, by_radius(quality)), flat,
                               0.005);
    }
    // The first run leaves the frame in the output, where the second must not touch it outside its viewport.
    const io::Shot whole = clutter();
    const io::Window part{13, 21, 77, 59};
    const io::Image alone =
        trial.rig.render({io::cut_out(whole.colour, part), io::cut_out(whole.depth, part)}, by_radius());
    io::Image expected = trial.rig.render({whole.colour, everywhere(0)}, by_radius());
    for (int y = 0; y < part.height; ++y)
        std::copy_n(alone.at(0, y), 4 * part.width, expected.at(part.x, part.y + y));
    host::Processor& processor = trial.rig.processor_for(small_side, small_side);
    processor.viewport = {{part.x, part.y}, {uint32_t(part.width), uint32_t(part.height)}};
    processor.load(whole.depth);
    trial.expect_close("error of a viewport", processor.apply(whole.colour, by_radius()), expected, 0.005);
}

/// Such colours count as zero, and such depths as sky.
void check_nan(Trial& trial) {
    io::Shot clean{noise(small_side, small_side, 3), everywhere(4)};
    io::Shot dirty = clean;
    int at = 10;
    for (const float bad : {NAN, INFINITY, -INFINITY}) {
        at += 30;
        std::fill_n(clean.colour.at(at, 40), 3, 0.0f);
        std::fill_n(dirty.colour.at(at, 40), 3, bad);
        *clean.depth.at(at, 90) = 1e30f;
        *dirty.depth.at(at, 90) = bad;
    }
    Dof dof;
    dof.focus = 2;
    for (const float radius : {3.0f, 20.0f}) {
        dof.infinity_radius = radius;
        trial.expect_close("error", trial.rig.render(dirty, dof), trial.rig.render(clean, dof), 0.002);
    }
    const Kernel disc = built_in(PHASOR_FAMILY_ARTICLE, 2);
    trial.expect_close("error of the uniform blur", trial.rig.blur(dirty.colour, disc, 4, false),
                       trial.rig.blur(clean.colour, disc, 4, false), 1e-6);
}

void check_in_place(Trial& trial) {
    const host::Device& device = trial.rig.device();
    const GameFrame images(device, clutter());
    Config config = trial.rig.config(images.extent());
    Context apart = host::create_context(config);
    config.features |= PHASOR_FEATURE_COPY_OUT | PHASOR_FEATURE_BARRIERS;
    Context in_place = host::create_context(config);
    device.run([&](VkCommandBuffer commands) {
        Frame frame = images.frame(commands, 0);
        host::expect_ok(apart.record(frame, by_radius()));
        frame.output = VK_NULL_HANDLE;
        frame.output_image = images.colour.image();
        host::expect_ok(in_place.record(frame, by_radius()));
    });
    trial.expect_close("error", read_back(device, images.colour), read_back(device, images.output), 0);
}

} // namespace

std::vector<Check> feature_checks() {
    return {{"alpha", check_alpha},
            {"apertures", check_apertures},
            {"sheet", check_sheet},
            {"autofocus", check_autofocus},
            {"odd sizes", check_odd_sizes},
            {"NaN and infinity", check_nan},
            {"output in place", check_in_place}};
}

} // namespace phasor::check
