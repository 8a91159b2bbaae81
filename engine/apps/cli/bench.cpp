#include "apps/cli/commands.h"
#include "apps/host/measure.h"
#include "apps/options/options.h"
#include "files/depth/sheet_file.h"
#include "saved/json.h"

#include <iostream>

namespace phasor::cli {
namespace {

struct BenchArguments {
    std::string input;
    std::optional<std::array<int, 2>> size;
    std::optional<int> runs;
    bool json = false;
    options::DepthOptions depth;
    options::SettingsOptions settings;
    options::DeviceOption device;
};

void run(const BenchArguments& arguments) {
    arguments.settings.require_lens(false);
    io::Settings settings = arguments.settings.resolve();
    arguments.settings.require_all_used(settings, arguments.depth.source().kind);
    const io::Shot shot =
        io::read_input(arguments.input, arguments.depth.source(), settings.sheet_path, settings.dof.exact);
    settings = arguments.settings.fit(settings, shot, arguments.depth.source());
    const auto [width, height] = arguments.size.value_or(std::array{shot.colour.width, shot.colour.height});
    if (std::min(width, height) < 1 || std::max(width, height) > io::max_side)
        throw std::runtime_error("--size must be from 1 to 16384 px a side");
    const io::Shot scaled = io::resize_nearest(shot, width, height);
    io::ResolvedDof dof =
        io::resolve(settings, arguments.depth.source(), io::traits_of(shot, arguments.depth.source()));
    dof.frame_window = {};
    dof.infinity_radius *= float(height) / float(shot.colour.height);

    const host::Device device(arguments.device.options());
    host::Processor processor(device, {uint32_t(width), uint32_t(height)},
                              host::features_for(dof, shot.sheet.has_value()), dof.quality);
    processor.load(scaled);
    const host::Timing timing = host::time_effect(device, processor, arguments.runs.value_or(7), dof);

    io::Json report{{"device", device.properties().deviceName},
                    {"software", device.is_software()},
                    {"width", width},
                    {"height", height},
                    {"quality", settings::quality_names.at(dof.quality)},
                    {"exact", dof.exact != VK_FALSE},
                    {"exact_texels", dof.exact_texels},
                    {"effect_ms", timing.effect_ms},
                    {"copy_ms", timing.copy_ms},
                    {"copies", timing.copies()},
                    {"memory_bytes", processor.memory_bytes()},
                    {"dispatches", processor.timer().report().dispatch_count},
                    {"barriers", processor.timer().report().barrier_count}};
    if (!dof.exact) { // The article's passes do not count their traffic.
        const host::Traffic traffic = host::count_traffic(device, scaled, dof);
        report["fetches"] = uint64_t(traffic.fetches);
        report["stores"] = uint64_t(traffic.stores);
        report["bytes_requested"] = uint64_t(traffic.bytes_requested);
        report["bytes_moved"] = uint64_t(traffic.bytes_moved);
    }
    for (const host::PassTime& pass : timing.passes)
        report["passes"][pass.name] = pass.ms;
    if (arguments.json) {
        // Scripts may rely on these two keys. One dispatch makes both passes, and all its time goes under the first.
        if (io::Json& passes = report["passes"]; passes.contains("convolve_fine")) {
            passes["horizontal"] = passes["convolve_fine"].get<double>() + passes["convolve_coarse"].get<double>();
            passes["vertical"] = 0.0;
            passes.erase("convolve_fine");
            passes.erase("convolve_coarse");
        }
        std::cout << report.dump(2) << '\n';
        return;
    }
    const io::Json flat = report.flatten();
    for (const auto& item : flat.items())
        std::cout << item.key().substr(1) << ": " << item.value() << '\n';
}

} // namespace

void add_bench(options::Command& program) {
    const auto arguments = std::make_shared<BenchArguments>();
    options::Command command = program.subcommand(
        "bench", "Time depth of field against a full-frame copy",
        "  phasor bench assets/scenes/night.exr --focus 3 --infinity-radius 24 --size 1920x1080 --json");
    command.text("input", arguments->input, "The image", true);
    command.pair("--size", arguments->size, 'x', "WxH", "Rescale the frame and its radii");
    command.number("--runs", arguments->runs, 1, 10000, "Report the median of this many frames (7)");
    command.flag("--json", arguments->json, "Print JSON");
    arguments->depth.add_to(command);
    arguments->settings.add_to(command);
    arguments->device.add_to(command);
    command.on_run([arguments] { run(*arguments); });
}

} // namespace phasor::cli
