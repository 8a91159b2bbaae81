#include "files/models/model_file.h"

#include "files/formats/image_file.h"
#include "files/metadata/jpeg_segments.h"
#include "files/metadata/png_chunks.h"
#include "files/models/compression.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace phasor::demo {
namespace {

constexpr int max_nesting = 256;

/// The parser recurses into `extras`, and would run out of stack.
void limit_nesting(std::string_view json) {
    int depth = 0;
    bool quoted = false;
    for (size_t i = 0; i < json.size(); ++i) {
        if (quoted && json[i] == '\\')
            ++i;
        else if (json[i] == '"')
            quoted = !quoted;
        else if (!quoted)
            depth += (json[i] == '[' || json[i] == '{') - (json[i] == ']' || json[i] == '}');
        if (depth > max_nesting)
            throw std::runtime_error("is nested deeper than the limit of 256 levels");
    }
}

/// A GLB is a header of 12 bytes and then chunks, each with its length and its type. The first holds the JSON.
constexpr size_t glb_length_at = 8;
constexpr size_t glb_json_length_at = 12;
constexpr size_t glb_json_at = 20;

io::Bytes glb_json(io::Bytes glb) {
    return io::slice(glb, glb_json_at, io::read_number(io::slice(glb, glb_json_length_at, 4), io::ByteOrder::little));
}

std::string glb_with_json(io::Bytes glb, std::string json) {
    json.resize((json.size() + 3) / 4 * 4, ' ');
    const io::Bytes other_chunks = glb.substr(glb_json_at + glb_json(glb).size());
    std::string changed(glb.substr(0, glb_length_at));
    changed += io::write_number(glb_json_at + json.size() + other_chunks.size(), 4, io::ByteOrder::little);
    changed += io::write_number(json.size(), 4, io::ByteOrder::little);
    return changed.append("JSON").append(json).append(other_chunks);
}

void decode_webp(tinygltf::Image& image, io::Bytes file) {
    const io::Raster<4> samples = io::decode_samples(file);
    image.width = int(samples.width);
    image.height = int(samples.height);
    image.component = 4;
    image.bits = 8;
    for (const float sample : samples.values)
        image.image.push_back(uint8_t(std::lround(255 * sample)));
}

/// An image that cannot be decoded stays empty. It matters only if a material shows it.
bool try_decoding(tinygltf::Image* image, int index, std::string* error, std::string*, int width, int height,
                  const unsigned char* bytes, int size, void*) {
    const io::Bytes file(reinterpret_cast<const char*>(bytes), size_t(size));
    try {
        // tinygltf would try other formats than glTF allows, with no limit on what they claim.
        if (io::is_png(file) || io::is_jpeg(file)) {
            io::require_credible_header(file);
            tinygltf::LoadImageData(image, index, nullptr, nullptr, width, height, bytes, size, nullptr);
        } else {
            decode_webp(*image, file);
        }
    } catch (const std::runtime_error& failure) {
        *error += failure.what();
    }
    return true;
}

void use_webp_sources(tinygltf::Model& model) {
    for (tinygltf::Texture& texture : model.textures)
        if (const auto webp = texture.extensions.find("EXT_texture_webp");
            texture.source < 0 && webp != texture.extensions.end() && webp->second.Has("source"))
            texture.source = webp->second.Get("source").GetNumberAsInt();
}

constexpr const char* specular_glossiness = "KHR_materials_pbrSpecularGlossiness";

/// The demo's materials have a base colour and no metal, which is what that extension calls diffuse.
void use_diffuse_as_base_colour(nlohmann::json& description) {
    for (nlohmann::json& material : description["materials"]) {
        if (!material.contains("extensions") || !material["extensions"].contains(specular_glossiness))
            continue;
        const nlohmann::json& older = material["extensions"][specular_glossiness];
        nlohmann::json base = nlohmann::json::object();
        for (const auto& [from, to] :
             {std::pair{"diffuseFactor", "baseColorFactor"}, {"diffuseTexture", "baseColorTexture"}})
            if (older.contains(from))
                base[to] = older[from];
        material["pbrMetallicRoughness"] = base;
    }
}

void require_known_extensions(const nlohmann::json& description) {
    constexpr std::array known{"KHR_texture_transform",      "KHR_materials_emissive_strength",
                               "KHR_mesh_quantization",      "EXT_meshopt_compression",
                               "KHR_meshopt_compression",    "EXT_texture_webp",
                               "KHR_draco_mesh_compression", specular_glossiness};
    for (const std::string extension : description.value("extensionsRequired", nlohmann::json()))
        if (std::ranges::find(known, extension) == known.end())
            throw std::runtime_error("needs " + extension + (extension.ends_with("basisu") ? " (KTX2 textures)" : "") +
                                     ", which the demo does not support; export it without that");
}

/// tinygltf reads an image from its view without checking that the buffer holds it.
void require_views_inside_buffers(const nlohmann::json& description) {
    for (const nlohmann::json& view : description.at("bufferViews")) {
        const size_t size = description.at("buffers").at(view.at("buffer").get<size_t>()).at("byteLength");
        const size_t offset = view.value("byteOffset", size_t{0});
        if (offset > size || view.at("byteLength").get<size_t>() > size - offset)
            throw std::runtime_error("has a buffer view that runs past its buffer");
    }
}

tinygltf::Model load_model(const std::string& bytes, bool binary, const std::string& folder) {
    tinygltf::Model model;
    tinygltf::TinyGLTF loader;
    std::string error;
    std::string warning;
    const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
    const auto size = unsigned(bytes.size());
    loader.SetImageLoader(try_decoding, nullptr);
    if (binary ? !loader.LoadBinaryFromMemory(&model, &error, &warning, data, size, folder)
               : !loader.LoadASCIIFromString(&model, &error, &warning, bytes.data(), size, folder))
        throw std::runtime_error("is not a valid glTF file: " + error);
    return model;
}

} // namespace

tinygltf::Model parse_model(const io::Path& path) try {
    const std::string bytes = io::read_bytes(path);
    const bool binary = bytes.starts_with("glTF");
    const io::Bytes json = binary ? glb_json(bytes) : bytes;
    limit_nesting(json);
    const nlohmann::json description = nlohmann::json::parse(json);
    require_known_extensions(description);

    nlohmann::json plain = without_compressed_parts(description);
    use_diffuse_as_base_colour(plain);
    require_views_inside_buffers(plain);
    tinygltf::Model model =
        load_model(binary ? glb_with_json(bytes, plain.dump()) : plain.dump(), binary, path.parent_path().string());
    decode_compressed_parts(description, model);
    use_webp_sources(model);
    return model;
} catch (const nlohmann::json::exception& error) {
    // The library's own number for the error stands first, in brackets.
    const std::string_view cause = error.what();
    throw std::runtime_error("is not a valid glTF file:" + std::string(cause.substr(cause.find(']') + 1)));
}

} // namespace phasor::demo
