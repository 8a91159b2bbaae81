#include "apps/check/timing/timings.h"

#include "apps/check/reference/hard_frames.h"
#include "apps/check/rig/gather.h"
#include "apps/check/timing/stopwatch.h"

namespace phasor::check {
namespace {

using namespace reference;

struct Workload {
    /// The scene is enlarged this many times, in size and radius.
    int scale = 1;
    phasor_quality quality = PHASOR_QUALITY_MEDIUM;
    /// Of exact mode; zero for the default mode.
    uint32_t components = 0;
};

FrameTimes time_frame(Rig& rig, const Scene& scene, Workload workload, Patience patience) {
    const host::Device& device = rig.device();
    const GameFrame images(device, scene.shot, workload.scale);
    Dof dof = lens_of(scene, workload.quality);
    dof.infinity_radius *= float(workload.scale);
    Kernel kernel;
    if (workload.components > 0) {
        kernel = built_in(PHASOR_FAMILY_EQUAL_RIPPLE, workload.components);
        dof.kernel = &kernel;
        dof.exact = VK_TRUE;
        dof.exact_texels = 8;
    }
    Config config = rig.config(images.extent());
    config.features |= host::features_for(dof);
    config.max_quality = workload.quality;
    Context context = host::create_context(config);
    const Gather gather(device, images);
    const host::ComputePass copy = enlarging(device, images.colour, images.output);

    Stopwatch stopwatch(device, config, patience);
    FrameTimes times;
    times.total = stopwatch.time_whole([&](VkCommandBuffer commands, uint64_t number) {
        host::expect_ok(context.record(images.frame(commands, number), dof));
    });
    times.passes = stopwatch.time_passes([&](VkCommandBuffer commands, uint64_t number, host::Timer& timer) {
        Frame frame = images.frame(commands, number);
        timer.attach(frame);
        host::expect_ok(context.record(frame, dof));
    });
    if (workload.quality == PHASOR_QUALITY_MEDIUM && !dof.exact)
        times.yardsticks = {
            {"the gather", stopwatch.time_whole([&](VkCommandBuffer c, uint64_t) { gather.record(c, dof); })},
            {"a copy", stopwatch.time_whole([&](VkCommandBuffer c, uint64_t) { copy.dispatch(c, images.extent()); })}};
    return times;
}

} // namespace

std::vector<Timing> timings(bool is_quick) {
    const Patience patience = is_quick ? Patience{0.05, 0.05, 3} : Patience{0.1, 0.15, 5};
    std::vector<Timing> all;
    const auto add = [&](const std::string& group, const std::string& frame, const char* scene, Workload workload) {
        all.push_back({group, frame,
                       [=](Rig& rig, Scenes& scenes) { return time_frame(rig, scenes[scene], workload, patience); }});
    };
    const auto add_scenes = [&](const std::string& size, Workload workload) {
        for (const char* scene : std::span(scene_names).first(is_quick ? 1 : scene_names.size()))
            add(size + ", " + quality_names.at(workload.quality), scene, scene, workload);
    };
    add_scenes("1920x1080", {2});
    if (is_quick)
        return all;
    for (size_t kind = 0; kind < hard_frame_names.size(); ++kind)
        all.push_back({"hard frames, 1920x1080, medium", hard_frame_names.at(kind), [=](Rig& rig, Scenes& scenes) {
                           return time_frame(rig, make_hard_frame(HardFrame(kind), scenes["night"]), {}, patience);
                       }});
    add_scenes("1920x1080", {2, PHASOR_QUALITY_LOW});
    add_scenes("1920x1080", {2, PHASOR_QUALITY_HIGH});
    add_scenes("3840x2160", {4});
    for (uint32_t components = 1; components <= 6; ++components)
        add("exact mode at 8 texels on night, 1920x1080, by components", std::to_string(components), "night",
            {.scale = 2, .components = components});
    return all;
}

} // namespace phasor::check
