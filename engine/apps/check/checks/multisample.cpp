// Multisampled depth, whose samples tell where an edge lies inside a pixel.
#include "apps/check/checks/trial.h"
#include "apps/check/rig/game_frame.h"
#include "apps/host/graphics.h"
#include "base/image/geometry.h"

#include <numbers>

namespace phasor::check {
namespace {

using namespace reference;

constexpr int sampled_side = 96;
constexpr float subject_depth = 0.25f;
constexpr float ground_depth = 0.75f;

/// A channel for each of Vulkan's four standard samples.
io::Image depths_of(bool (*subject)(float, float)) {
    return paint(sampled_side, sampled_side, [&](int x, int y) {
        const auto at = [&](float u, float v) {
            return subject(float(x) + u / 8, float(y) + v / 8) ? subject_depth : ground_depth;
        };
        return Rgba{at(3, 1), at(7, 3), at(1, 5), at(5, 7)};
    });
}

float cover_at(const io::Image& depths, int x, int y) {
    return float(std::count(depths.at(x, y), depths.at(x, y) + 4, subject_depth)) / 4;
}

/// The subject is in focus, and the ground has a radius of 20.
io::Image render_samples(const host::Device& device, Context& context, uint64_t number, const io::Image& colour,
                         const io::Image& depths) {
    GameFrame frame(device, {colour, io::Plane(sampled_side, sampled_side)});
    frame.depth = upload_samples(device, depths);
    Dof dof;
    dof.focus = subject_depth;
    dof.infinity_radius = 30;
    device.run([&](VkCommandBuffer commands) { host::expect_ok(context.record(frame.frame(commands, number), dof)); });
    return read_back(device, frame.output);
}

void check_samples(Trial& trial) {
    const host::Device& device = trial.rig.device();
    if (!device.can_draw())
        return trial.skip("the queue cannot draw, and so cannot fill such an image");
    Config config = trial.rig.config({sampled_side, sampled_side});
    config.depth_samples = host::scene_samples;
    Context context = host::create_context(config);

    // An edge and a wire cut a disc. They have the ground's colour, so only the samples can tell where they are.
    constexpr float dark = 0.05f;
    const io::Image light = paint(sampled_side, sampled_side, [](int x, int y) {
        return grey(x == 48 && y == 48 ? dark + 400 * std::numbers::pi_v<float> : dark);
    });
    const io::Image wire =
        depths_of([](float x, float y) { return x < 36 + y / 9 || std::abs(x - 50 - y / 7) < 0.2f; });
    const io::Image cut_disc =
        paint(sampled_side, sampled_side, [&](int x, int y) { return grey(dark + 1 - cover_at(wire, x, y)); });
    const io::Window inside{36, 40, 26, 16};
    trial.expect_close("error of a cut disc", io::cut_out(render_samples(device, context, 0, light, wire), inside),
                       io::cut_out(cut_disc, inside), 0.06);

    // The edge hides half of a lamp of one pixel, which must leave no sharp spark.
    constexpr float subject_level = 0.3f;
    const io::Image edge = depths_of([](float x, float y) { return x < 40 + y / 9; });
    const io::Image sliver = paint(sampled_side, sampled_side, [&](int x, int y) {
        return grey(std::lerp(x == 45 && y == 49 ? 60 : 0.02f, subject_level, cover_at(edge, x, y)));
    });
    const io::Image blurred = render_samples(device, context, 1, sliver, edge);
    const io::Image capped = paint(sampled_side, sampled_side,
                                   [&](int x, int y) { return grey(std::fmin(*blurred.at(x, y), subject_level)); });
    trial.expect_close("height of a spark", blurred, capped, 0.05);
}

} // namespace

Check multisample_check() {
    return {"multisampled depth", check_samples};
}

} // namespace phasor::check
