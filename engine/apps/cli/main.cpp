#include "apps/cli/commands.h"
#include "apps/host/device.h"
#include "base/image/grading.h"
#include "files/formats/image_file.h"

#include <cstdio>

using namespace phasor;

int main(int argc, char** argv) {
    options::Command program("phasor", "Depth of field and lens blur by circularly symmetric convolution",
                             "  phasor dof frame.exr -o out.png --focus 3 --f-stop 1.4 --focal-length 50\n"
                             "  phasor blur photo.jpg -o out.jpg --radius 24\n"
                             "  phasor design --components 4 --profile soap -o soap.json\n"
                             "  phasor dof --help");
    cli::add_dof(program);
    cli::add_blur(program);
    cli::add_design(program);
    cli::add_kernel(program);
    cli::add_bench(program);

    std::string result;
    std::string truth;
    options::Command score = program.subcommand("score", "Print the PSNR of a result against its truth, in dB",
                                                "  phasor score out.exr assets/scenes/night.truth.exr");
    score.text("result", result, "The image to judge", true);
    score.text("truth", truth, "The same view through a real or ray-traced lens", true);
    score.on_run([&] { std::printf("%.2f\n", io::score(io::read_image(result), io::read_image(truth))); });

    program.subcommand("devices", "List the Vulkan devices", "  phasor devices").on_run([] {
        for (const std::string& line : host::list_devices())
            std::puts(line.c_str());
    });
    return program.run(argc, argv);
}
