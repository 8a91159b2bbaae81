// phasor-check: checks and times the library on the device that it meets. docs/check.md is its manual.
#include "apps/check/report/report.h"
#include "apps/check/run.h"
#include "apps/parser/parser.h"

#ifdef PHASOR_HAS_D3D12
#include "apps/d3d12/steps.h"
#endif

#include <csignal>
#include <iostream>

namespace {

volatile std::sig_atomic_t is_interrupted = 0;

/// The first Ctrl-C ends the run after its step, with a report. The second ends it at once.
void interrupt(int signal) {
    is_interrupted = 1;
    std::signal(signal, SIG_DFL);
}

/// The name that a program was started by may be a link, or have been found on the path.
std::filesystem::path own_folder(const char* started_as) {
#ifdef _WIN32
    started_as = _pgmptr;
#endif
    std::error_code has_no_proc;
    const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", has_no_proc);
    return (has_no_proc ? started_as : self).parent_path();
}

} // namespace

int main(int argc, char** argv) {
    using namespace phasor;
    options::Command program("phasor-check", "Check Phasor's pictures on this computer's GPU, and time them",
                             "  phasor-check > report.md\n  phasor-check --quick --device 1\n"
                             "  phasor-check --json --only 'time 1920x1080, medium'");
    check::Options options{.scenes = own_folder(argv[0]) / "scenes"};
    std::string failures = "phasor-check-failures";
    bool json = false;
    bool validates = false;
    bool lists_devices = false;
    program.flag("--quick", options.is_quick, "Repeat smaller frames, and time only one");
    program.flag("--json", json, "Print JSON in place of tables");
    program.text("--only", options.only, "Run only the steps whose names hold this text");
    program.text("--failures", failures, "The folder for the pictures of checks that fail (phasor-check-failures)");
    program.flag("--devices", lists_devices, "List the devices, and check none");
    program.text("--device", options.device.selector, "An index from --devices, or part of a name");
    program.flag("--validate", validates, "Run Vulkan's validation layer too, and fail on any message");
    bool has_passed = true;
    program.on_run([&] {
        if (lists_devices) {
            for (const std::string& line : host::list_devices())
                std::cout << line << '\n';
            return;
        }
        options.failures = failures;
#ifdef PHASOR_HAS_D3D12
        options.more_checks = d3d12_host::checks(options.is_quick);
        options.more_timings = d3d12_host::timings(options.is_quick);
#endif
        if (validates)
            options.device.on_validation_message = [](const std::string& text) { std::cerr << text << '\n'; };
        options.is_interrupted = [] { return is_interrupted != 0; };
        std::signal(SIGINT, interrupt);
        const check::Results results = check::run(options, std::cerr);
        std::cout << (json ? check::to_json(results) : check::to_markdown(results));
        has_passed = results.has_passed();
    });
    const int status = program.run(argc, argv);
    return status == 0 && !has_passed ? 1 : status;
}
