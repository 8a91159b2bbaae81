#include "base/image/grading.h"
#include "files/depth/sheet_file.h"
#include "files/formats/aperture_file.h"
#include "files/formats/channels.h"
#include "files/formats/image_file.h"
#include "support/images.h"
#include "support/raw_files.h"
#include "support/shell.h"

#include <OpenImageIO/deepdata.h>

namespace phasor::io::image_tests {
namespace {

using ImageFile = test::InScratchFolder;
using test::largest_difference;
using test::write_raw;
using namespace std::string_literals;

TEST_F(ImageFile, FormatsKeepColourDepthAndAlpha) {
    using Samples = Image::Samples;
    const struct {
        const char* name;
        Samples samples;
        bool alpha;
        double tolerance;
    } cases[] = {{"a.exr", Samples::float32, true, 0},          {"b.EXR", Samples::half, true, 5e-4},
                 {"c.pfm", Samples::float32, false, 0},         {"d.hdr", Samples::float32, false, 8e-3},
                 {"grün bild.PNG", Samples::uint8, true, 6e-3}, {"f.png", Samples::uint16, true, 4e-5},
                 {"g.tif", Samples::uint16, true, 4e-5},        {"h.tiff", Samples::float32, true, 0},
                 {"i.jpg", Samples::uint8, false, 0.04}};
    for (const auto& [name, samples, alpha, tolerance] : cases) {
        const float cover = alpha ? 0.4f : 1;
        Image image = test::paint(24, 16, [=](int x, int y) {
            return test::Rgba{cover * float(x + 24) / 48, cover * float(y + 16) / 32, cover / 2, cover};
        });
        image.samples = samples;
        image.has_alpha = alpha;
        write_image(name, image);
        const Image read = read_image(name);
        EXPECT_LE(largest_difference(read, image), tolerance) << name;
        EXPECT_NEAR(read.values[3], cover, 0.002) << name;
        EXPECT_EQ(read.samples, samples) << name;
    }
}

TEST_F(ImageFile, PfmRunsUpwardsAndIsNotScaled) {
    write_file("map.pfm", "Pf\n1 2\n-1.0\n\0\0\x80\x3f\0\0\x48\x42"s);
    EXPECT_THAT(read_depth("map.pfm", "", true).values, testing::ElementsAre(50, 1));
}

TEST_F(ImageFile, PngIsDecodedBeforeItIsPremultiplied) {
    OIIO::ImageSpec spec(1, 1, 2, OIIO::TypeUInt8);
    spec.alpha_channel = 1;
    spec["oiio:UnassociatedAlpha"] = 1;
    write_raw("grey.png", spec, std::vector{188 / 255.0f, 0.2f});
    const Image image = read_image("grey.png");
    EXPECT_NEAR(image.values[2], 0.5029 * 0.2, 1e-4);
    write_image("again.png", image);
    EXPECT_TRUE(read_image("again.png").grey);
    EXPECT_EQ(read_image("again.png").values, image.values);
}

TEST_F(ImageFile, PalettePngIsExpanded) {
    // Two pixels: opaque red, and blue that tRNS makes clear.
    write_file("palette.png", "\x89\x50\x4e\x47\x0d\x0a\x1a\x0a\x00\x00\x00\x0d\x49\x48\x44\x52\x00\x00\x00\x02\x00\x00"
                              "\x00\x01\x08\x03\x00\x00\x00\xc3\xfc\x8f\xb8\x00\x00\x00\x06\x50\x4c\x54\x45\xff\x00\x00"
                              "\x00\x00\xff\x6c\xa1\xfd\x8e\x00\x00\x00\x02\x74\x52\x4e\x53\xff\x00\xe5\xb7\x30\x4a\x00"
                              "\x00\x00\x0b\x49\x44\x41\x54\x78\x9c\x63\x60\x60\x04\x00\x00\x04\x00\x02\xbf\x7a\x3f\x4a"
                              "\x00\x00\x00\x00\x49\x45\x4e\x44\xae\x42\x60\x82"s);
    EXPECT_THAT(read_image("palette.png").values, testing::ElementsAre(1, 0, 0, 1, 0, 0, 0, 0));
}

TEST_F(ImageFile, ExifRotationIsApplied) {
    OIIO::ImageSpec spec(16, 8, 1, OIIO::TypeUInt8);
    spec["Orientation"] = 6; // Turn clockwise: the stored left edge becomes the top.
    write_raw("turned.jpg", spec, test::plane(16, 8, [](int x, int y) { return x < 8 && y < 4; }).values);
    const Image image = read_image("turned.jpg");
    ASSERT_EQ(image.height, 16);
    EXPECT_GT(image.at(6, 2)[0], 0.9);
    EXPECT_LT(image.at(1, 2)[0] + image.at(6, 12)[0], 0.1);
}

TEST_F(ImageFile, TiledMultiPartExrKeepsItsWindow) {
    std::array parts{OIIO::ImageSpec(2, 1, 4, OIIO::TypeFloat), OIIO::ImageSpec(2, 1, 1, OIIO::TypeFloat)};
    parts[1].channelnames = {"Z"};
    for (OIIO::ImageSpec& spec : parts) {
        spec["name"] = spec.nchannels == 1 ? "depth" : "rgba";
        spec.x = 5;
        spec.full_width = spec.full_height = spec.tile_width = spec.tile_height = 16;
    }
    const std::array<float, 8> colour{1, 2, 3, 1, 0, 0, 0, 0};
    const std::array<float, 2> depth{4, 0};
    const auto output = OIIO::ImageOutput::create("parts.exr");
    ASSERT_TRUE(output->open("parts.exr", 2, parts.data()) && output->write_image(OIIO::TypeFloat, colour.data()) &&
                output->open("parts.exr", parts[1], OIIO::ImageOutput::AppendSubimage) &&
                output->write_image(OIIO::TypeFloat, depth.data()) && output->close());
    const Shot shot = read_shot("parts.exr", {});
    EXPECT_EQ(*shot.depth.at(5, 0), 4);
    EXPECT_EQ(*shot.depth.at(6, 0), INFINITY); // Zero depth under zero alpha is background.
    write_image("out.exr", shot.colour);
    EXPECT_EQ(read_image("out.exr").data_window(), (Window{5, 0, 2, 1}));
    EXPECT_EQ(test::read_raw("out.exr", 1).samples, (std::vector<float>{4, 0}));
    EXPECT_EQ(read_image("out.exr").display, (Window{0, 0, 16, 16}));
}

TEST_F(ImageFile, DepthIsFoundUnderRenderersNames) {
    for (const char* name : {"Z", "ViewLayer.Depth.Z", "depth.Z", "Z.Z", "FinalImageMovieRenderQueue_WorldDepth.R"})
        EXPECT_EQ(find_depth({"R", "G", "B", "N.X", "N.Z", name}, "", false), 5) << name;
    const std::vector<std::string> two{"a.Depth.Z", "b.Depth.Z"};
    EXPECT_FAILS(find_depth(two, "", false), "--depth-channel: a.Depth.Z, b.Depth.Z");
    EXPECT_EQ(find_depth(two, "b.Depth.Z", false), 1);
}

TEST_F(ImageFile, ADeepFileGivesAFrameAndASheet) {
    using Sample = std::array<float, 5>;
    const Sample wall{1, 0, 0, 1, 9};
    const Sample post{0, 1, 0, 1, 2};
    const Sample glass{0, 0, 0.25f, 0.5f, 1};
    const std::vector<std::vector<Sample>> pixels{{}, {wall}, {wall, glass, glass}, {post, wall}};
    OIIO::ImageSpec spec(4, 1, 5, OIIO::TypeFloat);
    spec.channelnames[4] = "Z";
    spec.deep = true;
    OIIO::DeepData data(spec);
    for (int x = 0; x < 4; ++x) {
        const std::vector<Sample>& samples = pixels[size_t(x)];
        data.set_samples(x, int(samples.size()));
        for (size_t i = 0; i < 5 * samples.size(); ++i)
            data.set_deep_value(x, int(i % 5), int(i / 5), samples[i / 5][i % 5]);
    }
    const auto output = OIIO::ImageOutput::create("deep.exr");
    ASSERT_TRUE(output->open("deep.exr", spec) && output->write_deep_image(data) && output->close());

    const Shot shot = read_shot("deep.exr", {});
    const Sheet sheet = shot.sheet.value_or(Sheet());
    EXPECT_EQ(shot.colour.values, (std::vector<float>{0, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1}));
    EXPECT_EQ(shot.depth.values, (std::vector<float>{INFINITY, 9, 9, 2}));
    EXPECT_EQ(sheet.colour.values, (std::vector<float>{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.375f, 0.75f, 1, 0, 0, 1}));
    EXPECT_EQ(sheet.depth.values, (std::vector<float>{INFINITY, INFINITY, 1, 9}));
    EXPECT_EQ(draw_sheet_into_frame(shot, {}).values, read_image("deep.exr").values);
    EXPECT_FALSE(read_shot("deep.exr", {}, true).sheet);
}

TEST_F(ImageFile, ASheetLinesUpWithItsFrame) {
    OIIO::ImageSpec spec(1, 1, 5, OIIO::TypeFloat);
    spec.channelnames[4] = "Z";
    spec.x = 1;
    spec.full_width = 2;
    write_raw("sheet.exr", spec, std::vector<float>{1, 2, 3, 0.5f, 7});
    const Sheet sheet = read_sheet("sheet.exr", Image(80, 40));
    EXPECT_EQ(sheet.colour.values, (std::vector<float>{0, 0, 0, 0, 1, 2, 3, 0.5f}));
    EXPECT_EQ(sheet.depth.values.back(), 7);
    EXPECT_FAILS(read_sheet("sheet.exr", Image(40, 80)), "aspect ratio");
    spec.full_width = spec.full_height = max_side;
    write_raw("vast.exr", spec, std::vector<float>{1, 2, 3, 0.5f, 7});
    EXPECT_FAILS(read_sheet("vast.exr", Image(40, 40)), "vast.exr: has a frame of 16384x16384");
    write_image("flat.exr", Image(80, 40));
    EXPECT_FAILS(read_sheet("flat.exr", Image(80, 40)), "depth channel");
}

TEST_F(ImageFile, AnApertureIsCroppedAndScaledDown) {
    write_image("icon.png", test::paint(1500, 700, [](int x, int y) {
                    return test::Rgba{0, 0, 0, x >= 300 && x < 1300 && y < 400 ? 1.0f : 0.0f};
                }));
    const auto aperture = read_aperture("icon.png");
    EXPECT_EQ(aperture->width, 250u);
    EXPECT_EQ(aperture->height, 100u);
    EXPECT_GT(aperture->pixels[0], 0);
    write_image("black.png", test::paint(8, 8, [](int, int) { return test::grey(0); }));
    EXPECT_FAILS(read_aperture("black.png"), "is black");
}

TEST_F(ImageFile, OversizedFilesAreRefused) {
    write_file("huge.pfm", "PF\n20000 20000\n-1.0\n0000");
    EXPECT_FAILS(read_image("huge.pfm"), "16384");
}

TEST_F(ImageFile, AFileThatIsCutShortIsRefusedInWhicheverBandItEnds) {
    for (const std::string name : {"tall.png", "tall.jpg", "tall.tif", "tall.exr"}) {
        const Image image = test::noise(16, 700, 1);
        write_image(name, image);
        EXPECT_EQ(read_image(name).height, 700);
        const std::string bytes = bytes_of(name);
        write_file(name, bytes.substr(0, bytes.size() * 9 / 10));
        EXPECT_FAILS(read_image(name), "cut short");
    }
}

} // namespace
} // namespace phasor::io::image_tests
