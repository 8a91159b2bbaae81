#include "base/image/grading.h"
#include "cli/cli_fixture.h"
#include "saved/json.h"

namespace phasor::test::cli_tests {
namespace {

using testing::HasSubstr;

using SlowCli = Cli;

TEST_F(Cli, DofScoresOnABlenderFrame) {
    succeed("phasor dof \"$ASSETS/scenes/fence.exr\" -o out.exr --focus 5 --infinity-radius 10");
    EXPECT_GT(std::stod(succeed("phasor score out.exr \"$ASSETS/scenes/fence.truth.exr\"")), 30.1);
}

TEST_F(SlowCli, EveryWayToGiveTheLensAgrees) {
    EXPECT_NEAR(radius_from("--focus 0.25 --infinity-radius 24"), 12, 0.5);
    EXPECT_NEAR(radius_from("--focus-at 2,50 --infinity-radius 24"), 12, 0.5);
    EXPECT_NEAR(radius_from("--autofocus --autofocus-x 0 --infinity-radius 24"), 12, 0.5);
    EXPECT_NEAR(radius_from("--focus 0.25 --f-stop 1 --focal-length 50 --sensor-width 25"), 12, 0.5);
    EXPECT_NEAR(radius_from("--depth-kind disparity --focus 0.25 --infinity-radius 12"), 12, 0.5);
    EXPECT_NEAR(radius_from("--depth-kind device --focus 0.25 --infinity-radius 36"), 12, 0.5);
    EXPECT_NEAR(radius_from("--depth-kind radius --far-strength 24"), 12, 0.5);
    EXPECT_NEAR(radius_from("--sharp-from 0 --sharp-to 0.25 --far-ramp 0.5 --near-limit 0 --far-limit 24"), 12, 0.5);
    io::write_file("lens.json", R"({"version": 1, "focus": 0.25, "infinity_radius": 5})");
    EXPECT_NEAR(radius_from("--settings lens.json --infinity-radius 24"), 12, 0.5);
}

TEST_F(SlowCli, AperturesComeFromFlagsAndFromASettingsFileElsewhere) {
    const std::string lens = "--depth-kind radius --far-strength 40 ";
    // A square's second moment is that of a disc with 1.023 times its area's radius, and a triangle's 1.1 times.
    EXPECT_NEAR(radius_from(lens + "--blades 3 --blade-rotation -20 --fringe 0.01 --cats-eye 0.1"), 22, 0.3);
    std::filesystem::create_directory("lens");
    io::write_image("lens/slit.png", paint(400, 100, [](int, int) { return grey(1); }));
    io::write_file("lens/slit.json", R"({"version": 1, "aperture_image": "slit.png"})");
    EXPECT_NEAR(radius_from(lens + "--aperture lens/slit.png"), 2 * 20.46, 0.6);
    EXPECT_NEAR(radius_from(lens + "--settings lens/slit.json --blade-rotation 90"), 20.46 / 2, 0.6);
    EXPECT_THAT(shell("phasor dof light.exr --depth depth.exr -o out.exr --exact --blades 5 " + lens).error,
                HasSubstr("exact mode"));
}

TEST_F(SlowCli, ASheetIsLaidOverTheFrame) {
    // Any frame with depth is an opaque sheet.
    io::write_image("far.exr", paint(960, 540, [](int, int) { return grey(1e4f); }));
    succeed("phasor dof far.exr --depth far.exr --sheet \"$ASSETS/scenes/rows.exr\" -o out.exr --focus 5 "
            "--infinity-radius 0 --precision float --validate");
    const io::Shot rows = load_scene("rows").shot;
    ASSERT_LT(*rows.depth.at(480, 500), 1e4f);
    EXPECT_NEAR(io::read_image("out.exr").at(480, 500)[0], rows.colour.at(480, 500)[0], 1e-3);
}

TEST_F(Cli, BlurReadsAKernelFile) {
    succeed("phasor blur light.exr -o out.pfm --radius 4.5 --exact --kernel \"$ASSETS/kernels/article-3.json\"");
    const io::KernelFile file = io::parse_file(PHASOR_SOURCE_DIR "/assets/kernels/article-3.json", io::parse_kernel);
    EXPECT_LT(
        largest_difference(io::read_image("out.pfm"), convolve_directly(io::read_image("light.exr"), file.kernel, 4.5)),
        1e-3);
}

TEST_F(Cli, ExposureAndToneMapReachEightBits) {
    succeed("phasor blur depth.exr -o out.png --radius 0 --exposure 1 --tone-map reinhard");
    EXPECT_NEAR(io::read_image("out.png").at(50, 50)[0], 0.5, 0.005);
}

TEST_F(Cli, SequencePullsFocusAndNamesTheFrameThatFailed) {
    const Outcome outcome =
        shell("for n in 1 3 4; do cp light.exr f.0$n.exr; done; phasor dof 'f.##.exr' --depth depth.exr "
              "-o 'o.###.exr' --frames 1-4 --focus 0.25 --focus-end 0.5 --infinity-radius 24");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.error, HasSubstr("frame 2 failed: f.02.exr"));
    EXPECT_NEAR(measure_spot(io::read_image("o.001.exr")).radius_x, 12, 0.5);
    EXPECT_NEAR(measure_spot(io::read_image("o.003.exr")).radius_x, 6, 0.5);
    EXPECT_EQ(measure_spot(io::read_image("o.004.exr")).radius_x, 0);
}

TEST_F(Cli, FailuresAreOneLineAndLoseNothing) {
    for (const std::string extension : {"png", "jpg", "exr", "tif", "hdr", "pfm"}) {
        io::write_image("whole." + extension, noise(96, 96, 1));
        const std::string bytes = bytes_of("whole." + extension);
        io::write_file("cut." + extension, bytes.substr(0, bytes.size() / 2));
    }
    io::write_file("empty.png", "");
    io::write_file("text.exr", "not a picture");
    const std::string blur = "phasor blur -o out.exr --radius 3 ";
    const std::string dof = "phasor dof light.exr -o out.exr ";
    const std::pair<std::string, const char*> cases[] = {
        {blur + "missing.png", "missing.png"},
        {blur + "empty.png", "empty.png: is empty"},
        {blur + "text.exr", "text.exr"},
        {blur + "cut.png", "cut.png"},
        {blur + "cut.jpg", "cut.jpg"},
        {blur + "cut.exr", "cut.exr"},
        {blur + "cut.tif", "cut.tif"},
        {blur + "cut.hdr", "cut.hdr"},
        {blur + "cut.pfm", "cut.pfm"},
        {blur + "light.exr --frobnicate", "--frobnicate"},
        {blur + "light.exr --components 9", "--components"},
        {blur + "light.exr --kernel text.exr", "not valid JSON"},
        {blur + "light.exr --device nothing", "nothing"},
        {"VK_ICD_FILENAMES=none " + blur + "light.exr", "no Vulkan device"},
        // A command without a device, since the limit also applies to a software driver's memory.
        {"ulimit -f 16; phasor kernel --plot out.exr", "out.exr: cannot be written"},
        {"phasor blur light.exr -o out.exr --radius nan", "--radius"},
        {"phasor blur light.exr -o out.xyz --radius 1", "extension"},
        {dof + "--focus 1 --infinity-radius 3", "no depth channel"},
        {dof + "--depth depth.exr --focus 1", "--infinity-radius"},
        {dof + "--depth depth.exr --focus 0.04 --f-stop 2 --focal-length 50", "focal length"},
        {dof + "--depth depth.exr --focus-at 96,0 --infinity-radius 3", "outside"}};
    io::write_file("out.exr", "precious");
    for (const auto& [command, words] : cases) {
        expect_refusal(command, words);
        EXPECT_EQ(bytes_of("out.exr"), "precious") << command;
    }
    EXPECT_THAT(succeed("ls -A"), testing::Not(HasSubstr(".phasor")));
}

TEST_F(SlowCli, BenchReportsItsFigures) {
    const io::Json report = io::Json::parse(succeed("phasor bench \"$ASSETS/scenes/rows.exr\" --focus 2.6 "
                                                    "--infinity-radius 20 --size 320x180 --runs 1 --json --validate"));
    for (const char* key : {"effect_ms", "copy_ms", "memory_bytes", "dispatches", "barriers", "bytes_moved"})
        EXPECT_GT(report.at(key).get<double>(), 0) << key;
    EXPECT_GT(report.at("fetches").get<double>(), 2 * 320 * 180);
    EXPECT_GT(report.at("passes").at("horizontal").get<double>(), 0);
}

TEST_F(Cli, DesignFindsTheFewestComponentsAndStopsOnInterrupt) {
    succeed("phasor design --ripple 0.03 -o k.json");
    const io::Json kernel = io::Json::parse(succeed("phasor kernel --kernel k.json --json --plot k.png"));
    EXPECT_EQ(kernel.at("components").size(), 3u);
    EXPECT_NEAR(kernel.at("ripple").get<double>(), 0.02653, 0.0002);
    EXPECT_GT(io::read_image("k.png").width, 1000);
    EXPECT_EQ(shell("timeout --preserve-status -s INT 1.5 phasor design --components 8 -o never.json").status, 130);
    EXPECT_FALSE(std::filesystem::exists("never.json"));
}

TEST_F(Cli, ExportedTapsCompileAndSumToOne) {
    const std::string command = "phasor kernel --components 3 --radius 6.5 --export ";
    io::write_file("taps.comp",
                   "#version 450\n" + succeed(command + "glsl") +
                       "layout(binding = 0) buffer B { vec2 v; };\nvoid main() { v = phasor_vertical[1]; }\n");
    io::write_file("taps.hlsl",
                   succeed(command + "hlsl") + "float2 main() : SV_Target { return phasor_vertical[1]; }\n");
    io::write_file("taps.c", "#include <stdio.h>\n#include <stdlib.h>\n" + succeed(command + "c") + R"(
        int main(void) {
            double sum = 0;
            for (int c = 0; c < PHASOR_CHANNELS; ++c)
                for (int y = 1 - PHASOR_TAPS; y < PHASOR_TAPS; ++y)
                    for (int x = 1 - PHASOR_TAPS; x < PHASOR_TAPS; ++x) {
                        const float* h = phasor_horizontal[c * PHASOR_TAPS + abs(x)];
                        const float* v = phasor_vertical[c * PHASOR_TAPS + abs(y)];
                        sum += h[0] * v[0] - h[1] * v[1];
                    }
            printf("%f", sum);
        })");
    succeed("glslangValidator -V taps.comp && glslangValidator -V -D -S frag -e main taps.hlsl");
    EXPECT_NEAR(std::stod(succeed("cc -std=c99 -Wall -Werror taps.c -o taps && ./taps")), 1, 1e-5);
}

} // namespace
} // namespace phasor::test::cli_tests
