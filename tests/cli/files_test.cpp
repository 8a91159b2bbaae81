// What people see of their files after the command line: windows, aspect, dither, and depth of every kind.
#include "files/formats/image_file.h"
#include "support/images.h"
#include "support/raw_files.h"
#include "support/shell.h"

namespace phasor::test::files_tests {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

const std::string lens = " --focus 1 --infinity-radius 64";

/// Under that lens.
float depth_for(float radius) {
    return 1 / (1 - radius / 64);
}

class Files : public InScratchFolder {
protected:
    static RawImage dof(const std::string& flags) {
        succeed("phasor dof in.exr -o out.exr --validate " + flags);
        return read_raw("out.exr");
    }

    static void write_frame(const OIIO::ImageSpec& spec, const std::function<float(int, int)>& grey,
                            const std::function<float(int, int)>& depth) {
        write_raw("in.exr", spec, [&](int x, int y, int c) { return c < 3 ? grey(x, y) : depth(x, y); });
    }

    static OIIO::ImageSpec frame_of(int width, int height) { return header_for(width, height, {"R", "G", "B", "Z"}); }

    /// The share of a frame of fine stripes that stays sharp, where its map rises evenly from left to right.
    static double sharp_share(const std::string& flags) {
        write_frame(
            frame_of(512, 32), [](int, int y) { return y / 2 % 2 ? 0.8f : 0.1f; },
            [](int x, int) { return std::floor(float(x) / 2); });
        const RawImage out = dof(flags);
        int sharp = 0;
        for (int x = 0; x < 512; ++x)
            sharp += out.at(x, 14, "G") - out.at(x, 16, "G") > 0.6f;
        return sharp / 512.0;
    }
};

using SlowFiles = Files;

TEST_F(SlowFiles, TheDisplayWindowIsTheFrameWhateverIsSaved) {
    const std::string flags = "--focus-at 262,4 --f-stop 1 --focal-length 50 --tilt-x 0.4 --cats-eye 0.8";
    const auto render = [&](int left, int width) {
        OIIO::ImageSpec spec = frame_of(width, 120);
        spec.x = left;
        spec.full_width = 400;
        write_frame(
            spec, [](int x, int y) { return x == 300 && y == 60 ? 1000 : 0.01f; },
            [](int x, int y) { return x / 8 == 32 && y < 8 ? 1 : 1000; });
        return dof(flags);
    };
    const RawImage whole = render(0, 400);
    ASSERT_GT(whole.at(310, 60, "G"), 0.5);
    for (const auto& [left, width] : {std::pair{224, 128}, {-64, 560}}) {
        const RawImage part = render(left, width);
        EXPECT_EQ(part.spec.x, left);
        for (int y = 30; y < 90; ++y)
            for (int x = 270; x < 330; ++x)
                ASSERT_NEAR(part.at(x, y, "G"), whole.at(x, y, "G"), 0.1) << left;
    }
}

TEST_F(SlowFiles, AnElementsBlurSpreadsPastItsDataWindow) {
    OIIO::ImageSpec spec = header_for(40, 40, {"R", "G", "B", "A", "Z"});
    spec.x = spec.y = 44;
    spec.full_width = spec.full_height = 128;
    write_raw("in.exr", spec, [](int x, int y, int c) {
        return std::hypot(x - 63.5, y - 63.5) < 19 ? (c < 4 ? 1 : depth_for(16)) : 0;
    });
    for (const std::string& command : {"dof" + lens, std::string("blur --radius 16")}) {
        succeed("phasor " + command + " in.exr -o out.exr");
        const RawImage out = read_raw("out.exr");
        for (int x = 0; x < 128; ++x)
            ASSERT_NEAR(out.at(x, 64, "A"), out.at(x + 1, 64, "A"), 0.06) << command;
        EXPECT_GT(out.at(38, 64, "A"), 0.1);
        EXPECT_EQ(out.at(45, 64, "Z"), depth_for(16));
    }
}

TEST_F(Files, DiscsAreRoundOnScreenAndEveryPassComesThrough) {
    OIIO::ImageSpec spec = header_for(96, 96, {"R", "G", "B", "Z", "matte.Y"});
    spec["PixelAspectRatio"] = 2.0f;
    spec["shot"] = "a010";
    const io::Chromaticities aces{0.713f, 0.293f, 0.165f, 0.83f, 0.128f, 0.044f, 0.32168f, 0.33767f};
    spec.attribute("chromaticities", {OIIO::TypeDesc::FLOAT, 8}, aces.data());
    write_frame(
        spec, [](int x, int y) { return x == 48 && y == 48 ? 80 : 0; }, [](int, int) { return depth_for(16); });
    for (const std::string& command : {"dof" + lens, std::string("blur --radius 16")}) {
        EXPECT_EQ(shell("phasor " + command + " in.exr -o out.exr").error, "");
        const io::Image out = io::read_image("out.exr");
        EXPECT_NEAR(measure_spot(out).radius_x, 8, 0.5) << command;
        EXPECT_NEAR(measure_spot(out).radius_y, 16, 0.5) << command;
        EXPECT_EQ(out.space.primaries(), aces);
        EXPECT_EQ(out.pixel_aspect, 2);
        EXPECT_EQ(read_raw("out.exr").at(3, 3, "matte.Y"), depth_for(16));
        EXPECT_EQ(read_raw("out.exr").spec.get_string_attribute("shot"), "a010");
    }
    EXPECT_THAT(shell("phasor dof in.exr -o out.jpg" + lens).error,
                testing::AllOf(HasSubstr("Z and matte.Y"), HasSubstr("converted to sRGB")));
}

TEST_F(SlowFiles, DepthMayBeMultipliedByAlpha) {
    for (const float edge_width : {1.0f, 1.5f, 2.0f, 3.0f}) {
        const auto alpha = [=](int x, int y) {
            return std::clamp((32 - std::hypot(float(x - 64), float(y - 64))) / edge_width, 0.0f, 1.0f);
        };
        write_raw("in.exr", header_for(128, 128, {"R", "G", "B", "A", "Z"}), [&](int x, int y, int c) {
            return alpha(x, y) * (c < 3 ? 0.8f : c == 3 ? 1 : 5);
        });
        const RawImage out = dof("--focus 5 --infinity-radius 12");
        for (int y = 0; y < 128; ++y)
            for (int x = 0; x < 128; ++x)
                ASSERT_NEAR(out.at(x, y, "A"), alpha(x, y), 0.002) << edge_width;
    }
}

TEST_F(Files, ASoftEstimateLeavesNoHalo) {
    const auto distance = [](double x, double y) { return std::hypot(x - 95.5, y - 95.5); };
    write_frame(
        frame_of(192, 192),
        [&](int x, int y) { return distance(x, y) < 50   ? 0.7f
                                   : (x / 3 + y / 3) % 2 ? 0.11f
                                                         : 0.03f; },
        [](int, int) { return 0; });
    write_raw("map.png", header_for(48, 48, {"Y"}, OIIO::TypeUInt8), [&](int x, int y, int) {
        return float(std::clamp((54 - distance(4 * x + 1.5, 4 * y + 1.5)) / 8, 0.0, 1.0));
    });
    const auto halo = [&](const std::string& flag) {
        const RawImage out = dof("--depth map.png --depth-kind disparity --focus 255 --infinity-radius 14" + flag);
        double sum = 0;
        double count = 0;
        for (int y = 0; y < 192; ++y)
            for (int x = 0; x < 192; ++x)
                if (std::abs(distance(x, y) - 56) < 4) {
                    sum += out.at(x, y, "G");
                    ++count;
                }
        return sum / count / 0.07 - 1;
    };
    EXPECT_LT(std::abs(halo("")), 0.05);
    EXPECT_GT(halo(" --keep-depth-edges"), 0.12);
}

TEST_F(Files, APhotographedOutlineStaysStraightUnderASmallMap) {
    // The subject lies under a line that falls by one pixel in forty, and is soft over a few pixels.
    const auto subject = [](double x, double y, double softness) {
        return float(std::erfc((80 + x / 40 - y) / softness) / 2);
    };
    write_frame(
        frame_of(320, 160), [&](int x, int y) { return 0.05f + 0.45f * subject(x + 0.5, y + 0.5, 2.8); },
        [](int, int) { return 0; });
    write_raw("map.png", header_for(64, 32, {"Y"}, OIIO::TypeUInt8),
              [&](int x, int y, int) { return 0.2f + 0.8f * subject(5 * x + 2.5, 5 * y + 2.5, 4.6); });
    const RawImage out = dof("--depth map.png --depth-kind white-near --focus 255 --infinity-radius 30");
    std::vector<double> offsets;
    for (int x = 32; x < 288; ++x) {
        double covered = 0;
        for (int y = 70; y < 100; ++y)
            covered += (out.at(x, y, "G") - 0.05) / 0.45;
        offsets.push_back(covered + x / 40.0);
    }
    const auto [lowest, highest] = std::ranges::minmax(offsets);
    EXPECT_LT(highest - lowest, 0.3);
}

TEST_F(Files, APhotographTakenUprightGetsTheSameBlur) {
    const auto disc_area = [](int width, int height, int orientation) {
        OIIO::ImageSpec spec = header_for(width, height, {"R", "G", "B"});
        spec["Orientation"] = orientation;
        spec["Make"] = "Pinhole";
        write_raw("in.tif", spec, [&](int x, int y, int) { return x == width / 2 && y == height / 2 ? 1000.0f : 0; });
        write_raw("far.exr", header_for(width, height, {"Z"}), [](int, int, int) { return 1e4f; });
        succeed("phasor dof in.tif --depth far.exr -o out.exr --focus 0.6 --f-stop 1 --focal-length 50");
        const std::vector<float> samples = read_raw("out.exr").samples;
        const float half = std::ranges::max(samples) / 2;
        return double(std::ranges::count_if(samples, [=](float sample) { return sample > half; }));
    };
    const double level = disc_area(240, 180, 1);
    EXPECT_NEAR(disc_area(240, 180, 6) / level, 1, 0.03);
    EXPECT_NEAR(disc_area(180, 240, 1) / level, 1, 0.03); // An editor has turned its pixels already.
}

TEST_F(Files, MapsHavePlainNamesInAnyLetterCase) {
    write_frame(
        frame_of(64, 32), [](int, int y) { return y / 2 % 2 ? 0.8f : 0.1f; }, [](int, int) { return 0; });
    write_raw("map.png", header_for(64, 32, {"Y"}, OIIO::TypeUInt8), [](int x, int, int) { return x < 32 ? 0 : 1; });
    const auto contrast_at = [](const RawImage& out, int x) { return out.at(x, 14, "G") - out.at(x, 16, "G"); };
    const RawImage out = dof("--depth map.png --depth-kind Black-Near --quality HIGH --focus 0 --infinity-radius 8");
    EXPECT_NEAR(contrast_at(out, 30), 0.7, 0.01); // No blur reaches it, so it is the nearer half.
    EXPECT_NEAR(contrast_at(out, 50), 0, 0.1);
    EXPECT_THAT(shell("phasor dof in.exr --depth map.png --depth-kind black-near -o out.exr --focus 128 "
                      "--infinity-radius 8")
                    .error,
                HasSubstr("from 0 for black to 1 for white"));
}

TEST_F(Files, ASensorsHolesLeaveAFocusedWallAlone) {
    write_frame(
        frame_of(192, 144), [](int x, int y) { return (x / 4 + y / 4) % 2 ? 0.8f : 0.1f; }, [](int, int) { return 0; });
    write_raw("map.png", header_for(192, 144, {"Y"}, OIIO::TypeUInt16),
              [](int x, int y, int) { return (x / 8 * 7 + y / 8 * 3) % 19 == 0 ? 0 : 2000.0f / 65535; });
    EXPECT_EQ(dof("--depth map.png --focus 2000 --infinity-radius 8").samples, read_raw("in.exr").samples);
}

TEST_F(Files, TheArtistsModeTakesEachKindOfMapInItsOwnUnits) {
    const std::string ramps = " --near-ramp 40 --far-ramp 40 --near-limit 8 --far-limit 8";
    for (const char* kind : {"disparity", "radius", "device", "device --reversed"})
        EXPECT_NEAR(sharp_share("--sharp-from 100 --sharp-to 150 --depth-kind "s + kind + ramps), 0.21, 0.04) << kind;
    // What is near has the higher disparity, and with no limit there it stays sharp.
    EXPECT_NEAR(
        sharp_share("--sharp-from 200 --sharp-to 180 --depth-kind disparity --far-ramp 1 --near-limit 0 --far-limit 8"),
        76.0 / 256, 0.02);
}

TEST_F(SlowFiles, FocusingOnTheSkyIsFocusingAtInfinity) {
    for (const float sky : {1e10f, 65504.0f, 0.0f}) {
        write_frame(
            frame_of(240, 96),
            [](int x, int y) { return x < 120               ? (y / 2 % 2 ? 0.625f : 0.125f)
                                      : x == 180 && y == 48 ? 500
                                                            : 0; },
            [=](int x, int) { return x < 120 ? sky : 1; });
        // A thin lens that is focused at infinity has f^2 / (2 N distance) on its sensor.
        for (const auto& [flags, radius] :
             {std::pair{"--f-stop 1 --focal-length 50", 2.5 / 2 / 36 * 240}, {"--infinity-radius 12", 12.0}}) {
            EXPECT_EQ(dof("--focus-at 30,30 "s + flags).at(60, 42, "G"), 0.625f) << sky;
            EXPECT_NEAR(measure_spot(io::read_image("out.exr"), 0, 180, 48, 30).radius_x, radius, 0.5) << sky;
        }
    }
}

TEST_F(SlowFiles, WhatIsBlurredIsDitheredAlikeOnEveryRun) {
    const auto ramp = [](int x) { return 10 + float(x) / 64; };
    std::mt19937 random(1);
    write_raw("in.png", header_for(384, 128, {"Y"}, OIIO::TypeUInt8),
              [&](int x, int, int) { return (ramp(x) + float(random() % 201) / 100 - 1) / 255; });
    write_raw("z.exr", header_for(384, 128, {"Z"}), [](int, int y, int) { return y < 96 ? depth_for(16) : 1; });
    const auto banding = [&](const std::string& output, const std::string& flag) {
        succeed("phasor dof in.png --depth z.exr -o " + output + lens + flag);
        const RawImage out = read_raw(output);
        float worst = 0;
        for (int x = 24; x < 360; ++x) {
            float mean = 0;
            for (int y = 16; y < 80; ++y)
                mean += 255 * out.at(x, y, "Y") / 64;
            worst = std::max(worst, std::abs(mean - ramp(x)));
        }
        return worst;
    };
    EXPECT_GT(banding("plain.png", " --no-dither"), 0.35);
    EXPECT_LT(banding("first.png", ""), 0.2);
    banding("second.png", "");
    EXPECT_EQ(bytes_of("first.png"), bytes_of("second.png"));
    const std::vector<float> before = read_raw("in.png").samples;
    const std::vector<float> after = read_raw("first.png").samples;
    EXPECT_TRUE(
        std::equal(before.begin() + std::ptrdiff_t{384} * 98, before.end(), after.begin() + std::ptrdiff_t{384} * 98));
}

} // namespace
} // namespace phasor::test::files_tests
