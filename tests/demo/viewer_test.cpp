#include "demo/viewer.h"
#include "io/image_file.h"
#include "support/gpu.h"
#include "support/images.h"
#include "support/shell.h"

namespace phasor::test {
namespace {

using Kind = demo::FileRequest::Kind;

class Viewer : public InScratchFolder {
protected:
    static host::DeviceOptions drawing() {
        host::DeviceOptions options = validated();
        options.can_present = [](VkInstance, VkPhysicalDevice, uint32_t) { return true; };
        return options;
    }
    /// A square far from the origin, whose texture glows red on the left and is cut out on the right.
    static void write_model(const std::string& name, int vertices, bool binary,
                            const std::string& alpha_mode = "MASK") {
        io::write_image("leaf.png", paint(64, 64, [](int x, int) { return x < 32 ? Rgba{1, 0, 0, 1} : Rgba{}; }));
        const std::array<float, 20> data{-1, -1, 0, 0, 0, 1, -1, 0, 1, 0, -1, 1, 0, 0, 1, 1, 1, 0, 1, 1};
        io::write_file("quad.bin", {reinterpret_cast<const char*>(data.data()), sizeof data});
        std::string json = R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
            "nodes": [{"mesh": 0, "translation": [500, 0, 0]}], "images": [{"uri": "leaf.png"}], "textures": [{"source": 0}],
            "materials": [{"alphaMode": ")" +
                           alpha_mode + R"(", "emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 0},
                           "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
            "meshes": [{"primitives": [{"mode": 5, "material": 0, "attributes": {"POSITION": 0, "TEXCOORD_0": 1}}]}],
            "buffers": [{"uri": "quad.bin", "byteLength": 80}], "bufferViews": [{"buffer": 0, "byteLength": 80, "byteStride": 20}],
            "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": )" +
                           std::to_string(vertices) + R"(},
                          {"bufferView": 0, "byteOffset": 12, "componentType": 5126, "type": "VEC2", "count": 4}]})";
        json.resize((json.size() + 3) / 4 * 4, ' ');
        const std::array<uint32_t, 5> header{0x46546c67, 2, uint32_t(20 + json.size()), uint32_t(json.size()),
                                             0x4e4f534a};
        io::write_file(name,
                       std::string(reinterpret_cast<const char*>(header.data()), binary ? sizeof header : 0) + json);
    }
    host::Device gpu{drawing()};
    demo::Viewer viewer{gpu, {320, 180}};
};

TEST_F(Viewer, OpensAndFramesAModel) {
    for (const bool binary : {false, true}) {
        const std::string name = binary ? "model.GLB" : "model.gltf";
        write_model(name, 4, binary);
        viewer.open({name});
        const io::Image picture = viewer.draw_picture();
        EXPECT_GT(picture.at(140, 90)[0], 0.7);
        EXPECT_LT(picture.at(140, 90)[1], 0.1);
        EXPECT_NEAR(picture.at(190, 90)[0], picture.at(5, 5)[0], 0.01);
    }
}

TEST_F(Viewer, ABlendedMaterialStaysSharpOnlyThroughTheSheet) {
    write_model("glass.gltf", 4, false, "BLEND");
    io::write_image("leaf.png", paint(64, 64, [](int x, int) {
                        return x / 8 % 2 == 0 ? Rgba{0.5f, 0, 0, 0.5f} : Rgba{};
                    }));
    viewer.open({"glass.gltf"});
    viewer.state.settings.physical = false;
    viewer.state.settings.dof.infinity_radius = 10;
    viewer.state.camera.yaw = viewer.state.camera.pitch = 0;
    const auto largest_step = [&] {
        const io::Image picture = viewer.draw_picture();
        float largest = 0;
        for (int x = 130; x < 190; ++x)
            largest = std::max(largest, std::abs(picture.at(x + 2, 90)[0] - picture.at(x, 90)[0]));
        return largest;
    };
    const float with_sheet = largest_step();
    viewer.state.use_sheet = false;
    EXPECT_GT(with_sheet, 3 * largest_step());
}

TEST_F(Viewer, BadFilesLeaveTheOldScene) {
    const io::Image before = viewer.draw_picture();
    write_model("overrun.gltf", 400, false);
    io::write_file("cut.glb", "glTF");
    io::write_file("bad.json", "{}");
    io::write_file("deep.gltf", R"({"asset": {"version": "2.0"}, "extras": )" + std::string(200000, '[') +
                                    std::string(200000, ']') + "}");
    for (const char* name : {"overrun.gltf", "cut.glb", "deep.gltf", "bad.json", "leaf.png", "missing.exr"})
        EXPECT_FAILS(viewer.open({name}), name);
    EXPECT_TRUE(viewer.draw_picture().values == before.values);
}

TEST_F(Viewer, OpensAPairAndSavesWhatTheCommandLineReads) {
    io::write_image("photo.exr", noise(160, 90, 1));
    io::write_image("map.exr", paint(160, 90, [](int x, int) { return grey(x < 120 ? 2 : 9); }));
    viewer.open({"map.exr", "photo.exr"});
    EXPECT_EQ(viewer.renderer.focus_at(viewer.state, {300, 90}), 9);
    viewer.state.zoom = 4;
    EXPECT_EQ(viewer.renderer.focus_at(viewer.state, {300, 90}), 2);
    viewer.state.settings.tone_map = io::ToneMap::clip;
    io::write_image("slit.png", paint(30, 10, [](int, int) { return grey(1); }));
    viewer.carry_out({Kind::open_aperture, "slit.png"});
    for (const Kind kind : {Kind::screenshot, Kind::hdr_frame, Kind::save_settings})
        viewer.carry_out({kind, "saved"});
    succeed("phasor dof photo.exr --depth map.exr --settings saved.json -o cli.exr");
    EXPECT_LT(largest_difference(io::read_image("cli.exr"), io::read_image("saved.exr")), 0.005);
    EXPECT_EQ(io::read_image("saved.png").width, 320);
    viewer.state.settings.dof.focus = 77;
    viewer.open({"saved.json"});
    EXPECT_EQ(viewer.state.settings.dof.focus, 2);
}

TEST_F(Viewer, DesignerFollowsTheLatestBrief) {
    viewer.workshop.request({.components = 8, .transition = 0.5});
    viewer.workshop.request({.components = 2});
    while (viewer.workshop.entries()[1].progress < 1)
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    EXPECT_NEAR(viewer.workshop.entries()[1].figures.ripple, 0.07593, 0.0002);
}

} // namespace
} // namespace phasor::test
