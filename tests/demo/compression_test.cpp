// Compressed glTF models, which are made here with each library's own encoder.
#include "files/models/importer.h"
#include "support/raw_files.h"
#include "support/shell.h"

#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <meshoptimizer.h>
#include <nlohmann/json.hpp>

namespace phasor::test::compression_tests {
namespace {

using nlohmann::json;

constexpr std::array<glm::vec3, 4> corners{{{0, 0, 0}, {2, 0, 0}, {0, 3, 0}, {2, 3, 1}}};
constexpr std::array<unsigned, 6> faces{0, 1, 2, 2, 1, 3};

class Compression : public InScratchFolder {
protected:
    json model = json::parse(R"({
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [{"componentType": 5126, "type": "VEC3", "count": 4},
                      {"componentType": 5125, "type": "SCALAR", "count": 6}]})");
    std::string buffer;

    void pack_with_meshoptimizer() {
        model["extensionsRequired"] = {"EXT_meshopt_compression"};
        model["buffers"][1] = {{"byteLength", 72}, {"extensions", {{"EXT_meshopt_compression", {{"fallback", true}}}}}};
        std::array<unsigned char, 1024> coded{};
        const auto add = [&](size_t index, size_t size, const char* mode, size_t count, size_t stride) {
            const json packed{{"buffer", 0},    {"byteOffset", buffer.size()}, {"byteLength", size}, {"mode", mode},
                              {"count", count}, {"byteStride", stride}};
            model["bufferViews"][index] = {{"buffer", 1},
                                           {"byteOffset", index * sizeof corners},
                                           {"byteLength", count * stride},
                                           {"extensions", {{"EXT_meshopt_compression", packed}}}};
            model["accessors"][index]["bufferView"] = index;
            buffer.append(coded.begin(), coded.begin() + long(size));
        };
        // The filter's words hold an exponent in their top byte, here -1, and a mantissa in the rest.
        std::array<uint32_t, 12> filtered{};
        for (size_t i = 0; i < filtered.size(); ++i)
            filtered[i] = 0xff000000 | uint32_t(2 * corners[i / 3][int(i % 3)]);
        add(0, meshopt_encodeVertexBuffer(coded.data(), coded.size(), filtered.data(), 4, 12), "ATTRIBUTES", 4, 12);
        add(1, meshopt_encodeIndexBuffer(coded.data(), coded.size(), faces.data(), 6), "TRIANGLES", 6, 4);
        meshopt_view(0)["filter"] = "EXPONENTIAL";
    }

    json& meshopt_view(size_t index) { return model["bufferViews"][index]["extensions"]["EXT_meshopt_compression"]; }

    void pack_with_draco() {
        draco::TriangleSoupMeshBuilder builder;
        builder.Start(2);
        const int position = builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
        for (size_t face = 0; face < 2; ++face)
            builder.SetAttributeValuesForFace(position, draco::FaceIndex(uint32_t(face)), &corners[faces[3 * face]],
                                              &corners[faces[3 * face + 1]], &corners[faces[3 * face + 2]]);
        draco::EncoderBuffer coded;
        ASSERT_TRUE(draco::Encoder().EncodeMeshToBuffer(*builder.Finalize(), &coded).ok());
        buffer.assign(coded.data(), coded.size());
        model["extensionsRequired"] = {"KHR_draco_mesh_compression"};
        model["bufferViews"][0] = {{"buffer", 0}, {"byteLength", buffer.size()}};
        model["meshes"][0]["primitives"][0]["extensions"]["KHR_draco_mesh_compression"] = {
            {"bufferView", 0}, {"attributes", {{"POSITION", position}}}};
    }

    demo::Scene load() {
        model["buffers"][0] = {{"uri", "model.bin"}, {"byteLength", buffer.size()}};
        io::write_file("model.bin", buffer);
        io::write_file("model.gltf", model.dump());
        return demo::load_gltf("model.gltf");
    }

    /// An encoder may reorder faces and corners, so each face is known by the sum of its corners.
    void expect_both_faces() {
        const demo::Scene scene = load();
        std::vector<glm::vec3> sums(scene.indices.size() / 3, glm::vec3(0));
        for (size_t i = 0; i < scene.indices.size(); ++i)
            sums[i / 3] += scene.vertices.at(scene.indices[i]).position;
        EXPECT_THAT(sums, testing::UnorderedElementsAre(glm::vec3(2, 3, 0), glm::vec3(4, 6, 1)));
    }
};

TEST_F(Compression, MeshoptimizerIsDecoded) {
    pack_with_meshoptimizer();
    expect_both_faces();
}

TEST_F(Compression, BadMeshoptimizerDataIsRefusedWithItsCause) {
    const auto load_with = [&](size_t view, const char* key, const json& value) {
        pack_with_meshoptimizer();
        meshopt_view(view)[key] = value;
        load();
    };
    EXPECT_FAILS(load_with(0, "byteStride", 7), "does not suit its mode");
    EXPECT_FAILS(load_with(1, "count", 5), "does not suit its mode");
    EXPECT_FAILS(load_with(0, "count", 1'000'000'000), "limit of 2 GiB");
    EXPECT_FAILS(load_with(0, "count", 60'000'000), "too short for its count");
    EXPECT_FAILS(load_with(0, "byteLength", 9), "damaged");
    EXPECT_FAILS(load_with(0, "byteOffset", -1), "runs past its buffer");
    EXPECT_FAILS(load_with(0, "filter", "QUATERNION"), "filter QUATERNION");
    EXPECT_FAILS(load_with(0, "count", "four"), "model.gltf: is not a valid glTF file");
}

TEST_F(Compression, DracoIsDecodedOrRefusedWithItsCause) {
    pack_with_draco();
    expect_both_faces();
    model["accessors"][0]["type"] = "VEC4";
    EXPECT_FAILS(load(), "does not hold");
    buffer[0] = 'X';
    EXPECT_FAILS(load(), "Draco data that cannot be decoded");
}

TEST_F(Compression, AWebpTextureIsRead) {
    pack_with_draco();
    OIIO::ImageSpec spec = header_for(16, 16, {"R", "G", "B"}, OIIO::TypeUInt8);
    write_raw("skin.webp", spec, [](int, int, int channel) { return channel == 0 ? 0.8f : 0.2f; });
    model.update(json::parse(R"({
        "images": [{"uri": "skin.webp"}], "textures": [{"extensions": {"EXT_texture_webp": {"source": 0}}}],
        "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}]})"));
    model["extensionsRequired"].push_back("EXT_texture_webp");
    model["meshes"][0]["primitives"][0]["material"] = 0;
    const demo::Picture picture = load().pictures.at(1);
    EXPECT_EQ(picture.rgba.size(), 16 * 16 * 4);
    EXPECT_NEAR(picture.rgba[0], 204, 3);
    EXPECT_NEAR(picture.rgba[1], 51, 3);
    EXPECT_EQ(picture.rgba[3], 255);
}

} // namespace
} // namespace phasor::test::compression_tests
