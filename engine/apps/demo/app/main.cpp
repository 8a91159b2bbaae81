#include "apps/demo/app/application.h"
#include "apps/options/options.h"
#include "files/formats/image_file.h"

using namespace phasor;

namespace {

struct Arguments {
    std::string input, screenshot;
    std::optional<int> frames, preset;
    std::optional<std::array<int, 2>> size;
    bool paused = false;
    bool upscaled = false;
    bool headless = false;
    options::DepthOptions depth;
    options::SettingsOptions settings;
    options::DeviceOption device;
};

/// The kernel view, and then each look.
const std::vector<std::string> preset_names = [] {
    std::vector<std::string> names{"kernel"};
    for (const demo::Look& look : demo::looks)
        std::ranges::replace(names.emplace_back(look.name), ' ', '-');
    return names;
}();

void run(const Arguments& arguments) {
    const auto [width, height] = arguments.size.value_or(std::array{1280, 720});
    if (std::min(width, height) < 1 || std::max(width, height) > io::max_side)
        throw std::runtime_error("--size must be from 1 to 16384 px a side");
    const io::DepthSource depth = arguments.depth.source();
    const auto require_safe_screenshot = [&](std::vector<io::Path> read, const io::Settings& settings) {
        const std::vector<io::Path> more = arguments.settings.files(settings);
        read.insert(read.end(), more.begin(), more.end());
        if (!arguments.screenshot.empty())
            io::require_writable_image(arguments.screenshot, io::Inputs(read));
    };
    require_safe_screenshot({arguments.input, depth.path}, {});
    if (arguments.preset == 0 && !arguments.input.empty())
        throw std::runtime_error("--preset kernel is a view of its own, and takes no input");
    const VkExtent2D extent{uint32_t(width), uint32_t(height)};
    const std::unique_ptr<demo::Window> window = arguments.headless ? nullptr : demo::Window::open(extent);
    if (!window && arguments.screenshot.empty())
        throw std::runtime_error("there is no display; --screenshot FILE renders without one");

    host::DeviceOptions wishes = arguments.device.options();
    wishes.can_present = [](VkInstance, VkPhysicalDevice, uint32_t) { return true; };
    const host::Device device(window ? demo::Window::with_presentation(wishes) : wishes);
    demo::Viewer viewer(device, extent);
    demo::State& state = viewer.state;
    state.next_depth = depth;
    if (!depth.path.empty() ||
        (!arguments.input.empty() && (!depth.channel.empty() || depth.kind_is_known || !depth.snaps_edges)))
        viewer.open_shot(arguments.input, depth);
    else if (!arguments.input.empty())
        viewer.open({arguments.input});
    if (arguments.preset == 0)
        viewer.show(demo::Viewer::Content::kernel_view);
    else if (arguments.preset)
        viewer.choose(demo::looks.at(size_t(*arguments.preset) - 1));
    viewer.await_workshop();
    const io::Settings settings = arguments.settings.resolve(state.settings);
    viewer.adopt(viewer.renderer.shows_still() && settings.sheet_path.empty()
                     ? arguments.settings.fit(settings, viewer.shot(), state.depth)
                     : settings);
    require_safe_screenshot(viewer.files(), state.settings); // Now with those that the other files name.
    state.animate = state.animate && !arguments.paused;
    state.upscaled = arguments.upscaled;
    if (arguments.upscaled && (viewer.renderer.shows_still() || arguments.preset == 0))
        throw std::runtime_error("--upscaled is for the street or a model");

    if (!window) {
        state.moment.seconds = state.animate ? float(arguments.frames.value_or(1) - 1) / 60 : 0;
        io::write_image(arguments.screenshot, viewer.draw_picture());
        return;
    }
    demo::Application application(device, *window, viewer);
    for (int64_t frame = 0; (!arguments.frames || frame < *arguments.frames) && application.run_frame();) {
        frame += viewer.is_up_to_date() ? 1 : 0;
        if (!arguments.frames)
            application.rest();
    }
    if (!arguments.screenshot.empty())
        io::write_image(arguments.screenshot, viewer.screen.read({{}, glm::vec2(io::max_side)}));
}

} // namespace

int main(int argc, char** argv) {
    Arguments arguments;
    options::Command program("phasor-demo", "Phasor's depth of field, live",
                             "  phasor-demo\n"
                             "  phasor-demo --preset kernel\n"
                             "  phasor-demo model.glb\n"
                             "  phasor-demo photo.jpg --depth map.png --depth-kind disparity\n"
                             "  phasor-demo --frames 10 --screenshot demo.png");
    program.text("input", arguments.input, "A glTF or GLB model, or an image with depth");
    std::vector<const char*> presets(preset_names.size());
    std::ranges::transform(preset_names, presets.begin(), [](const std::string& name) { return name.c_str(); });
    program.choice("--preset", arguments.preset, presets, "Start in the kernel view, or with a look");
    program.number("--frames", arguments.frames, 1, 1e9, "Quit after this many frames");
    program.text("--screenshot", arguments.screenshot, "Save the last frame");
    program.pair("--size", arguments.size, 'x', "WxH", "Of the window (1280x720)");
    program.flag("--paused", arguments.paused, "Start with the scene standing still");
    program.flag("--upscaled", arguments.upscaled, "Draw the scene smaller, with TAA's jitter, and upscale it");
    program.flag("--headless", arguments.headless, "Open no window, and only save the screenshot");
    arguments.depth.add_to(program);
    arguments.settings.add_to(program);
    arguments.device.add_to(program);
    program.on_run([&] { run(arguments); });
    return program.run(argc, argv);
}
