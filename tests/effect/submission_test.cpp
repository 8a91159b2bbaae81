// What goes into a command buffer: tables only when they have changed, and long frames in parts.
#include "complex/shared.h"
#include "dof/shared.h"
#include "support/gpu.h"
#include "support/spy.h"

namespace phasor::test::submission_tests {
namespace {

constexpr int size = 64;

TEST(Submission, UnchangedTapsAreNotUploadedAgainAndADroppedRecordLosesNothing) {
    const io::Image colour = noise(size, size, 1);
    const io::Plane radii(size, size, 9);
    Dof oval = by_radius();
    oval.squeeze = 2;
    const io::Image expected = render(colour, radii, oval);
    host::Processor& images = processor_for(size, size);
    phasor_config config = images.config();
    config.frames_in_flight = 1;
    config.features |= PHASOR_FEATURE_BLUR;
    config.get_instance_proc_addr = spying_loader;
    Spy& spy = start_spying();
    Context context;
    host::expect_ok(context.create(config));
    host::Commands commands(device());
    uint64_t number = 0;
    const auto bytes_for = [&](const auto& settings, bool submitted) {
        spy.copied_bytes = 0;
        const Frame frame =
            host::frame_for(commands.begin(), number++, images.colour(), images.depth(), images.output());
        host::full_barrier(frame.command_buffer);
        host::expect_ok(context.record(frame, settings));
        if (submitted) {
            commands.submit();
            commands.wait();
        } else {
            vkEndCommandBuffer(frame.command_buffer);
        }
        return spy.copied_bytes;
    };
    constexpr size_t with_taps = sizeof(gpu::Constants) + sizeof(gpu::Taps);
    EXPECT_EQ(bytes_for(by_radius(), true), with_taps);
    EXPECT_EQ(bytes_for(by_radius(), true), sizeof(gpu::Constants));
    EXPECT_EQ(bytes_for(oval, false), with_taps);
    EXPECT_EQ(bytes_for(oval, true), with_taps);
    EXPECT_EQ(bytes_for(oval, true), sizeof(gpu::Constants));
    io::Image result(size, size);
    images.result(result);
    EXPECT_TRUE(result.values == expected.values);

    Blur exact;
    exact.exact = VK_TRUE;
    EXPECT_GT(bytes_for(exact, true), 1000u);
    EXPECT_EQ(bytes_for(exact, true), sizeof(gpu::Region));
}

// phasor_resize reads the focus from mapped memory, and a fence alone does not make it visible there.
TEST(Submission, TheAutofocusIsShownToTheHost) {
    const Spy& spy = start_spying();
    Config config = host::config_for(device(), {size, size});
    config.get_instance_proc_addr = spying_loader;
    host::Processor processor(device(), config);
    processor.load(io::Shot{noise(size, size, 1), io::Plane(size, size, 3)});
    Dof dof;
    // The first record of each slot uploads the tables, whose receipts the host reads too.
    for (uint32_t slot = 0; slot < config.frames_in_flight * config.views_per_frame; ++slot)
        processor.run(dof);
    const int before = spy.barriers_to_host;
    processor.run(dof);
    EXPECT_EQ(spy.barriers_to_host, before);
    dof.autofocus = VK_TRUE;
    processor.run(dof);
    EXPECT_EQ(spy.barriers_to_host, before + 1);
}

template <typename Settings>
void expect_parts_to_add_up(host::Processor& processor, const Settings& settings) {
    const io::Image colour = noise(size, size, 2);
    const io::Image whole = processor.apply(colour, settings);
    EXPECT_EQ(processor.timer().report().part_count, 1u);
    processor.apply(noise(size, size, 3), settings);
    processor.fetches_per_part = 30'000;
    EXPECT_TRUE(processor.apply(colour, settings).values == whole.values);
    EXPECT_GT(processor.timer().report().part_count, 20u);
    processor.fetches_per_part = 0;
}

TEST(Submission, AFrameInPartsIsTheWholeFrame) {
    Blur blur;
    blur.radius = 12;
    blur.exact = VK_TRUE;
    expect_parts_to_add_up(processor_for(size, size, PHASOR_FEATURE_BLUR), blur);
    Dof dof = by_radius();
    dof.exact = VK_TRUE;
    dof.exact_texels = 0;
    dof.near_limit = dof.far_limit = 6;
    host::Processor& processor = processor_for(size, size, host::features_for(dof));
    processor.load(random_radii(size, size, 6, 1));
    expect_parts_to_add_up(processor, dof);
}

} // namespace
} // namespace phasor::test::submission_tests
