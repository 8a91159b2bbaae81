// Depth as phones, estimators and sensors save it.
#include "base/bytes.h"
#include "files/depth/depth_repair.h"
#include "files/formats/image_file.h"
#include "support/images.h"
#include "support/raw_files.h"
#include "support/shell.h"

#include <OpenImageIO/strutil.h>

namespace phasor::test::depth_tests {
namespace {

using namespace std::string_literals;
using io::DepthKind;
using io::write_number;
using testing::ElementsAre;
using testing::HasSubstr;

class DepthFile : public InScratchFolder {
protected:
    /// Returns the file's bytes.
    static std::string write_grey(const std::string& name, int width, int height,
                                  const std::function<float(int, int)>& value, int orientation = 1) {
        OIIO::ImageSpec spec = header_for(width, height, {"Y"}, OIIO::TypeUInt8);
        if (orientation != 1)
            spec["Orientation"] = orientation;
        write_raw(name, spec, [&](int x, int y, int) { return value(x, y); });
        return bytes_of(name);
    }

    static std::string numpy_file(const std::string& type, const std::string& shape, const std::string& data,
                                  bool by_columns = false) {
        const std::string header = "{'descr': '" + type + "', 'fortran_order': " + (by_columns ? "True" : "False") +
                                   ", 'shape': " + shape + ", }\n";
        return "\x93NUMPY\1\0"s + write_number(header.size(), 2, io::ByteOrder::little) + header + data;
    }

    static io::Shot read_disparity(const std::string& colour, const std::string& map) {
        return io::read_shot(colour, {map, "", DepthKind::disparity});
    }
};

const std::string xmp_label = "http://ns.adobe.com/xap/1.0/\0"s;

TEST_F(DepthFile, NumpyArraysOfEveryLayoutOpen) {
    const auto read = [](const std::string& bytes) {
        io::write_file("map.npy", bytes);
        return io::read_depth("map.npy", "", true).values;
    };
    EXPECT_THAT(read(numpy_file("<f4", "(1, 2)", "\0\0\x80\x3f\0\0\x48\x42"s)), ElementsAre(1, 50));
    EXPECT_THAT(read(numpy_file(">f8", "(1, 1, 1, 1)", "\xc0\x04\0\0\0\0\0\0"s)), ElementsAre(-2.5));
    EXPECT_THAT(read(numpy_file("<f2", "(3, 1, 1)", "\0\x3e\0\x7c\1\0"s)), ElementsAre(1.5, INFINITY, 0x1p-24));
    EXPECT_THAT(read(numpy_file("|u1", "(2, 3)", "\1\2\3\4\5\6", true)), ElementsAre(1, 3, 5, 2, 4, 6));
    EXPECT_THAT(read(numpy_file("<i4", "(1, 2)", "\xa0\x86\1\0\xff\xff\xff\xff"s)), ElementsAre(100000, -1));
    EXPECT_FAILS(read(numpy_file("|O", "(1, 1)", "pickle")), "map.npy: holds no plain");
    EXPECT_FAILS(read(numpy_file("<f4", "(2, 2)", "short")), "cut short");
    EXPECT_FAILS(read(numpy_file("<f4", "(8,)", "")), "shape");
    EXPECT_FAILS(read(numpy_file("<f4", "(99999999999999999999999, 2)", "")), "16384");
}

TEST_F(DepthFile, AHeicGivesItsDepthAndItsColours) {
    // Its left half is red and has the value 255; its right half is blue and has 51.
    const io::Shot shot = io::read_shot(PHASOR_SOURCE_DIR "/tests/fuzz/seeds/portrait.heic", {});
    EXPECT_NEAR(*shot.depth.at(8, 30), 1, 0.02);
    EXPECT_NEAR(*shot.depth.at(56, 30), 5, 0.2);
    EXPECT_NEAR(shot.colour.at(8, 30)[0], 1, 0.05);
    EXPECT_NEAR(shot.colour.at(56, 30)[2], 1, 0.05);
    EXPECT_THAT(io::write_image("out.jpg", shot.colour), ElementsAre(HasSubstr("other pictures")));
    EXPECT_EQ(read_raw("out.jpg").spec.get_string_attribute("Copyright"), "Phasor");
}

TEST_F(DepthFile, WhiteIsNearInAHeicOfUniformDistances) {
    // The same values, with a near distance of 2 and a far one of 8.
    const io::Shot shot = io::read_shot(PHASOR_SOURCE_DIR "/tests/fuzz/seeds/uniform-z.heic", {});
    EXPECT_NEAR(*shot.depth.at(8, 30), 2, 0.05);
    EXPECT_NEAR(*shot.depth.at(56, 30), 6.8, 0.1);
}

TEST_F(DepthFile, AMultiPictureJpegGivesDistancesThatAreTurnedWithIt) {
    const std::string photo = write_grey(
        "photo.jpg", 64, 32, [](int x, int) { return x < 32; }, 6);
    const std::string range =
        "<a:AuxiliaryImageType>disparity</a:AuxiliaryImageType><a:FloatMinValue>0.25</a:FloatMinValue>"
        "<a:FloatMaxValue>2</a:FloatMaxValue>";
    const std::string map =
        with_segment(write_grey("map.jpg", 16, 8, [](int x, int) { return x < 8; }), 0xe1,
                     xmp_label + xmp_packet("xmlns:a='http://ns.apple.com/pixeldatainfo/1.0/'", range));
    // The index has one tag, with two entries. Offsets count from its header, which is ten bytes into the file.
    std::string index = "MPF\0MM\0*\0\0\0\x08\0\1\xb0\x02\0\7\0\0\0\x20\0\0\0\x1a\0\0\0\0"s + std::string(20, '\0');
    index += write_number(map.size(), 4) + write_number(photo.size() + index.size() + 16 - 10, 4) + write_number(0, 4);
    io::write_file("photo.jpg", with_segment(photo, 0xe2, index) + map);

    const io::Shot shot = io::read_shot("photo.jpg", {});
    EXPECT_NEAR(*shot.depth.at(16, 30), 0.5, 0.01);
    EXPECT_NEAR(*shot.depth.at(16, 33), 4, 0.1);
    EXPECT_NEAR(*read_disparity("photo.jpg", "").depth.at(16, 5), 2, 0.02);
}

TEST_F(DepthFile, GDepthGivesDistancesAndTheSharpOriginal) {
    const std::string spaces = "xmlns:GDepth='http://ns.google.com/photos/1.0/depthmap/' "
                               "xmlns:GImage='http://ns.google.com/photos/1.0/image/' ";
    const auto encoded = [](const std::string& name, float value) {
        return OIIO::Strutil::base64_encode(write_grey(name, 16, 16, [=](int, int) { return value; }));
    };
    const std::string data = xmp_packet(spaces + "GDepth:Data='" + encoded("map.png", 0.2f) + "' GImage:Data='" +
                                        encoded("sharp.jpg", 1) + "'");
    const auto write = [&](const std::string& properties, bool with_data) {
        std::string file = write_grey("photo.jpg", 16, 16, [](int, int) { return 0; });
        for (size_t at = 0; at < data.size() && with_data; at += 500) // They end up in reverse order.
            file = with_segment(file, 0xe1,
                                "http://ns.adobe.com/xmp/extension/\0"s + std::string(32, 'F') +
                                    write_number(data.size(), 4) + write_number(at, 4) + data.substr(at, 500));
        io::write_file("photo.jpg", with_segment(file, 0xe1, xmp_label + xmp_packet(spaces + properties)));
    };
    write("GDepth:Format='RangeLinear' GDepth:Near='2' GDepth:Far='12'", true);
    EXPECT_NEAR(io::read_shot("photo.jpg", {}).depth.values[0], 4, 1e-5);
    write("GDepth:Format='RangeInverse' GDepth:Near='2' GDepth:Far='12'", true);
    const io::Shot shot = io::read_shot("photo.jpg", {});
    EXPECT_NEAR(shot.depth.values[0], 12 * 2 / (12 - 0.2 * (12 - 2)), 1e-5);
    EXPECT_NEAR(shot.colour.values[0], 1, 0.01);
    io::write_image("out.jpg", shot.colour);
    EXPECT_FAILS(io::read_shot("out.jpg", {}), "no depth");
    // Black is near, whichever way a range in dioptres runs.
    write("GDepth:Format='RangeInverse' GDepth:Near='2' GDepth:Far='12' GDepth:Units='Diopters'", true);
    EXPECT_EQ(io::read_shot("photo.jpg", {}).depth.values[0], shot.depth.values[0]);
    write("GDepth:Format='RangeLinear' GDepth:Near='2' GDepth:Far='1' GDepth:Units='Diopters'", true);
    EXPECT_NEAR(io::read_shot("photo.jpg", {}).depth.values[0], 1 / 1.8, 1e-5);
    write("GDepth:Format='RangeInverse' GDepth:Near='2'", true);
    EXPECT_FAILS(io::read_shot("photo.jpg", {}), "Far");
    write("GDepth:Format='RangeInverse'", false);
    EXPECT_FAILS(io::read_shot("photo.jpg", {}), "not in it");
}

TEST_F(DepthFile, DynamicDepthGivesDistancesAndTheSharpOriginal) {
    const auto flat = [](const std::string& name, float value) {
        return write_grey(name, 16, 16, [=](int, int) { return value; });
    };
    const std::string sharp = flat("sharp.jpg", 1);
    const std::string map = flat("map.png", 0.2f);
    const std::string photo = flat("photo.jpg", 0);
    std::string spaces;
    for (const std::string name : {"device", "container", "item", "camera", "depthmap", "image"})
        spaces += " xmlns:" + name + "='http://ns.google.com/photos/dd/1.0/" + name + "/'";
    const auto item = [](const std::string& uri, size_t length) {
        return "<rdf:li><container:Item item:DataURI='" + uri + "' item:Length='" + std::to_string(length) +
               "'/></rdf:li>";
    };
    const std::string content =
        "<device:Container><container:Directory><rdf:Seq>" + item("primary", 0) + item("sharp", sharp.size()) +
        item("map", map.size()) +
        "</rdf:Seq></container:Directory></device:Container>"
        "<camera:Image image:ItemSemantic='Original' image:ItemURI='sharp'/>"
        "<camera:DepthMap><depthmap:Format>RangeLinear</depthmap:Format><depthmap:Near>2</depthmap:Near>"
        "<depthmap:Far>12</depthmap:Far><depthmap:DepthURI>map</depthmap:DepthURI></camera:DepthMap>";
    const std::string described = with_segment(photo, 0xe1, xmp_label + xmp_packet(spaces, content));
    for (const std::string unlisted : {"", "a gain map"}) {
        io::write_file("photo.jpg", std::string(described).append(unlisted).append(sharp).append(map));
        const io::Shot shot = io::read_shot("photo.jpg", {});
        EXPECT_NEAR(shot.depth.values[0], 4, 1e-5);
        EXPECT_NEAR(shot.colour.values[0], 1, 0.01);
        io::write_image("out.jpg", shot.colour);
        EXPECT_FAILS(io::read_shot("out.jpg", {}), "no depth");
    }
    io::write_file("photo.jpg", described);
    EXPECT_FAILS(io::read_shot("photo.jpg", {}), "not in it");
}

TEST_F(DepthFile, PalettesAreDecodedAndOtherColoursRefused) {
    // The colours at 0, 64, 128, 191 and 255, from Matplotlib's tables.
    const std::pair<const char*, std::array<uint32_t, 5>> palettes[] = {
        {"inferno", {0x000004, 0x57106e, 0xbc3754, 0xf98c0a, 0xfcffa4}},
        {"magma", {0x000004, 0x51127c, 0xb73779, 0xfb8761, 0xfcfdbf}},
        {"plasma", {0x0d0887, 0x7e03a8, 0xcc4778, 0xf89441, 0xf0f921}},
        {"viridis", {0x440154, 0x3b528b, 0x21918c, 0x5cc863, 0xfde725}},
        {"turbo", {0x30123b, 0x28bceb, 0xa4fc3c, 0xfb8122, 0x7a0403}},
        {"jet", {0x000080, 0x0080ff, 0x7dff7a, 0xff9800, 0x800000}},
        {"hot", {0x0b0000, 0xb30000, 0xff5c00, 0xffff03, 0xffffff}},
        {"Spectral", {0x5e4fa2, 0x89d0a4, 0xfffebe, 0xf98e52, 0x9e0142}}};
    io::write_image("colour.exr", noise(5, 1, 1));
    for (const auto& palette : palettes) {
        write_raw("map.png", header_for(5, 1, {"R", "G", "B"}, OIIO::TypeUInt8),
                  [&](int x, int, int c) { return float(palette.second.at(size_t(x)) >> (16 - 8 * c) & 255) / 255; });
        const io::Shot shot = io::read_shot("colour.exr", {"map.png", "", DepthKind::disparity, false, false});
        EXPECT_THAT(shot.depth.values,
                    testing::Pointwise(testing::FloatNear(3), std::array<float, 5>{0, 64, 128, 191, 255}))
            << palette.first;
        EXPECT_THAT(shot.notes, ElementsAre(HasSubstr(palette.first)));
    }
    io::write_image("photo.png", noise(50, 10, 2));
    EXPECT_FAILS(read_disparity("colour.exr", "photo.png"), "photo.png: is in colour");
    EXPECT_EQ(io::read_shot("colour.exr", {"photo.png", "G"}).depth.width, 5);
}

TEST_F(DepthFile, MapsAreFilledAndScaledWithTheirEdges) {
    io::Plane holes = plane(4, 2, [](int x, int y) {
        return y == 1 || x == 1 ? INFINITY : x == 2 ? NAN : 9.0f - float(x);
    });
    io::fill_holes(holes);
    EXPECT_THAT(holes.values, ElementsAre(9, 6, 6, 6, 9, 6, 6, 6));

    io::write_image("colour.exr", paint(32, 16, [](int x, int) { return grey(x < 13); }));
    const io::Plane wanted = plane(32, 16, [](int x, int) { return x < 13 ? 1 : 9; });
    for (const int rows : {4, 8, 40}) {
        io::write_image("map.exr", paint(8, rows, [](int x, int) { return grey(x < 3 ? 1 : 9); }));
        if (rows == 40) {
            EXPECT_FAILS(io::read_shot("colour.exr", {"map.exr"}), "aspect ratio");
            continue;
        }
        const io::Shot shot = io::read_shot("colour.exr", {"map.exr"});
        EXPECT_EQ(shot.depth.values, wanted.values);
        EXPECT_EQ(shot.notes.size(), rows == 8 ? 1u : 0u); // A square map is stretched, and that is said.
    }
}

TEST_F(DepthFile, ASoftEdgeMovesToThePicturesAndASlopeStays) {
    io::write_image("colour.exr",
                    paint(400, 60, [](int x, int y) { return grey(x < 203 ? 0.6f : 0.1f + 0.02f * float(y % 2)); }));
    const auto soft = [](int x, int) { return float(x) / 40 + 100 * std::clamp(float(206 - x) / 12, 0.0f, 1.0f); };
    io::write_image("map.exr", paint(400, 60, [&](int x, int y) { return grey(soft(x, y)); }));
    const io::Plane snapped = read_disparity("colour.exr", "map.exr").depth;
    for (int x = 0; x < 400; ++x)
        ASSERT_NEAR(*snapped.at(x, 30), x / 40.0 + (x < 203 ? 100 : 0), std::abs(x - 200) < 14 ? 0.5 : 1e-4) << x;
    EXPECT_EQ(io::read_shot("colour.exr", {"map.exr", "", DepthKind::disparity, false, false}).depth.values,
              plane(400, 60, soft).values);
}

TEST_F(DepthFile, ASoftEdgeTakesFewCrumbsOfABusyGroundAndKeepsARod) {
    constexpr int side = 192;
    const auto past_wall = [](int x, int y) { return (60 + 0.45f * float(x) - float(y)) / 1.1f; };
    const auto past_rod = [](int x) { return std::abs(float(x) - 96.5f) - 2; };
    const auto past_both = [&](int x, int y) { return std::min(past_wall(x, y), past_rod(x)); };
    for (uint32_t seed = 1; seed <= 3; ++seed) {
        const io::Plane blobs = mottle(side, 1.2f, seed);
        io::write_image("colour.exr", paint(side, side, [&](int x, int y) {
                            const float ground = 0.03f + 0.9f * std::clamp(*blobs.at(x, y) + 0.2f, 0.0f, 1.0f);
                            return grey(past_both(x, y) < 0 ? 0.1f : ground);
                        }));
        io::write_image("map.exr", paint(side, side, [&](int x, int y) {
                            return grey(10 + 35 * std::erfc(past_both(x, y) / 1.7f));
                        }));
        const io::Plane snapped = read_disparity("colour.exr", "map.exr").depth;
        int crumbs = 0, rod = 0;
        for (int y = 0; y < side; ++y)
            for (int x = 0; x < side; ++x) {
                crumbs += past_wall(x, y) > 1.5f && past_rod(x) > 8 && *snapped.at(x, y) > 45;
                rod += x == 96 && *snapped.at(x, y) > 45;
            }
        EXPECT_LT(crumbs, side / 20) << seed;
        EXPECT_GT(rod, side * 9 / 10) << seed;
    }
}

TEST_F(DepthFile, AMapIsTurnedOnlyIfItLiesAsThePhotographIsStored) {
    const auto subject = [](int x, int y) { return x > 8 && x < 40 && y > 8 && y < 24 ? 0.8f : 0.2f; };
    write_grey("stored.png", 96, 64, subject);
    for (const int orientation : {3, 6, 2}) {
        write_grey("photo.jpg", 96, 64, subject, orientation);
        const io::Image photo = io::read_image("photo.jpg");
        const auto is_subject = [&](int x, int y) { return photo.at(x, y)[0] > 0.3f; };
        write_grey("upright.png", photo.width, photo.height,
                   [&](int x, int y) { return is_subject(x, y) ? 0.8f : 0.2f; });
        const io::Plane wanted =
            plane(photo.width, photo.height, [&](int x, int y) { return is_subject(x, y) ? 204 : 51; });
        for (const char* map : {"stored.png", "upright.png"})
            EXPECT_EQ(read_disparity("photo.jpg", map).depth.values, wanted.values) << map << orientation;
    }
}

TEST_F(DepthFile, ZeroIsNoReadingUnlessItIsTheSky) {
    // The sky is on the left, and shows through a gap in the wall too.
    const auto is_sky = [](int x, int y) { return x < 30 || (x / 4 == 12 && y / 4 == 5); };
    io::write_image("colour.exr", paint(96, 48, [&](int x, int y) { return grey(is_sky(x, y) ? 0.9f : 0.1f); }));
    for (const DepthKind kind : {DepthKind::linear, DepthKind::disparity}) {
        write_grey("gap.png", 96, 48, [&](int x, int y) { return is_sky(x, y) ? 0 : 0.2f; });
        EXPECT_EQ(*io::read_shot("colour.exr", {"gap.png", "", kind}).depth.at(49, 21), 0);
        write_grey("hole.png", 96, 48, [&](int x, int y) { return x < 30 || (x / 4 == 20 && y > 9) ? 0 : 0.2f; });
        const io::Plane filled = io::read_shot("colour.exr", {"hole.png", "", kind}).depth;
        EXPECT_EQ(*filled.at(81, 30), 51);
        EXPECT_EQ(*filled.at(28, 30), 0);
    }
}

TEST_F(DepthFile, AnEstimatorsSkyIsInfinitelyFar) {
    io::write_image("colour.exr", noise(256, 64, 1));
    write_grey("map.png", 256, 64, [](int x, int) { return float(x) / 255; });
    const io::DepthSource source{"map.png", "", DepthKind::disparity};
    const io::Shot shot = io::read_shot("colour.exr", source);
    EXPECT_EQ(*shot.depth.at(0, 9), 0);
    EXPECT_EQ(io::focus_on(2, source, io::traits_of(shot, source)), 0);
    EXPECT_EQ(io::focus_on(9, source, io::traits_of(shot, source)), 9);
}

TEST_F(DepthFile, AMapOfTheWholeFrameLinesUpWithACrop) {
    OIIO::ImageSpec spec = header_for(10, 10, {"R", "G", "B"});
    spec.x = 20;
    spec.full_width = 40;
    write_raw("crop.exr", spec, [](int, int, int) { return 1.0f; });
    write_grey("map.png", 40, 10, [](int x, int) { return x < 23 ? 0.2f : 1; });
    const io::Plane depth = io::read_shot("crop.exr", {"map.png"}).depth;
    EXPECT_EQ(depth.values, plane(10, 10, [](int x, int) { return x < 3 ? 51 : 255; }).values);
}

} // namespace
} // namespace phasor::test::depth_tests
