#include "apps/cli/commands.h"
#include "apps/cli/output.h"
#include "apps/cli/progress.h"
#include "apps/options/options.h"

namespace phasor::cli {
namespace {

struct BlurArguments {
    std::string input;
    Output output;
    std::optional<float> radius, exposure;
    std::optional<int> tone_map;
    bool exact = false;
    options::KernelOptions kernel;
    options::DeviceOption device;
};

Result blur_view(const BlurArguments& arguments, Blur blur, const std::string& view) {
    io::Image image = io::read_image(arguments.input, view);
    if (const io::Window window = io::blaming(arguments.input, [&] { return io::working_window(image); });
        window != image.data_window())
        image = io::cut_out(image, window);
    blur.pixel_aspect = io::usable_pixel_aspect(image);

    const host::Device device(arguments.device.options());
    host::Processor processor(device, {uint32_t(image.width), uint32_t(image.height)}, PHASOR_FEATURE_BLUR,
                              PHASOR_QUALITY_LOW);
    run_in_parts(processor);
    if (image.samples == io::Image::Samples::half && arguments.exact)
        image.samples = io::Image::Samples::float32; // Halves would hide its precision.
    return arguments.output.render(processor, image, blur);
}

void run(const BlurArguments& arguments) {
    if (!arguments.radius)
        throw std::runtime_error("--radius is required");
    const Kernel kernel = io::to_library(arguments.kernel.resolve().kernel);
    Blur blur;
    blur.radius = *arguments.radius;
    blur.exact = arguments.exact;
    blur.kernel = &kernel;
    io::require_writable_image(arguments.output.name(),
                               io::Inputs({io::Path(arguments.input), io::Path(arguments.kernel.path())}));
    const std::vector<std::string> views = arguments.output.views_of(arguments.input);
    Result result = blur_view(arguments, blur, views[0]);
    for (size_t view = 1; view < views.size(); ++view)
        result.other_views.push_back(blur_view(arguments, blur, views[view]).image);
    result.finish.stops = arguments.exposure.value_or(0);
    result.finish.tone_map = io::ToneMap(arguments.tone_map.value_or(0));
    NotePrinter().print(save(arguments.output.name(), std::move(result)));
}

} // namespace

void add_blur(options::Command& program) {
    const auto arguments = std::make_shared<BlurArguments>();
    options::Command command =
        program.subcommand("blur", "Blur a whole image with one disc",
                           "  phasor blur photo.jpg -o out.jpg --radius 24\n"
                           "  phasor blur in.exr -o out.exr --radius 64 --exact --family article --components 6");
    command.text("input", arguments->input, "The image", true);
    arguments->output.add_to(command);
    command.number("--radius", arguments->radius, 0, PHASOR_MAX_BLUR_RADIUS, "Half-level radius in pixels, 0 to 512");
    command.flag("--exact", arguments->exact, "Run every component at full resolution, as the article does");
    command.number("--exposure", arguments->exposure, -19, 19, "Exposure compensation, in stops");
    command.choice("--tone-map", arguments->tone_map, io::tone_map_names, "The curve from HDR to the screen's range");
    arguments->kernel.add_to(command);
    arguments->device.add_to(command);
    command.on_run([arguments] { run(*arguments); });
}

} // namespace phasor::cli
