#include "apps/d3d12/steps.h"

#include "apps/check/reference/hard_frames.h"
#include "apps/check/timing/stopwatch.h"
#include "apps/d3d12/machine.h"

#include <dxgi1_4.h>

#include <bit>
#include <chrono>

namespace phasor::d3d12_host {
namespace {

using namespace reference;

constexpr DXGI_FORMAT floats = DXGI_FORMAT_R32G32B32A32_FLOAT, halves = DXGI_FORMAT_R16G16B16A16_FLOAT;
constexpr D3D12_RESOURCE_STATES for_reading = D3D12_RESOURCE_STATE_NON_PIXEL_SHADER_RESOURCE;
constexpr D3D12_RESOURCE_FLAGS writable = D3D12_RESOURCE_FLAG_ALLOW_UNORDERED_ACCESS;

/// Null, for the first adapter, if the driver does not say which is its own.
ComPtr<IDXGIAdapter> adapter_of(const host::Device& device) {
    VkPhysicalDeviceIDProperties ids{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
    VkPhysicalDeviceProperties2 properties{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &ids};
    vkGetPhysicalDeviceProperties2(device.physical(), &properties);
    ComPtr<IDXGIAdapter> adapter;
    if (ids.deviceLUIDValid) {
        ComPtr<IDXGIFactory4> factory;
        expect_done(CreateDXGIFactory1(IID_PPV_ARGS(factory.GetAddressOf())));
        expect_done(
            factory->EnumAdapterByLuid(std::bit_cast<LUID>(ids.deviceLUID), IID_PPV_ARGS(adapter.GetAddressOf())));
    }
    return adapter;
}

/// A frame as a game has it: colour and output in 16-bit floats.
class Game {
public:
    static constexpr uint32_t frames_in_flight = 4;

    Game(const host::Device& beside, const io::Shot& shot)
        : machine(adapter_of(beside).Get()), extent_{uint32_t(shot.colour.width), uint32_t(shot.colour.height)},
          staging_(machine, extent_, floats, for_reading, writable),
          colour_(machine, extent_, halves, for_reading, writable),
          depth_(machine, extent_, DXGI_FORMAT_R32_FLOAT, for_reading),
          output_(machine, extent_, halves, D3D12_RESOURCE_STATE_UNORDERED_ACCESS, writable),
          context_(context_for(PHASOR_FEATURE_DOF, halves)) {
        staging_.upload(shot.colour.values);
        convert(staging_, colour_, halves);
        depth_.upload(shot.depth.values);
    }

    phasor_d3d12_frame next_frame(Commands commands) {
        phasor_d3d12_frame frame = frame_for(commands, colour_, output_);
        frame.depth = depth_.image();
        frame.number = frames_++;
        return frame;
    }

    void record(const phasor_d3d12_frame& frame, const phasor_dof& dof) const {
        host::expect_ok(phasor_d3d12_record_dof(context_.get(), &frame, &dof));
    }

    io::Image result() const {
        convert(output_, staging_, floats);
        io::Image picture(int(extent_.width), int(extent_.height));
        picture.values = staging_.download();
        return picture;
    }

    const Machine machine;

private:
    Context context_for(uint32_t feature, DXGI_FORMAT output_format) const {
        PHASOR_DEFAULTS(phasor_d3d12_config, config);
        config.device = machine.device();
        config.features = feature | PHASOR_FEATURE_COMPILE_ON_USE;
        config.max_extent = extent_;
        config.output_format = output_format;
        config.frames_in_flight = frames_in_flight;
        return create_context(config);
    }

    phasor_d3d12_frame frame_for(Commands commands, const Texture& from, const Texture& to) const {
        PHASOR_DEFAULTS(phasor_d3d12_frame, frame);
        frame.command_list = commands;
        frame.colour = from.image();
        frame.output = to.image();
        frame.viewport.extent = extent_;
        return frame;
    }

    /// A blur of no radius copies.
    void convert(const Texture& from, const Texture& to, DXGI_FORMAT format) const {
        const Context copier = context_for(PHASOR_FEATURE_BLUR, format);
        Blur none;
        none.radius = 0;
        machine.run([&](Commands commands) {
            const phasor_d3d12_frame frame = frame_for(commands, from, to);
            host::expect_ok(phasor_d3d12_record_blur(copier.get(), &frame, &none));
        });
    }

    phasor_extent extent_;
    Texture staging_, colour_, depth_, output_;
    Context context_;
    uint64_t frames_ = 0;
};

void check_scene(check::Trial& trial, size_t index) {
    const Scene& scene = trial.scenes[scene_names.at(index)];
    Game game(trial.rig.device(), scene.shot);
    game.machine.run([&](Commands commands) { game.record(game.next_frame(commands), lens_of(scene)); });
    trial.expect_score("dB at medium", game.result(), scene.truth,
                       published_scores[PHASOR_QUALITY_MEDIUM].at(index) - score_margin);
}

/// Runs lists of several frames for a while, and gives the times of all but the first list, which warms the device up.
check::Spreads time_passes(Game& game, const phasor_dof& dof, bool as_one) {
    constexpr UINT per_frame = PHASOR_MAX_PASSES + 1;
    constexpr D3D12_QUERY_TYPE timestamp = D3D12_QUERY_TYPE_TIMESTAMP;
    const D3D12_QUERY_HEAP_DESC description{D3D12_QUERY_HEAP_TYPE_TIMESTAMP, Game::frames_in_flight * per_frame};
    ComPtr<ID3D12QueryHeap> queries;
    expect_done(game.machine.device()->CreateQueryHeap(&description, IID_PPV_ARGS(queries.GetAddressOf())));
    const HostBuffer resolved(game.machine, description.Count * sizeof(uint64_t), D3D12_HEAP_TYPE_READBACK);
    phasor_report report{.struct_size = sizeof report, .pass_count = 1, .pass_names = {"all"}};
    const auto record = [&](Commands commands) {
        for (UINT first = 0; first < description.Count; first += per_frame) {
            phasor_d3d12_frame frame = game.next_frame(commands);
            if (as_one) {
                commands->EndQuery(queries.Get(), timestamp, first);
                game.record(frame, dof);
                commands->EndQuery(queries.Get(), timestamp, first + 1);
            } else {
                frame.timestamps = queries.Get();
                frame.first_timestamp = first;
                frame.report = &report;
                game.record(frame, dof);
            }
            commands->ResolveQueryData(queries.Get(), timestamp, first, report.pass_count + 1, resolved.resource.Get(),
                                       first * sizeof(uint64_t));
        }
    };
    game.machine.run(record);
    std::vector<std::vector<double>> times(report.pass_count);
    const auto* ticks = reinterpret_cast<const uint64_t*>(resolved.bytes);
    const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(250);
    do {
        game.machine.run(record);
        for (UINT first = 0; first < description.Count; first += per_frame)
            for (UINT pass = 0; pass < report.pass_count; ++pass)
                times[pass].push_back(double(ticks[first + pass + 1] - ticks[first + pass]) *
                                      game.machine.milliseconds_per_tick());
    } while (std::chrono::steady_clock::now() < end);
    check::Spreads passes;
    for (UINT pass = 0; pass < report.pass_count; ++pass)
        passes.emplace_back(report.pass_names[pass], check::spread_of(times[pass]));
    return passes;
}

check::FrameTimes time_scene(const check::Rig& rig, const Scene& scene, int scale) {
    const io::Image& colour = scene.shot.colour;
    Game game(rig.device(), io::resize_nearest(scene.shot, scale * colour.width, scale * colour.height));
    Dof dof = lens_of(scene);
    dof.infinity_radius *= float(scale);
    return {.total = time_passes(game, dof, true).at(0).second, .passes = time_passes(game, dof, false)};
}

size_t scene_count(bool is_quick) {
    return is_quick ? 1 : scene_names.size();
}

} // namespace

std::vector<check::Check> checks(bool is_quick) {
    std::vector<check::Check> all;
    for (size_t index = 0; index < scene_count(is_quick); ++index)
        all.push_back({std::string("Direct3D 12 on ") + scene_names.at(index),
                       [=](check::Trial& trial) { check_scene(trial, index); }});
    return all;
}

std::vector<check::Timing> timings(bool is_quick) {
    std::vector<check::Timing> all;
    for (const char* name : std::span(scene_names).first(scene_count(is_quick)))
        all.push_back({"Direct3D 12, 1920x1080, medium", name,
                       [=](check::Rig& rig, check::Scenes& scenes) { return time_scene(rig, scenes[name], 2); }});
    for (size_t kind = 0; kind < hard_frame_names.size() && !is_quick; ++kind)
        all.push_back({"Direct3D 12, hard frames, 1920x1080, medium", hard_frame_names.at(kind),
                       [=](check::Rig& rig, check::Scenes& scenes) {
                           return time_scene(rig, make_hard_frame(HardFrame(kind), scenes["night"]), 1);
                       }});
    return all;
}

} // namespace phasor::d3d12_host
