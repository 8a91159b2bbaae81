#include "apps/check/checks/trial.h"
#include "apps/check/reference/convolution.h"
#include "apps/check/reference/discs.h"
#include "apps/check/rig/gather.h"

#include <numbers>

namespace phasor::check {
namespace {

using namespace reference;

Profile profile_of(const phasor_kernel& kernel) {
    return [kernel](double r) {
        double sum = 0;
        for (const phasor_component& c : std::span(kernel.components, kernel.component_count))
            sum += std::exp(-c.envelope * r * r) *
                   (c.cos_weight * std::cos(c.frequency * r * r) + c.sin_weight * std::sin(c.frequency * r * r));
        return sum;
    };
}

void check_scene(Trial& trial, size_t index) {
    const Scene& scene = trial.scenes[scene_names.at(index)];
    for (const phasor_quality quality : all_qualities)
        trial.expect_score(std::string("dB at ") + quality_names.at(quality),
                           trial.rig.render(scene.shot, lens_of(scene, quality)), scene.truth,
                           published_scores.at(quality).at(index) - score_margin);
}

io::Image reduced(const io::Image& image, int scale) {
    return paint(image.width / scale, image.height / scale, [&](int x, int y) {
        Rgba mean{};
        for (int i = 0; i < scale * scale; ++i)
            for (size_t c = 0; c < mean.size(); ++c)
                mean[c] += image.at(scale * x + i % scale, scale * y + i / scale)[c] / float(scale * scale);
        return mean;
    });
}

/// The frames that are timed must be right too, and they have other sizes and formats than the rest.
void check_enlarged(Trial& trial, int scale) {
    const Scene& scene = trial.scenes["night"];
    const host::Device& device = trial.rig.device();
    const GameFrame frame(device, scene.shot, scale);
    Dof dof = lens_of(scene);
    dof.infinity_radius *= float(scale);
    Context context = host::create_context(trial.rig.config(frame.extent()));
    device.run([&](VkCommandBuffer commands) { host::expect_ok(context.record(frame.frame(commands, 0), dof)); });
    trial.expect_score("dB", reduced(read_back(device, frame.output), scale), scene.truth,
                       published_scores[PHASOR_QUALITY_MEDIUM][0] - score_margin);
}

void check_gather(Trial& trial) {
    const Scene& scene = trial.scenes["night"];
    const host::Device& device = trial.rig.device();
    const GameFrame frame(device, scene.shot);
    const Gather gather(device, frame);
    device.run([&](VkCommandBuffer commands) { gather.record(commands, lens_of(scene)); });
    trial.expect_score("dB", read_back(device, frame.output), scene.truth, 29.2);
}

/// Each radius of the fast mode takes another way: one 2-D pass, half the height, and a reduced image.
void check_blur(Trial& trial) {
    const io::Image image = noise(45, 38, 1);
    for (const uint32_t components : {1u, 3u, 6u}) {
        const Kernel kernel = built_in(PHASOR_FAMILY_ARTICLE, components);
        for (const float radius : {0.7f, 7.3f}) {
            const io::Image truth = convolve_directly(image, profile_of(kernel), radius);
            trial.expect_close("error when exact", trial.rig.blur(image, kernel, radius, true), truth, 1e-4);
            trial.expect_close("error when fast", trial.rig.blur(image, kernel, radius, false), truth, 1e-3);
        }
    }
    const Kernel disc = built_in(PHASOR_FAMILY_ARTICLE, 6);
    for (const float radius : {12.0f, 24.0f})
        trial.expect_close("error when reduced", trial.rig.blur(image, disc, radius, false),
                           convolve_directly(image, profile_of(disc), radius), 0.01);
}

void check_exact_mode(Trial& trial) {
    constexpr int side = 64;
    constexpr float radius = 6;
    constexpr float energy = std::numbers::pi_v<float> * radius * radius; // Its disc has a level of 1.
    const io::Image lights = paint(
        side, side, [](int x, int y) { return grey((x == 29 && y == 34) || (x == 1 && y == 1) ? energy : 0.002f); });
    for (uint32_t components = 1; components <= 6; ++components) {
        const Kernel kernel = built_in(PHASOR_FAMILY_ARTICLE, components);
        Dof dof;
        dof.exact = VK_TRUE;
        dof.exact_texels = 0;
        dof.kernel = &kernel;
        dof.focus = 1;
        dof.infinity_radius = dof.near_limit = radius;
        trial.expect_close("error", trial.rig.render({lights, io::Plane(side, side, 1e10f)}, dof),
                           convolve_directly(lights, profile_of(kernel), radius), 0.003);
    }
}

void check_discs(Trial& trial) {
    constexpr int side = 352;
    constexpr int steps = 12;
    constexpr float ground = 0.002f;
    std::mt19937 generator(3);
    for (int step = 0; step <= steps; ++step) {
        const float radius = 6 * std::pow(128.0f / 6, float(step) / steps);
        const float energy = 6 * radius * radius;
        const int x = side / 2 - 8 + int(generator() % 16);
        const int y = side / 2 - 8 + int(generator() % 16);
        const io::Image light =
            paint(side, side, [&](int u, int v) { return grey(ground + (u == x && v == y ? energy : 0)); });
        const io::Image disc = trial.rig.render({light, io::Plane(side, side, step % 2 == 0 ? radius : -radius)},
                                                by_radius(all_qualities.at(size_t(step % 3))));
        const auto is_inside = [](double u, double v) { return u * u + v * v < 1; };
        trial.compare(disc, draw_shape(side, is_inside, radius, x, y, ground, energy));
        const DiscFigures figures = measure_disc(disc, ground, x, y, radius);
        trial.at_most("wobble in px", figures.wobble, 1);
        trial.at_most("rim in px", figures.rim, 2);
        trial.at_most("error of the radius in px", std::abs(figures.error), 0.2);
        trial.at_most("error of the energy", std::abs(measure_spot(disc, ground).energy / energy - 1), 0.02);
    }
}

} // namespace

std::vector<Check> picture_checks(bool is_quick) {
    std::vector<Check> checks;
    for (size_t index = 0; index < scene_names.size(); ++index)
        checks.push_back({std::string("scene ") + scene_names.at(index), [=](Trial& t) { check_scene(t, index); }});
    checks.push_back({"night at 1920x1080", [](Trial& trial) { check_enlarged(trial, 2); }});
    if (!is_quick)
        checks.push_back({"night at 3840x2160", [](Trial& trial) { check_enlarged(trial, 4); }});
    checks.insert(checks.end(), {{"the gather on night", check_gather},
                                 {"uniform blur", check_blur},
                                 {"exact mode", check_exact_mode},
                                 {"discs", check_discs}});
    return checks;
}

} // namespace phasor::check
