// glTF models in the demo.
#include "demo/viewer_fixture.h"

namespace phasor::test::model_tests {
namespace {

/// A square far from the origin, whose texture glows red on the left and is cut out on the right.
void write_model(const std::string& name, int vertices, bool binary, const std::string& alpha_mode = "MASK") {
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
    const std::array<uint32_t, 5> header{0x46546c67, 2, uint32_t(20 + json.size()), uint32_t(json.size()), 0x4e4f534a};
    io::write_file(name, std::string(reinterpret_cast<const char*>(header.data()), binary ? sizeof header : 0) + json);
}
void edit_model(const std::string& name, const std::string& from, const std::string& to) {
    std::string json = io::read_text(name);
    io::write_file(name, json.replace(json.find(from), from.size(), to));
}

TEST_F(Viewer, OpensAndFramesAModel) {
    for (const bool binary : {false, true}) {
        const std::string name = binary ? "model.GLB" : "model.gltf";
        write_model(name, 4, binary);
        viewer.open({name});
        const io::Image picture = viewer.draw_picture();
        EXPECT_GT(picture.at(140, 90)[0], 0.7);
        EXPECT_LT(picture.at(140, 90)[1], 0.1);
        EXPECT_GT(viewer.renderer.focus_at(viewer.state, {190.0f / 320, 0.5f}), 1.15f * viewer.state.camera.distance)
            << "the other half is not cut out";
    }
}

TEST_F(Viewer, AModelStandsOnAFloorAmongLampsAndShowsFromBelow) {
    write_model("model.gltf", 4, false);
    viewer.open({"model.gltf"});
    const auto distance_at = [&](float x, float y) {
        return viewer.renderer.focus_at(viewer.state, {x, y}).value_or(0);
    };
    const float to_model = viewer.state.camera.distance;
    EXPECT_LT(distance_at(0.1f, 0.95f), to_model);
    EXPECT_THAT(distance_at(0.1f, 0.2f), testing::AllOf(testing::Gt(to_model), testing::Lt(10 * to_model)));
    viewer.state.camera.pitch = -0.6f;
    EXPECT_NEAR(distance_at(0.44f, 0.5f), to_model, 0.1 * to_model);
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

TEST_F(Viewer, TexturesFollowTheirSetWrapAndTransform) {
    // Which quarters of the square's width glow, with the left half of its texture lit. The outer two are looked at
    // above the middle, and the inner two below it.
    const auto glowing = [&](const std::string& info, const std::string& sampler) {
        write_model("model.gltf", 4, false, "OPAQUE");
        edit_model("model.gltf", R"("emissiveTexture": {"index": 0)", R"("emissiveTexture": {"index": 0, )" + info);
        edit_model("model.gltf", R"("baseColorTexture": {"index": 0})", R"("baseColorFactor": [0, 0, 0, 1])");
        edit_model("model.gltf", R"([{"source": 0}])",
                   R"([{"source": 0, "sampler": 0}], "samplers": [{)" + sampler + "}]");
        edit_model("model.gltf", R"("TEXCOORD_0": 1)", R"("TEXCOORD_0": 1, "TEXCOORD_1": 2)");
        // The second set is the positions' x and y, from -1 to 1.
        edit_model("model.gltf", R"("count": 4}]})",
                   R"("count": 4}, {"bufferView": 0, "componentType": 5126, "type": "VEC2", "count": 4}]})");
        viewer.open({"model.gltf"});
        viewer.state.camera.yaw = viewer.state.camera.pitch = 0;
        const io::Image picture = viewer.draw_picture();
        std::string found;
        for (const auto& [x, y] : {std::pair{115, 75}, {145, 105}, {175, 105}, {205, 75}})
            found += picture.at(x, y)[0] > 0.5 ? '#' : '.';
        return found;
    };
    const auto transform = [](const std::string& fields) {
        return R"("extensions": {"KHR_texture_transform": {)" + fields + "}}";
    };
    EXPECT_EQ(glowing(R"("texCoord": 0)", ""), "##..");
    EXPECT_EQ(glowing(R"("texCoord": 1)", ""), "#.#.");
    EXPECT_EQ(glowing(R"("texCoord": 1)", R"("wrapS": 33071)"), "###.");
    EXPECT_EQ(glowing(R"("texCoord": 1)", R"("wrapS": 33648)"), ".##.");
    EXPECT_EQ(glowing(transform(R"("texCoord": 1)"), ""), "#.#.");
    EXPECT_EQ(glowing(transform(R"("offset": [0.5, 0], "scale": [2, 1])"), ""), ".#.#");
    // A quarter turn takes u from v, which here rises upwards.
    EXPECT_EQ(glowing(transform(R"("rotation": 1.5707963)"), ""), ".##.");
}

TEST_F(Viewer, ASpecularGlossinessMaterialHasItsDiffuseColour) {
    const auto draw = [&](const std::string& material) {
        write_model("model.gltf", 4, false, "OPAQUE");
        edit_model("model.gltf", R"("emissiveFactor": [1, 1, 1])", R"("doubleSided": true)");
        edit_model("model.gltf", R"("pbrMetallicRoughness": {"baseColorTexture": {"index": 0}})", material);
        viewer.open({"model.gltf"});
        return viewer.draw_picture();
    };
    const io::Image newer =
        draw(R"("pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "baseColorFactor": [0.5, 1, 1, 1]})");
    ASSERT_GT(newer.at(140, 90)[0], 2 * newer.at(140, 90)[1]);
    EXPECT_EQ(largest_difference(newer, draw(R"("extensions": {"KHR_materials_pbrSpecularGlossiness": {
                  "diffuseTexture": {"index": 0}, "diffuseFactor": [0.5, 1, 1, 1]}})")),
              0);
    EXPECT_FAILS(viewer.carry_out({demo::FileRequest::Kind::screenshot, "leaf.png", true}), "would replace the input");
}

TEST_F(Viewer, InstancesAreCountedBeforeAnyIsRead) {
    write_model("model.gltf", 4000, false); // Reading even one would find that it runs past its buffer.
    std::string nodes;
    for (int level = 1; level <= 14; ++level)
        nodes += R"({"children": [)" + std::to_string(level) + ", " + std::to_string(level) + "]}, ";
    edit_model("model.gltf", R"({"mesh": 0,)", nodes + R"({"mesh": 0,)");
    EXPECT_FAILS(viewer.open({"model.gltf"}), "33 million vertices");
}

TEST_F(Viewer, OnlyARequiredExtensionRefusesAModel) {
    write_model("model.gltf", 4, false);
    io::write_file("leaf.ktx2", "no decoder reads this");
    edit_model("model.gltf", R"({"uri": "leaf.png"})", R"({"uri": "leaf.png"}, {"uri": "leaf.ktx2"})");
    viewer.open({"model.gltf"});
    edit_model("model.gltf", R"("scenes")",
               R"("extensionsRequired": ["KHR_texture_transform", "KHR_texture_basisu"], "scenes")");
    EXPECT_FAILS(viewer.open({"model.gltf"}), "needs KHR_texture_basisu");
}

} // namespace
} // namespace phasor::test::model_tests
