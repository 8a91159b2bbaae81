// With the fewest flags, the picture is right or the command says what it needs.
#include "cli/cli_fixture.h"
#include "support/raw_files.h"

namespace phasor::test::defaults_tests {
namespace {

using namespace std::string_literals;

/// `near` is the value of the first eight columns, and `far` that of the rest.
void write_map(const std::string& name, const std::string& channel, OIIO::TypeDesc type, float near, float far) {
    write_raw(name, header_for(96, 96, {channel}, type), [=](int x, int, int) { return x < 8 ? near : far; });
}

const std::string dof = "phasor dof light.exr -o out.exr --depth ";

TEST_F(Cli, AMapThatMayMeanEitherNeedsItsKind) {
    write_map("8.png", "Y", OIIO::TypeUInt8, 0.8f, 0.1f);
    write_map("16.png", "Y", OIIO::TypeUInt16, 1, 0);
    write_map("float.tif", "Y", OIIO::TypeFloat, 50, 7);
    write_map("named.exr", "disparity", OIIO::TypeFloat, 50, 7);
    io::write_image("map.pfm", io::read_image("depth.exr"));
    for (const char* map : {"8.png", "16.png", "float.tif", "named.exr", "map.pfm"})
        expect_refusal(dof + map + " --focus-at 2,2 --infinity-radius 8", "--depth-kind");
}

TEST_F(Cli, APhysicalLensTakesTheUnitOfTheMap) {
    const std::string lens = "--focus-at 2,50 --f-stop 1 --focal-length 50 --sensor-width 25";
    write_map("unreal.exr", "FinalImageMovieRenderQueue_WorldDepth.R", OIIO::TypeFloat, 25, 50);
    write_map("sensor.png", "Y", OIIO::TypeUInt16, 250.0f / 65535, 500.0f / 65535);
    EXPECT_NEAR(radius_from(lens, "unreal.exr"), 12, 0.5);
    EXPECT_NEAR(radius_from(lens + " --depth-kind linear", "sensor.png"), 12, 0.5);
    EXPECT_LT(radius_from(lens + " --metres-per-unit 1", "unreal.exr"), 1);
}

TEST_F(Cli, AFocusInOtherUnitsIsRefused) {
    write_map("mm.exr", "Z", OIIO::TypeFloat, 2000, 9000);
    write_map("8.png", "Y", OIIO::TypeUInt8, 0.8f, 0.1f);
    for (const char* flags :
         {"mm.exr --focus 2", "mm.exr --focus 2 --metres-per-unit 0.001", "depth.exr --focus 25",
          "8.png --depth-kind white-near --focus 0.8", "depth.exr --depth-kind disparity --focus 128"})
        expect_refusal(dof + flags + " --infinity-radius 8", "not in the units");
    expect_refusal(dof + "mm.exr --sharp-from 1 --sharp-to 3 --near-limit 4 --far-limit 4", "not in the units");
    write_raw("wire.exr", header_for(96, 96, {"Z"}), [](int x, int y, int) { return x == 2 && y < 9 ? 2.0f : 900.0f; });
    EXPECT_NEAR(radius_from("--focus 2 --infinity-radius 8", "wire.exr"), 8, 0.5);
    // A far backdrop, behind a subject that is not in this file.
    EXPECT_NEAR(radius_from("--focus 2 --metres-per-unit 1 --infinity-radius 8", "mm.exr"), 8, 0.5);
}

TEST_F(Cli, RampsEndInsideTheMap) {
    const std::string limits = " --near-limit 12 --far-limit 12";
    EXPECT_NEAR(radius_from("--sharp-from 0.2 --sharp-to 0.3" + limits), 12, 0.5);
    EXPECT_NEAR(radius_from("--depth-kind disparity --sharp-from 0.2 --sharp-to 0.3" + limits), 12, 0.5);
}

TEST_F(Cli, TheDemosViewIsNotBakedIntoLight) {
    io::write_file("lens.json",
                   R"({"version": 1, "focus": 0.5, "infinity_radius": 2, "tone_map": "reinhard", "exposure": -5})");
    const auto level = [](const std::string& output, const std::string& flags) {
        succeed("phasor dof light.exr --depth depth.exr --settings lens.json -o " + output + flags);
        return io::read_image(output).at(48, 48)[0];
    };
    EXPECT_EQ(level("out.exr", ""), 100);
    EXPECT_NEAR(level("out.png", ""), 3.125 / 4.125, 0.01);
    EXPECT_NEAR(level("out.exr", " --tone-map reinhard"), 100.0 / 101, 1e-4);
}

TEST_F(Cli, AFlagTakesEffectOrIsRefused) {
    io::write_file("lens.json", R"({"version": 1, "focus": 0.25, "infinity_radius": 24, "focusing": "auto"})");
    io::write_file(
        "artist.json",
        R"({"version": 1, "mode": "artist", "sharp_from": 0.2, "sharp_to": 0.3, "near_limit": 4, "far_limit": 4})");
    for (const char* flags : {"lens.json --focal-length 200", "lens.json --sensor-width 24", "lens.json --far-ramp 2",
                              "lens.json --blade-curve 1", "artist.json --f-stop 2", "artist.json --focus-at 2,2",
                              "artist.json --focus 0.3", "artist.json --autofocus"})
        expect_refusal(dof + "depth.exr --settings " + flags, "no effect");
    EXPECT_NEAR(radius_from("--settings lens.json --focus-at 2,50"), 12, 0.5);
    io::write_file("empty.json", R"({"version": 1})");
    expect_refusal(dof + "depth.exr --settings empty.json", "--focus");
}

TEST_F(Cli, AJpegKeepsFineColour) {
    write_raw("in.png", header_for(32, 32, {"R", "G", "B"}, OIIO::TypeUInt8),
              [](int x, int, int c) { return c == 2 * (x % 2) ? 0.8f : 0.15f; });
    succeed("phasor blur in.png -o out.jpg --radius 0");
    EXPECT_THAT(read_raw("out.jpg").samples, testing::Pointwise(testing::FloatNear(0.03f), read_raw("in.png").samples));
}

TEST_F(Cli, EachEyeIsBlurredByItsOwnDepth) {
    const auto sample = [](int eye, int x, int y, int c) {
        return c == 3 ? (eye == 0 ? 2.0f : 4.0f) : x == 48 && y == 48 ? 100.0f : 0.0f;
    };
    // A light of 100 spreads over a disc of radius 24 (1 - 1 / distance).
    const auto radius_in = [](int part, const std::string& channel) {
        return std::sqrt(100 / read_raw("out.exr", part).at(50, 49, channel) / 3.1416);
    };
    std::vector parts(2, header_for(96, 96, {"R", "G", "B", "depth.Z"}));
    for (const size_t eye : {0u, 1u})
        for (const char* key : {"name", "view"})
            parts[eye][key] = eye == 0 ? "left" : "right";
    write_parts("parts.exr", parts, sample);
    succeed("phasor dof parts.exr -o out.exr --focus 1 --infinity-radius 24");
    EXPECT_NEAR(radius_in(0, "G"), 12, 0.6);
    EXPECT_NEAR(radius_in(1, "G"), 18, 0.9);
    EXPECT_EQ(read_raw("out.exr", 1).spec.get_string_attribute("view"), "right");
    succeed("phasor blur parts.exr -o out.exr --radius 10");
    EXPECT_NEAR(radius_in(1, "G"), 10, 0.5);
    expect_refusal("phasor dof parts.exr --depth depth.exr -o out.exr --focus 1 --infinity-radius 24", "has one view");

    OIIO::ImageSpec both = header_for(96, 96, {"R", "G", "B", "Z", "right.R", "right.G", "right.B", "right.Z"});
    const std::array eyes{OIIO::ustring("left"), OIIO::ustring("right")};
    both.attribute("multiView", {OIIO::TypeDesc::STRING, 2}, eyes.data());
    write_raw("both.exr", both, [&](int x, int y, int c) { return sample(c / 4, x, y, c % 4); });
    succeed("phasor dof both.exr -o out.exr --focus 1 --infinity-radius 24");
    EXPECT_NEAR(radius_in(0, "G"), 12, 0.6);
    EXPECT_NEAR(radius_in(0, "right.G"), 18, 0.9);
}

} // namespace
} // namespace phasor::test::defaults_tests
