#include "apps/settings/settings.h"
#include "support/shell.h"

#include <phasor/phasor.h>

#include <fstream>

namespace phasor::io::text_tests {
namespace {

using Text = test::InScratchFolder;

std::string kernel_with(const std::string& component, const std::string& version = "1") {
    return "{\"version\": " + version + ",\n\"transition\": 0.2, \"components\": [" + component + "]}";
}

const std::string gaussian = R"({"envelope": 1, "frequency": 0, "cos": 1, "sin": 0})";

TEST_F(Text, KernelErrorsNameTheField) {
    EXPECT_FAILS(parse_kernel(kernel_with(gaussian, "2")), "version: 2 is newer");
    EXPECT_FAILS(parse_kernel(kernel_with("")), "components");
    EXPECT_FAILS(parse_kernel(kernel_with("3")), "components[0].envelope");
    EXPECT_FAILS(parse_kernel(kernel_with(R"({"envelope": 0, "frequency": 0, "cos": 1, "sin": 0})")),
                 "envelope: must be above 0");
    EXPECT_FAILS(parse_kernel(kernel_with(R"({"envelope": 1, "frequency": 0, "cos": "1", "sin": 0})")),
                 "components[0].cos");
    EXPECT_FAILS(parse_kernel(kernel_with(R"({"envelope": 1, "frequency": 1, "cos": 1, "sin": -1})")), "sum is zero");
    std::string nine = gaussian;
    for (int i = 1; i < 9; ++i)
        nine += "," + gaussian;
    EXPECT_FAILS(parse_kernel(kernel_with(nine)), "1 to 8");
    EXPECT_FAILS(parse_kernel("{\"version\": 1, "), "not valid JSON");
    EXPECT_FAILS(parse_kernel(std::string(100000, '[')), "nested");
    write_file("big.json", std::string(max_text_bytes + 1, ' '));
    EXPECT_FAILS(read_text("big.json"), "big.json: is larger than the limit of 1 MiB");
}

TEST_F(Text, EncodingsReadAlike) {
    const std::string clean = kernel_with(gaussian);
    std::string little = "\xff\xfe";
    std::string big = "\xfe\xff";
    std::string windows = "\xef\xbb\xbf";
    for (const char letter : clean) {
        little += {letter, 0};
        big += {0, letter};
        windows += letter == '\n' ? "\r\n" : std::string(1, letter);
    }
    for (const std::string& bytes : {little, big, windows})
        EXPECT_EQ(decode_text(bytes), clean);
    EXPECT_EQ(decode_text({"\xff\xfe\xfc\0\x3d\xd8\0\xde", 8}), "ü😀");
    write_file("unmarked.json", little.substr(2));
    EXPECT_FAILS(read_text("unmarked.json"), "byte-order mark");
}

TEST_F(Text, ProfilesReadAsSpreadsheetsSaveThem) {
    const design::Profile clean = parse_profile("0,0.5\n0.5,0.75\n1,1\n");
    EXPECT_DOUBLE_EQ(clean(0.5), 0.75);
    for (const char* text :
         {"radius,value\n0,0.5\n0.5,0.75\n1,1", "My lens\n\nr;v\n0;0,5\n0,5;0,75;\n1;1\n;\n", "0\t2\n 8 \t3\n16\t4\n",
          "\"0\",\"0,5\"\n\"0,5\",\"0,75\"\n1,1\n", "1 1\n0.5  0.75\n0 0.5\n", "value,radius\n0.5,0\n0.75,0.5\n1,1\n"})
        EXPECT_EQ(parse_profile(text), clean) << text;
    for (const char* text : {"0,0.5,7\n0.5,0.75,8\n1,1,9\n", "0,0.5\n0.5,0.75\n1,1,the rim\n",
                             ",Radius,error,Value\n0,0,9,0.5\n1,0.5,9,0.75\n2,1,9,1\n"})
        EXPECT_EQ(parse_profile(text), clean) << text;
    EXPECT_FAILS(parse_profile("0,1\n0,5,0,75\n"), "line 2");
    EXPECT_FAILS(parse_profile("0,1\n0,2\n"), "two points at radius");
    EXPECT_EQ(parse_profile("0,0.5\n# too bright?, dim it\n0.5,0.75\n#rim!\n1,1\n"), clean);
    EXPECT_FAILS(parse_profile("0,1\n#DIV/0!,1\n1,1\n"), "line 2");
}

TEST_F(Text, SettingsSurviveARoundTrip) {
    Settings settings;
    float step = 0;
    for (const Field& field : fields_of(settings))
        if (field.setting.type == settings::Type::number)
            field.set(std::max(field.range().low, 0.0) + (step += 0.03f));
    settings.dof.quality = PHASOR_QUALITY_HIGH;
    settings.dof.autofocus = settings.physical = true;
    settings.dof.exact = VK_TRUE;
    settings.dof.blades = 7;
    settings.sheet_path = "smoke.exr";
    settings.dof.unmix_edges = VK_FALSE;
    EXPECT_FALSE(parse_settings(format_settings(settings)).kernel);
    settings.kernel = builtin_kernel(kernel::dof_default);
    settings.kernel->profile = design::custom_profile({{0, 0.5}, {1, 1}});
    SettingsFile loaded = parse_settings(format_settings(settings));
    for (size_t i = 0; i < fields_of(loaded).size(); ++i)
        EXPECT_EQ(fields_of(loaded)[i].get(), fields_of(settings)[i].get());
    EXPECT_EQ(loaded.kernel, settings.kernel);
    EXPECT_TRUE(loaded.dof.exact && !loaded.dof.unmix_edges);
    EXPECT_TRUE(loaded.physical && loaded.dof.autofocus && loaded.dof.quality == PHASOR_QUALITY_HIGH);
    EXPECT_FAILS(parse_settings(R"({"version": 1, "focsu": 2})"), "focsu");
    EXPECT_TRUE(loaded.dof.blades == 7 && loaded.sheet_path == "smoke.exr");
    EXPECT_FAILS(parse_settings(R"({"version": 1, "blades": 5.5})"), "blades");
    EXPECT_FAILS(parse_settings(R"({"version": 1, "aperture_image": 3})"), "aperture_image");
    EXPECT_FAILS(parse_settings(R"({"version": 1, "squeeze": 9})"), "squeeze");
    EXPECT_FAILS(parse_settings(R"({"version": 1, "frame_height": 0})"), "frame_height: must be a whole number");
}

// These files are as release 1.0 saved them, and never change.
TEST_F(Text, Version1FilesOpen) {
    const Path saved = PHASOR_SOURCE_DIR "/tests/fuzz/seeds";
    const SettingsFile settings = parse_file(saved / "settings-1.json", parse_settings);
    EXPECT_EQ(settings.lens.f_stop, 1.4f);
    EXPECT_EQ(settings.tone_map, ToneMap::filmic);
    EXPECT_EQ(settings.kernel, parse_file(saved / "kernel-1.json", parse_kernel));
    EXPECT_EQ(settings.kernel.value().kernel.components.at(0).sin_weight, 1.5);
}

// This file is as release 2 saved it, and never changes.
TEST_F(Text, SettingsOfRelease2OpenWhole) {
    const Path saved = PHASOR_SOURCE_DIR "/tests/fuzz/seeds/settings-2.json";
    const SettingsFile settings = parse_file(saved, parse_settings);
    EXPECT_EQ(settings.dof.blades, 7);
    EXPECT_EQ(settings.dof.exact_texels, 0);
    const std::string saved_again = format_settings(settings);
    std::ifstream lines(saved);
    for (std::string line; std::getline(lines, line);)
        EXPECT_THAT(saved_again, testing::HasSubstr(line));
}

} // namespace
} // namespace phasor::io::text_tests
