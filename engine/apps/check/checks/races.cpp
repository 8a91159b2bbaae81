// A missing barrier, or a race inside a pass, shows as a picture that differs from run to run.
#include "apps/check/checks/trial.h"
#include "apps/check/reference/hard_frames.h"
#include "apps/check/rig/flight.h"
#include "apps/check/rig/game_frame.h"
#include "base/image/geometry.h"

namespace phasor::check {
namespace {

using namespace reference;

constexpr size_t repeats = 20;

/// Another frame runs between each two, or else a pass that read too early would find the right values from the last.
template <typename Settings>
void expect_same_bits(Trial& trial, const io::Shot& shot, const Settings& settings, uint32_t features) {
    const host::Device& device = trial.rig.device();
    const GameFrame frame(device, shot);
    io::Shot reversed = shot;
    std::ranges::reverse(reversed.depth.values);
    for (float& value : reversed.colour.values)
        value = 1 / (1 + value);
    const GameFrame other(device, reversed);
    std::vector<host::Texture> outputs;
    while (outputs.size() < repeats)
        outputs.push_back(half_image(device, frame.extent()));

    Config config = trial.rig.config(frame.extent());
    config.features = features | PHASOR_FEATURE_COMPILE_ON_USE;
    Context context = host::create_context(config);
    Flight flight(device, config);
    for (const host::Texture& output : outputs)
        flight.submit([&](VkCommandBuffer commands, uint64_t number) {
            host::expect_ok(context.record(other.frame(commands, number), settings));
            host::expect_ok(
                context.record(host::frame_for(commands, number, frame.colour, frame.depth, output), settings));
        });
    flight.land();

    const auto bits_of = [&](const host::Texture& image) {
        std::vector<uint64_t> pixels(shot.depth.values.size());
        image.download(std::as_writable_bytes(std::span(pixels)));
        return pixels;
    };
    const std::vector first = bits_of(outputs[0]);
    const auto odd_ones =
        std::partition(outputs.begin(), outputs.end(), [&](const auto& image) { return bits_of(image) == first; });
    if (odd_ones != outputs.end())
        trial.compare(read_back(device, *odd_ones), read_back(device, outputs[0]));
    trial.at_most("runs that differ", double(outputs.end() - odd_ones), 0);
}

/// The middle of the frame, with a side that is so many times shorter.
io::Shot middle_of(const io::Shot& shot, int shrink) {
    const int width = shot.colour.width / shrink;
    const int height = shot.colour.height / shrink;
    const io::Window window{(shot.colour.width - width) / 2, (shot.colour.height - height) / 2, width, height};
    return {io::cut_out(shot.colour, window), io::cut_out(shot.depth, window)};
}

void repeat_scene(Trial& trial, const Scene& scene, const Dof& dof, int shrink) {
    expect_same_bits(trial, middle_of(scene.shot, shrink), dof, host::features_for(dof));
}

} // namespace

std::vector<Check> race_checks(bool is_quick) {
    const int shrink = is_quick ? 4 : 1;
    return {{"twenty runs of hedge",
             [=](Trial& trial) { repeat_scene(trial, trial.scenes["hedge"], lens_of(trial.scenes["hedge"]), shrink); }},
            {"twenty runs of rain",
             [=](Trial& trial) {
                 const Scene rain = make_hard_frame(HardFrame::rain, trial.scenes["night"]);
                 repeat_scene(trial, rain, lens_of(rain), is_quick ? 6 : 1);
             }},
            {"twenty runs of glitter, high, with blades",
             [=](Trial& trial) {
                 Dof dof = lens_of(trial.scenes["glitter"], PHASOR_QUALITY_HIGH);
                 dof.blades = 6;
                 repeat_scene(trial, trial.scenes["glitter"], dof, shrink);
             }},
            {"twenty runs of exact mode",
             [=](Trial& trial) {
                 const Kernel kernel = built_in(PHASOR_FAMILY_EQUAL_RIPPLE, 2);
                 Dof dof = lens_of(trial.scenes["night"]);
                 dof.exact = VK_TRUE;
                 dof.exact_texels = 8;
                 dof.kernel = &kernel;
                 repeat_scene(trial, trial.scenes["night"], dof, 2 * shrink);
             }},
            {"twenty runs of the uniform blur", [=](Trial& trial) {
                 Blur blur;
                 blur.radius = 40;
                 expect_same_bits(trial, middle_of(trial.scenes["night"].shot, shrink), blur, PHASOR_FEATURE_BLUR);
             }}};
}

} // namespace phasor::check
