#include "files/models/importer.h"

#include "files/models/model_file.h"

#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <cstring>
#include <deque>
#include <map>
#include <numeric>

namespace phasor::demo {
namespace {

constexpr size_t max_vertices = size_t{1} << 25;
constexpr int max_depth = 256;
constexpr size_t max_visits = size_t{1} << 20;

template <typename T>
const T& item(const std::vector<T>& list, int index, const char* what) {
    if (index < 0 || size_t(index) >= list.size())
        throw std::runtime_error(std::string("refers to a missing ") + what);
    return list[size_t(index)];
}

template <typename T>
double load_as(const unsigned char* bytes, bool normalised) {
    T value;
    std::memcpy(&value, bytes, sizeof value);
    return normalised ? std::max(double(value) / std::numeric_limits<T>::max(), -1.0) : double(value);
}

Mapping::Wrap to_wrap(int mode) {
    return mode == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE     ? Mapping::Wrap::clamp
           : mode == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Mapping::Wrap::mirror
                                                           : Mapping::Wrap::repeat;
}

glm::dvec2 pair_in(const tinygltf::Value& object, const std::string& key, double otherwise) {
    if (!object.Has(key) || object.Get(key).ArrayLen() != 2)
        return glm::dvec2(otherwise);
    return {object.Get(key).Get(0).GetNumberAsDouble(), object.Get(key).Get(1).GetNumberAsDouble()};
}

/// Empty for data that the URI holds itself.
std::string from_uri(const std::string& uri) {
    std::string name;
    for (size_t at = 0; at < uri.size() && !uri.starts_with("data:"); at += uri[at] == '%' ? 3 : 1)
        name += uri[at] == '%' ? char(std::strtol(uri.substr(at + 1, 2).c_str(), nullptr, 16)) : uri[at];
    return name;
}

class Importer {
public:
    explicit Importer(const tinygltf::Model& model) : model_(model) {
        if (model.scenes.empty())
            throw std::runtime_error("has no scene");
        for (const int node : item(model.scenes, std::max(model.defaultScene, 0), "scene").nodes)
            visit(node, glm::dmat4(1), 0);
        for (const auto& [primitive, transform] : instances_)
            add(*primitive, transform);
    }

    Scene scene;

private:
    static Picture to_picture(const tinygltf::Image& image) {
        if (image.image.empty() || image.component != 4)
            throw std::runtime_error("its texture '" + image.uri + "' cannot be read, or is past a limit");
        Picture picture{uint32_t(image.width), uint32_t(image.height), {}};
        const size_t step = image.bits == 16 ? 2 : 1;
        for (size_t i = step - 1; i < image.image.size(); i += step)
            picture.rgba.push_back(image.image[i]);
        return picture;
    }

    /// `count` elements from a buffer view, each padded to (0, 0, 0, 1).
    std::vector<glm::dvec4> read(int view_index, size_t offset, size_t count, int type, int components,
                                 bool normalised) const {
        const tinygltf::BufferView& view = item(model_.bufferViews, view_index, "buffer view");
        const std::vector<unsigned char>& data = item(model_.buffers, view.buffer, "buffer").data;
        const auto size = size_t(std::max(tinygltf::GetComponentSizeInBytes(uint32_t(type)), 1));
        const size_t element = size * size_t(components);
        const size_t stride = view.byteStride > 0 ? view.byteStride : element;
        if (view.byteOffset > data.size() || offset > data.size() || count > max_vertices ||
            (count > 0 && view.byteOffset + offset + (count - 1) * stride + element > data.size()))
            throw std::runtime_error("has an accessor that runs past its buffer");
        std::vector<glm::dvec4> values(count, {0, 0, 0, 1});
        for (size_t i = 0; i < count; ++i)
            for (int c = 0; c < components; ++c) {
                const unsigned char* at = &data[view.byteOffset + offset + i * stride + size_t(c) * size];
                values[i][c] = type == TINYGLTF_COMPONENT_TYPE_FLOAT   ? load_as<float>(at, false)
                               : type == TINYGLTF_COMPONENT_TYPE_BYTE  ? load_as<int8_t>(at, normalised)
                               : type == TINYGLTF_COMPONENT_TYPE_SHORT ? load_as<int16_t>(at, normalised)
                               : size == 1                             ? load_as<uint8_t>(at, normalised)
                               : size == 2                             ? load_as<uint16_t>(at, normalised)
                                                                       : load_as<uint32_t>(at, normalised);
            }
        return values;
    }

    std::vector<glm::dvec4> read(int index) const {
        const tinygltf::Accessor& a = item(model_.accessors, index, "accessor");
        const int components = std::clamp(tinygltf::GetNumComponentsInType(uint32_t(a.type)), 1, 4);
        std::vector<glm::dvec4> values =
            a.bufferView < 0 && a.sparse.isSparse
                ? std::vector(std::min(a.count, max_vertices), glm::dvec4(0, 0, 0, 1))
                : read(a.bufferView, a.byteOffset, a.count, a.componentType, components, a.normalized);
        if (!a.sparse.isSparse)
            return values;
        const int count = a.sparse.count;
        const auto& indices = a.sparse.indices;
        const auto& source = a.sparse.values;
        const auto places =
            read(indices.bufferView, size_t(indices.byteOffset), size_t(count), indices.componentType, 1, false);
        const auto changes = read(source.bufferView, size_t(source.byteOffset), size_t(count), a.componentType,
                                  components, a.normalized);
        for (size_t i = 0; i < places.size(); ++i)
            if (places[i].x >= 0 && places[i].x < double(values.size()))
                values[size_t(places[i].x)] = changes[i];
        return values;
    }

    /// Pictures are taken as they are first used, since others may be in a format that only an extension reads.
    Mapping mapping_of(int index) {
        if (index < 0 || item(model_.textures, index, "texture").source < 0)
            return {};
        const tinygltf::Texture& texture = model_.textures[size_t(index)];
        const auto [known, is_new] = pictures_.try_emplace(texture.source, scene.pictures.size());
        if (is_new)
            scene.pictures.push_back(to_picture(item(model_.images, texture.source, "image")));
        if (texture.sampler < 0)
            return {known->second};
        const tinygltf::Sampler& sampler = item(model_.samplers, texture.sampler, "sampler");
        return {known->second, to_wrap(sampler.wrapS), to_wrap(sampler.wrapT),
                sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST};
    }

    /// The primitive's coordinates for one texture, after KHR_texture_transform: scaled, turned, and then moved.
    std::vector<glm::dvec4> coordinates(const tinygltf::Primitive& primitive,
                                        const tinygltf::TextureInfo& texture) const {
        const auto extension = texture.extensions.find("KHR_texture_transform");
        const tinygltf::Value transform = extension == texture.extensions.end() ? tinygltf::Value() : extension->second;
        const bool names_set = transform.Has("texCoord") && transform.Get("texCoord").IsNumber();
        const int set = names_set ? transform.Get("texCoord").GetNumberAsInt() : texture.texCoord;
        const auto attribute = primitive.attributes.find("TEXCOORD_" + std::to_string(set));
        if (texture.index < 0 || attribute == primitive.attributes.end())
            return {};
        const glm::dvec2 scale = pair_in(transform, "scale", 1);
        const glm::dvec2 offset = pair_in(transform, "offset", 0);
        const double angle = transform.Has("rotation") ? transform.Get("rotation").GetNumberAsDouble() : 0;
        // Anticlockwise as seen, with v downwards.
        const glm::dmat2 turn(std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle));
        std::vector<glm::dvec4> values = read(attribute->second);
        for (glm::dvec4& uv : values)
            uv = {offset + turn * (scale * glm::dvec2(uv)), 0, 1};
        return values;
    }

    Material to_material(int index) {
        if (index < 0)
            return {{0.7f, 0.7f, 0.7f, 1}};
        const tinygltf::Material& source = item(model_.materials, index, "material");
        const tinygltf::PbrMetallicRoughness& pbr = source.pbrMetallicRoughness;
        double strength = 1;
        if (const auto found = source.extensions.find("KHR_materials_emissive_strength");
            found != source.extensions.end() && found->second.Has("emissiveStrength"))
            strength = found->second.Get("emissiveStrength").GetNumberAsDouble();
        Material material{.base_mapping = mapping_of(pbr.baseColorTexture.index),
                          .emission_mapping = mapping_of(source.emissiveTexture.index)};
        if (pbr.baseColorFactor.size() == 4)
            material.base_colour = glm::make_vec4(pbr.baseColorFactor.data());
        if (source.emissiveFactor.size() == 3)
            material.emission = {glm::make_vec3(source.emissiveFactor.data()) * strength, 0};
        if (source.alphaMode == "MASK")
            material.emission.w = float(source.alphaCutoff);
        if (source.alphaMode == "BLEND") {
            material.cover = Material::Cover::blended;
            material.emission.w = 0.5f / 255; // What does not show must not set the sheet's depth.
        }
        return material;
    }

    void add(const tinygltf::Primitive& primitive, const glm::dmat4& transform) {
        const auto attribute = [&](const char* name) {
            const auto found = primitive.attributes.find(name);
            return found == primitive.attributes.end() ? std::vector<glm::dvec4>() : read(found->second);
        };
        const auto positions = attribute("POSITION");
        const auto normals = attribute("NORMAL");
        const tinygltf::Material plain;
        const tinygltf::Material& material =
            primitive.material < 0 ? plain : item(model_.materials, primitive.material, "material");
        const auto uvs = coordinates(primitive, material.pbrMetallicRoughness.baseColorTexture);
        const auto emission_uvs = coordinates(primitive, material.emissiveTexture);
        const auto colours = attribute("COLOR_0");
        const size_t first = scene.vertices.size();
        const glm::dmat3 normal_transform = glm::transpose(glm::inverse(glm::dmat3(transform)));
        for (size_t i = 0; i < positions.size(); ++i)
            scene.vertices.push_back(
                {transform * positions[i],
                 i < normals.size() ? glm::normalize(normal_transform * glm::dvec3(normals[i])) : glm::dvec3(0),
                 i < uvs.size() ? uvs[i] : glm::dvec4(0), i < colours.size() ? colours[i] : glm::dvec4(1),
                 i < emission_uvs.size() ? emission_uvs[i] : glm::dvec4(0)});

        std::vector<size_t> order(primitive.indices < 0 ? positions.size() : 0);
        std::iota(order.begin(), order.end(), 0);
        for (const glm::dvec4& index : primitive.indices < 0 ? std::vector<glm::dvec4>() : read(primitive.indices)) {
            if (!(index.x >= 0 && index.x < double(positions.size())))
                throw std::runtime_error("has an index past its vertices");
            order.push_back(size_t(index.x));
        }
        Part& part = scene.parts.emplace_back(Part{uint32_t(scene.indices.size()), 0, to_material(primitive.material)});
        for (size_t i = 2; i < order.size(); i += primitive.mode == TINYGLTF_MODE_TRIANGLES ? 3 : 1)
            for (const size_t corner : {primitive.mode == TINYGLTF_MODE_TRIANGLE_FAN ? 0 : i - 2, i - 1, i})
                scene.indices.push_back(uint32_t(first + order[corner]));
        part.index_count = uint32_t(scene.indices.size()) - part.first_index;
    }

    /// Counts it before anything is read, since a small file may repeat one mesh many times.
    void list(const tinygltf::Primitive& primitive, const glm::dmat4& transform) {
        if (++primitive_count_ > max_visits)
            throw std::runtime_error("has more than the limit of a million primitives");
        if (primitive.mode < TINYGLTF_MODE_TRIANGLES)
            return;
        const auto count_of = [&](int accessor) {
            return std::min(item(model_.accessors, accessor, "accessor").count, 8 * max_vertices);
        };
        size_t vertices = 0;
        for (const auto& [name, accessor] : primitive.attributes)
            vertices = std::max(vertices, count_of(accessor));
        const size_t corners = primitive.indices < 0 ? vertices : count_of(primitive.indices);
        vertex_count_ += vertices;
        index_count_ += primitive.mode == TINYGLTF_MODE_TRIANGLES ? corners : 3 * corners;
        if (vertex_count_ > max_vertices || index_count_ > 6 * max_vertices)
            throw std::runtime_error("has more than the limit of 33 million vertices or 67 million triangles");
        instances_.emplace_back(&primitive, transform);
    }

    void visit(int index, glm::dmat4 transform, int depth) {
        if (depth > max_depth || ++visits_ > max_visits)
            throw std::runtime_error("has nodes that loop, or that pass the limit of 256 levels or a million nodes");
        const tinygltf::Node& node = item(model_.nodes, index, "node");
        if (node.matrix.size() == 16)
            transform *= glm::make_mat4(node.matrix.data());
        if (node.translation.size() == 3)
            transform = glm::translate(transform, glm::make_vec3(node.translation.data()));
        if (node.rotation.size() == 4)
            transform *=
                glm::mat4_cast(glm::dquat(node.rotation[3], node.rotation[0], node.rotation[1], node.rotation[2]));
        if (node.scale.size() == 3)
            transform = glm::scale(transform, glm::make_vec3(node.scale.data()));
        if (node.mesh >= 0)
            for (const tinygltf::Primitive& primitive : item(model_.meshes, node.mesh, "mesh").primitives)
                list(primitive, transform);
        for (const int child : node.children)
            visit(child, transform, depth + 1);
    }

    const tinygltf::Model& model_;
    /// From the model's images to the scene's pictures.
    std::map<int, size_t> pictures_;
    std::deque<std::pair<const tinygltf::Primitive*, glm::dmat4>> instances_;
    size_t visits_ = 0;
    size_t primitive_count_ = 0;
    size_t vertex_count_ = 0;
    size_t index_count_ = 0;
};

void light_and_frame(Scene& scene) {
    glm::vec3 low(INFINITY);
    glm::vec3 high(-INFINITY);
    for (const Vertex& vertex : scene.vertices) {
        low = glm::min(low, vertex.position);
        high = glm::max(high, vertex.position);
    }
    const float radius = glm::distance(low, high) / 2;
    if (scene.indices.empty() || !(radius > 0 && radius < 1e9f))
        throw std::runtime_error("has no triangles to draw");
    const glm::vec3 centre = (low + high) / 2.0f;
    scene.camera = {centre, 6 * radius, 0.5f, 0.3f}; // A 60 mm lens just takes in the bounding sphere.
    scene.floor = low.y;
    scene.radius = radius;
    scene.ambient = glm::vec3(0.2f, 0.22f, 0.26f);
    scene.background = scene.ambient / 4.0f;
    scene.lights = {{centre + radius * glm::vec3(4, 6, 6), radius * radius * glm::vec3(90, 84, 74)},
                    {centre + radius * glm::vec3(-6, 3, -4), radius * radius * glm::vec3(18, 22, 30)}};
}

} // namespace

Scene load_gltf(const io::Path& path) {
    io::require_file(path);
    try {
        const tinygltf::Model model = parse_model(path);
        Scene scene = Importer(model).scene;
        light_and_frame(scene);
        scene.files = {path};
        for (const tinygltf::Image& image : model.images)
            scene.files.push_back(path.parent_path() / from_uri(image.uri));
        for (const tinygltf::Buffer& buffer : model.buffers)
            scene.files.push_back(path.parent_path() / from_uri(buffer.uri));
        return scene;
    } catch (const std::exception& error) {
        throw io::file_error(path, error.what());
    }
}

} // namespace phasor::demo
