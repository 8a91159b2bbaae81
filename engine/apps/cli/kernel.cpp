#include "apps/cli/commands.h"
#include "apps/cli/kernel_plot.h"
#include "apps/cli/tap_export.h"
#include "apps/options/options.h"
#include "files/formats/image_file.h"

#include <iostream>

namespace phasor::cli {
namespace {

struct KernelArguments {
    options::KernelOptions kernel;
    bool json = false;
    std::string plot;
    std::optional<int> language;
    std::optional<double> radius;
};

void run(const KernelArguments& arguments) {
    if (arguments.language.has_value() != arguments.radius.has_value())
        throw std::runtime_error("--export and --radius go together");
    const io::KernelFile file = arguments.kernel.resolve();
    if (!arguments.plot.empty()) {
        io::require_writable_image(arguments.plot, io::Inputs({io::Path(arguments.kernel.path())}));
        io::write_image(arguments.plot, io::plot_kernel(file));
    }
    if (arguments.language && arguments.radius) {
        std::cout << io::export_taps(file.kernel, *arguments.radius, io::Language(*arguments.language));
    } else if (arguments.json) {
        std::cout << io::format_kernel(file);
    } else {
        const design::Figures figures = design::measure(file.kernel, file.profile);
        std::cout << file.kernel.components.size() << " components, " << file.profile.name << ", transition "
                  << file.kernel.transition << "\nripple " << figures.ripple << "\nhalf-level radius "
                  << figures.half_radius << "\nmost negative value " << figures.most_negative << "\nlargest weight "
                  << figures.largest_weight << '\n';
    }
}

} // namespace

void add_kernel(options::Command& program) {
    const auto arguments = std::make_shared<KernelArguments>();
    options::Command command = program.subcommand("kernel", "Measure, plot or export a kernel",
                                                  "  phasor kernel --components 5 --json\n"
                                                  "  phasor kernel --kernel soap.json --plot soap.png\n"
                                                  "  phasor kernel --components 2 --export glsl --radius 8");
    arguments->kernel.add_to(command);
    command.flag("--json", arguments->json, "Print a kernel file, with its measured figures");
    command.text("--plot", arguments->plot, "Draw its profile, error and picture to this image");
    command.choice("--export", arguments->language, io::language_names, "Print tap tables as source code");
    command.number("--radius", arguments->radius, 0, PHASOR_MAX_BLUR_RADIUS, "Of the exported taps, in pixels");
    command.exclusive("--export", "--json");
    command.on_run([arguments] { run(*arguments); });
}

} // namespace phasor::cli
