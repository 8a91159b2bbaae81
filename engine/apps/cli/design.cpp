#include "apps/cli/commands.h"
#include "design/designer.h"
#include "saved/kernel_file.h"

#include <csignal>
#include <cstdio>

namespace phasor::cli {
namespace {

struct DesignArguments {
    std::string output;
    std::string profile = "disc";
    std::optional<int> components, method, seed;
    std::optional<double> ripple, transition, negative_weight, max_weight;
};

constexpr std::array<const char*, 2> method_names{"minimax", "fourier"};
volatile std::sig_atomic_t interrupted = 0;

design::Profile load_profile(const std::string& name) {
    if (const auto named = design::named_profile(name))
        return *named;
    if (!std::filesystem::exists(name) && name.find('.') == std::string::npos)
        throw std::runtime_error("--profile must be disc, ring, soap, soft, gaussian or a CSV file, not '" + name +
                                 "'");
    return io::parse_file(name, io::parse_profile);
}

kernel::Kernel search(const design::Brief& brief) {
    std::atomic<bool> stop = false;
    int shown = -1;
    const auto show = [&](const design::Progress& progress) {
        if (interrupted)
            stop = true;
        if (const int tenths = int(progress.fraction * 10); tenths > shown) {
            shown = tenths;
            std::fprintf(stderr, "%d components, %3d %%: error %.4g\n", brief.components, 10 * tenths, progress.error);
        }
    };
    kernel::Kernel kernel = design::design_minimax(brief, show, stop);
    if (interrupted)
        throw options::Interrupted();
    return kernel;
}

void run(const DesignArguments& arguments) {
    if (!arguments.components && !arguments.ripple)
        throw std::runtime_error("give --components N or --ripple E");
    if (!arguments.output.empty())
        io::Inputs({design::named_profile(arguments.profile) ? io::Path() : io::Path(arguments.profile)})
            .require_safe_to_write(arguments.output);
    design::Brief brief{load_profile(arguments.profile)};
    brief.transition = arguments.transition.value_or(brief.transition);
    brief.negative_weight = arguments.negative_weight.value_or(brief.negative_weight);
    brief.max_weight = arguments.max_weight.value_or(brief.max_weight);
    brief.seed = uint32_t(arguments.seed.value_or(int(brief.seed)));
    std::signal(SIGINT, [](int) { interrupted = 1; });

    for (brief.components = arguments.components.value_or(1);; ++brief.components) {
        const io::KernelFile file{arguments.method == 1 ? design::design_fourier(brief) : search(brief), brief.profile};
        const std::string fault = kernel::find_fault(file.kernel);
        if (!fault.empty() && !arguments.ripple)
            throw std::runtime_error("the best kernel found is of no use (" + fault + "); try more components");
        const double ripple = design::measure(file.kernel, file.profile).ripple;
        if (fault.empty() && ripple <= arguments.ripple.value_or(ripple)) {
            std::fprintf(stderr, "%d components: ripple %.4g\n", brief.components, ripple);
            if (arguments.output.empty())
                std::fputs(io::format_kernel(file).c_str(), stdout);
            else
                io::write_file(arguments.output, io::format_kernel(file));
            return;
        }
        if (brief.components == int(kernel::max_components))
            throw std::runtime_error("8 components reach a ripple of only " + std::to_string(ripple) +
                                     "; widen --transition");
    }
}

} // namespace

void add_design(options::Command& program) {
    const auto arguments = std::make_shared<DesignArguments>();
    options::Command command = program.subcommand("design", "Design a kernel for a radial profile",
                                                  "  phasor design --components 4 --profile soap -o soap.json\n"
                                                  "  phasor design --ripple 0.004 --transition 0.15 -o disc.json");
    command.number("--components", arguments->components, 1, kernel::max_components, "1 to 8");
    command.number("--ripple", arguments->ripple, 1e-9, 1, "Use the fewest components that reach this");
    command.exclusive("--components", "--ripple");
    command.number("--transition", arguments->transition, 0.05, 1, "Width of the rim, 0.05 to 1 (0.2)");
    command.text("--profile", arguments->profile,
                 "disc, ring, soap, soft, gaussian, or a CSV file of radius and value");
    command.number("--negative-weight", arguments->negative_weight, 1, 1000, "How many times a dark ring counts (1)");
    command.number("--max-weight", arguments->max_weight, 1, 1e6, "Bound on the cos and sin weights (500)");
    command.choice("--method", arguments->method, method_names,
                   "Equal ripple (the default), or the article's first method");
    command.number("--seed", arguments->seed, 0, 2147483647, "The same seed gives the same kernel (1)");
    command.text("-o,--output", arguments->output, "The kernel file to write (standard output)");
    command.on_run([arguments] { run(*arguments); });
}

} // namespace phasor::cli
