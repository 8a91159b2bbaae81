// The lines of docs/windows.md, in a renderer whose targets are in the states that drawing leaves them in.
#include "windows/suite/stage.h"

namespace phasor::test::guide_tests {
namespace {

#define CHECK expect_ok

TEST(Guide, TurnsAFarLampIntoADisc) {
    constexpr UINT width = 96, height = 64;
    constexpr DXGI_FORMAT colour_format = DXGI_FORMAT_R32G32B32A32_FLOAT;
    const Texture colour(machine(), {width, height}, colour_format, D3D12_RESOURCE_STATE_RENDER_TARGET,
                         D3D12_RESOURCE_FLAG_ALLOW_RENDER_TARGET);
    const Texture depth(machine(), {width, height}, DXGI_FORMAT_R32_TYPELESS, D3D12_RESOURCE_STATE_DEPTH_WRITE,
                        D3D12_RESOURCE_FLAG_ALLOW_DEPTH_STENCIL);
    const auto red_at = [](size_t x) { return 4 * (height / 2 * width + x); };
    std::vector<float> lamp(4 * width * height);
    lamp[red_at(48)] = 1000;
    colour.upload(lamp);
    // Reversed depth with no far plane, at which 0 is infinitely far.
    constexpr float projection[16]{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0.1f, 0};
    depth.draw_depth(std::vector<float>(width * height, 0));
    ID3D12Device* const device = test::device();
    ID3D12Resource *const colour_target = colour.resource.Get(), *const depth_buffer = depth.resource.Get();
    uint64_t frame_number = 0;

    spy.events.clear();
    // begin recipe
    phasor_d3d12_context* context = nullptr;
    PHASOR_DEFAULTS(phasor_d3d12_config, config);
    config.device = device;
    config.features |= PHASOR_FEATURE_COPY_OUT;
    config.max_extent = {width, height};
    config.output_format = colour_format;
    CHECK(phasor_d3d12_create(&config, &context));
    // end recipe
    machine().run([&](Commands commands) {
        // begin recipe
        PHASOR_DEFAULTS(phasor_dof, dof);
        dof.focus = 2;
        dof.infinity_radius = 12;
        CHECK(phasor_dof_set_projection(&dof, projection, 1));
        PHASOR_DEFAULTS(phasor_d3d12_frame, frame);
        frame.command_list = commands;
        frame.number = frame_number++;
        frame.colour = frame.output = {colour_target, D3D12_RESOURCE_STATE_RENDER_TARGET};
        frame.depth = {depth_buffer, D3D12_RESOURCE_STATE_DEPTH_WRITE};
        frame.viewport.extent = {width, height};
        CHECK(phasor_d3d12_record_dof(context, &frame, &dof));
        // end recipe
    });
    EXPECT_EQ(find_hazard(spy.events), "");
    // begin recipe
    CHECK(phasor_d3d12_resize(context, {width, height}));
    phasor_d3d12_destroy(context);
    // end recipe

    const std::vector<float> disc = colour.download();
    EXPECT_NEAR(disc[red_at(48 + 8)], 1000 / (3.1416 * 12 * 12), 0.1);
    EXPECT_NEAR(disc[red_at(48 + 16)], 0, 0.01);
}

#undef CHECK

} // namespace
} // namespace phasor::test::guide_tests
