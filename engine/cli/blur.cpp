#include "cli/commands.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "io/image_file.h"

namespace phasor::cli {
namespace {

struct Arguments {
    std::string input, output;
    std::optional<float> radius, exposure;
    std::optional<int> tone_map;
    bool exact = false;
    KernelOptions kernel;
    DeviceOption device;
};

void run(const Arguments& arguments) {
    if (!arguments.radius)
        throw std::runtime_error("--radius is required");
    const Kernel kernel = io::to_library(arguments.kernel.resolve().kernel);
    Blur blur;
    blur.radius = *arguments.radius;
    blur.exact = arguments.exact;
    blur.kernel = &kernel;
    io::require_writable_image(arguments.output);
    io::Image image = io::read_image(arguments.input);

    const host::Device device(arguments.device.options());
    host::Processor processor(device, {uint32_t(image.width), uint32_t(image.height)}, PHASOR_FEATURE_BLUR,
                              PHASOR_QUALITY_LOW);
    run_in_parts(processor);
    image = processor.apply(std::move(image), blur);
    io::develop(image, arguments.exposure.value_or(0), io::ToneMap(arguments.tone_map.value_or(0)));
    if (image.samples == io::Image::Samples::half && arguments.exact)
        image.samples = io::Image::Samples::float32; // Halves would hide its precision.
    io::write_image(arguments.output, image);
}

} // namespace

void add_blur(Command& program) {
    const auto arguments = std::make_shared<Arguments>();
    Command command =
        program.subcommand("blur", "Blur a whole image with one disc",
                           "  phasor blur photo.jpg -o out.jpg --radius 24\n"
                           "  phasor blur in.exr -o out.exr --radius 64 --exact --family article --components 6");
    command.text("input", arguments->input, "The image", true);
    command.text("-o,--output", arguments->output, "The image to write", true);
    command.number("--radius", arguments->radius, 0, PHASOR_MAX_BLUR_RADIUS, "Half-level radius in pixels, 0 to 512");
    command.flag("--exact", arguments->exact, "Run every component at full resolution, as the article does");
    command.number("--exposure", arguments->exposure, -19, 19, "Exposure compensation, in stops");
    command.choice("--tone-map", arguments->tone_map, io::tone_map_names, "The curve from HDR to the screen's range");
    arguments->kernel.add_to(command);
    arguments->device.add_to(command);
    command.on_run([arguments] { run(*arguments); });
}

} // namespace phasor::cli
