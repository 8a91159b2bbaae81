#include "windows/suite/stage.h"

namespace phasor::test {
namespace {

constexpr DXGI_FORMAT rgba = DXGI_FORMAT_R32G32B32A32_FLOAT;
constexpr D3D12_RESOURCE_STATES for_reading = D3D12_RESOURCE_STATE_NON_PIXEL_SHADER_RESOURCE;

Texture depth_of(const Case& given) {
    if (given.head.depth_samples == 1) {
        Texture plain(machine(), given.head.extent, DXGI_FORMAT_R32_FLOAT, for_reading);
        plain.upload(given.depth);
        return plain;
    }
    Texture buffer(machine(), given.head.extent, DXGI_FORMAT_R32_TYPELESS, D3D12_RESOURCE_STATE_DEPTH_WRITE,
                   D3D12_RESOURCE_FLAG_ALLOW_DEPTH_STENCIL, given.head.depth_samples);
    buffer.draw_depth(given.depth);
    return buffer;
}

} // namespace

const Machine& machine() {
    // It is never destroyed, since Wine has ended its threads by the time that static objects are.
    static const Machine* const shared = [] {
        const auto* made = new Machine;
        spy_on(made->device());
        made->run([](Commands commands) { spy_on(commands); });
        return made;
    }();
    return *shared;
}

Stage::Stage(const std::string& name)
    : given(read_case(name)), colour(machine(), given.head.extent, rgba, for_reading), depth(depth_of(given)),
      sheet(machine(), given.head.extent, rgba, for_reading),
      sheet_depth(machine(), given.head.extent, DXGI_FORMAT_R32_FLOAT, for_reading),
      output(machine(), given.head.extent, rgba, D3D12_RESOURCE_STATE_UNORDERED_ACCESS,
             D3D12_RESOURCE_FLAG_ALLOW_UNORDERED_ACCESS) {
    phasor_d3d12_config_defaults(&config, sizeof config);
    config.device = device();
    config.features = given.head.features | PHASOR_FEATURE_COMPILE_ON_USE;
    config.max_extent = given.head.extent;
    config.output_format = rgba;
    config.depth_samples = given.head.depth_samples;

    phasor_d3d12_frame_defaults(&frame, sizeof frame);
    colour.upload(given.colour);
    frame.colour = colour.image();
    frame.depth = depth.image();
    frame.output = output.image();
    frame.viewport.extent = given.head.extent;
    if (!given.sheet.empty()) {
        sheet.upload(given.sheet);
        sheet_depth.upload(given.sheet_depth);
        frame.sheet = sheet.image();
        frame.sheet_depth = sheet_depth.image();
    }
}

std::vector<float> Stage::render(const Context& context, D3D12_COMMAND_LIST_TYPE type) {
    spy.events.clear();
    machine().run(
        [&](Commands commands) {
            frame.command_list = commands;
            ++frame.number;
            const int before = spy.creations;
            expect_ok(phasor_d3d12_record_dof(context.get(), &frame, &given.head.dof));
            creations_while_recording = spy.creations - before;
        },
        type);
    events = spy.events;
    EXPECT_EQ(find_hazard(events), "");
    return output.download();
}

} // namespace phasor::test
