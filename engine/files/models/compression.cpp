#include "files/models/compression.h"

#include <draco/compression/decode.h>
#include <meshoptimizer.h>

#include <cstring>
#include <span>

namespace phasor::demo {
namespace {

using Description = nlohmann::json;
using Octets = std::vector<unsigned char>;

constexpr size_t max_decoded_bytes = size_t{1} << 31;

/// The object's entry for one of these extensions, or null.
const Description* extension_of(const Description& object, std::initializer_list<const char*> names) {
    if (object.contains("extensions"))
        for (const char* name : names)
            if (object["extensions"].contains(name))
                return &object["extensions"][name];
    return nullptr;
}

const Description* meshopt_of(const Description& object) {
    return extension_of(object, {"EXT_meshopt_compression", "KHR_meshopt_compression"});
}

const Description* draco_of(const Description& primitive) {
    return extension_of(primitive, {"KHR_draco_mesh_compression"});
}

/// Holds decoded geometry in new buffers of the model, up to the limit.
class DecodedStore {
public:
    explicit DecodedStore(tinygltf::Model& model) : model_(model) {}

    Octets allocate(size_t count, size_t stride) {
        if (count > (max_decoded_bytes - used_) / std::max(stride, size_t{1}))
            throw std::runtime_error("has more than the limit of 2 GiB of compressed geometry, once decoded");
        used_ += count * stride;
        return Octets(count * stride);
    }

    void place(Octets bytes, tinygltf::BufferView& view) {
        view.buffer = int(model_.buffers.size());
        view.byteOffset = 0;
        view.byteLength = bytes.size();
        model_.buffers.emplace_back().data = std::move(bytes);
    }

    /// Returns the index of a new accessor, which is `accessor` with these bytes.
    int add_accessor(Octets bytes, tinygltf::Accessor accessor) {
        accessor.bufferView = int(model_.bufferViews.size());
        accessor.byteOffset = 0;
        accessor.sparse.isSparse = false;
        place(std::move(bytes), model_.bufferViews.emplace_back());
        model_.accessors.push_back(std::move(accessor));
        return int(model_.accessors.size()) - 1;
    }

private:
    tinygltf::Model& model_;
    size_t used_ = 0;
};

std::span<const unsigned char> stored_bytes(const tinygltf::Model& model, size_t buffer, size_t offset, size_t length) {
    if (buffer >= model.buffers.size() || offset > model.buffers[buffer].data.size() ||
        length > model.buffers[buffer].data.size() - offset)
        throw std::runtime_error("has compressed geometry that runs past its buffer");
    return std::span(model.buffers[buffer].data).subspan(offset, length);
}

void undo_meshopt_filter(const std::string& filter, Octets& bytes, size_t count, size_t stride) {
    if (filter == "OCTAHEDRAL" && (stride == 4 || stride == 8))
        meshopt_decodeFilterOct(bytes.data(), count, stride);
    else if (filter == "QUATERNION" && stride == 8)
        meshopt_decodeFilterQuat(bytes.data(), count, stride);
    else if (filter == "EXPONENTIAL" && stride % 4 == 0)
        meshopt_decodeFilterExp(bytes.data(), count, stride);
    else if (filter != "NONE")
        throw std::runtime_error("uses meshoptimizer's filter " + filter + " on elements of " + std::to_string(stride) +
                                 " bytes, which the demo does not support");
}

/// The decoders assert what they ask of strides and counts, so all of that is checked here.
Octets decode_meshopt(const Description& packed, const tinygltf::Model& model, DecodedStore& store) {
    const auto source =
        stored_bytes(model, packed.at("buffer"), packed.value("byteOffset", size_t{0}), packed.at("byteLength"));
    const size_t count = packed.at("count");
    const size_t stride = packed.at("byteStride");
    const std::string mode = packed.at("mode");
    const bool fits_indices = stride == 2 || stride == 4;
    int (*decode)(void*, size_t, size_t, const unsigned char*, size_t) = nullptr;
    if (mode == "ATTRIBUTES" && stride > 0 && stride <= 256 && stride % 4 == 0)
        decode = meshopt_decodeVertexBuffer;
    else if (mode == "TRIANGLES" && fits_indices && count % 3 == 0)
        decode = meshopt_decodeIndexBuffer;
    else if (mode == "INDICES" && fits_indices)
        decode = meshopt_decodeIndexSequence;
    else
        throw std::runtime_error("has meshoptimizer data whose stride or count does not suit its mode, " + mode);
    // Past the store's limit, the store names that cause.
    constexpr size_t most_compression = 2048;
    if (count > most_compression * source.size() / stride && count <= max_decoded_bytes / stride)
        throw std::runtime_error("has meshoptimizer data that is damaged: it is too short for its count");
    Octets bytes = store.allocate(count, stride);
    if (decode(bytes.data(), count, stride, source.data(), source.size()) != 0)
        throw std::runtime_error("has meshoptimizer data that is damaged, or newer than the installed meshoptimizer");
    undo_meshopt_filter(packed.value("filter", "NONE"), bytes, count, stride);
    return bytes;
}

int component_type_of(const draco::PointAttribute& attribute) {
    switch (attribute.data_type()) {
    case draco::DT_INT8:
        return TINYGLTF_COMPONENT_TYPE_BYTE;
    case draco::DT_UINT8:
        return TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE;
    case draco::DT_INT16:
        return TINYGLTF_COMPONENT_TYPE_SHORT;
    case draco::DT_UINT16:
        return TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT;
    case draco::DT_UINT32:
        return TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
    case draco::DT_FLOAT32:
        return TINYGLTF_COMPONENT_TYPE_FLOAT;
    default:
        throw std::runtime_error("has a Draco attribute of a type that glTF does not allow");
    }
}

int add_draco_attribute(const draco::Mesh& mesh, uint32_t id, tinygltf::Accessor accessor, DecodedStore& store) {
    const draco::PointAttribute* attribute = mesh.GetAttributeByUniqueId(id);
    if (attribute == nullptr ||
        attribute->num_components() != tinygltf::GetNumComponentsInType(uint32_t(accessor.type)))
        throw std::runtime_error("names an attribute that its Draco data does not hold");
    accessor.componentType = component_type_of(*attribute);
    accessor.count = mesh.num_points();
    const auto stride = size_t(attribute->byte_stride());
    Octets bytes = store.allocate(accessor.count, stride);
    for (draco::PointIndex point(0); point < mesh.num_points(); ++point)
        attribute->GetMappedValue(point, &bytes[point.value() * stride]);
    return store.add_accessor(std::move(bytes), std::move(accessor));
}

int add_draco_faces(const draco::Mesh& mesh, DecodedStore& store) {
    tinygltf::Accessor accessor;
    accessor.componentType = TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
    accessor.type = TINYGLTF_TYPE_SCALAR;
    accessor.count = size_t{3} * mesh.num_faces();
    Octets bytes = store.allocate(accessor.count, sizeof(uint32_t));
    for (size_t corner = 0; corner < accessor.count; ++corner) {
        const uint32_t index = mesh.face(draco::FaceIndex(uint32_t(corner / 3)))[corner % 3].value();
        std::memcpy(&bytes[corner * sizeof index], &index, sizeof index);
    }
    return store.add_accessor(std::move(bytes), std::move(accessor));
}

void decode_draco(const Description& described, tinygltf::Primitive& primitive, const tinygltf::Model& model,
                  DecodedStore& store) {
    const Description& packed = *draco_of(described);
    const size_t view_index = packed.at("bufferView");
    if (view_index >= model.bufferViews.size())
        throw std::runtime_error("refers to a missing buffer view");
    const tinygltf::BufferView& view = model.bufferViews[view_index];
    const auto source = stored_bytes(model, size_t(view.buffer), view.byteOffset, view.byteLength);
    draco::DecoderBuffer buffer;
    buffer.Init(reinterpret_cast<const char*>(source.data()), source.size());
    const auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
    if (!decoded.ok())
        throw std::runtime_error("has Draco data that cannot be decoded: " + decoded.status().error_msg_string());
    for (const auto& [name, id] : packed.at("attributes").items()) {
        const size_t accessor = described.at("attributes").at(name);
        if (accessor >= model.accessors.size())
            throw std::runtime_error("refers to a missing accessor");
        primitive.attributes[name] = add_draco_attribute(*decoded.value(), id, model.accessors[accessor], store);
    }
    primitive.indices = add_draco_faces(*decoded.value(), store);
    primitive.mode = TINYGLTF_MODE_TRIANGLES; // Draco returns a strip as a list.
}

void leave_out_draco(Description& primitive) {
    const Description compressed = draco_of(primitive)->at("attributes");
    for (const auto& attribute : compressed.items())
        primitive.at("attributes").erase(attribute.key());
    primitive.erase("indices");
}

} // namespace

Description without_compressed_parts(Description description) {
    const Description stand_in{{"uri", "data:application/octet-stream;base64,AAAAAA=="}, {"byteLength", 4}};
    for (Description& buffer : description["buffers"])
        if (const Description* packed = meshopt_of(buffer); packed != nullptr && packed->value("fallback", false))
            buffer = stand_in;
    const size_t stand_in_index = description["buffers"].size();
    description["buffers"].push_back(stand_in);
    for (Description& view : description["bufferViews"])
        if (meshopt_of(view) != nullptr)
            view.update({{"buffer", stand_in_index}, {"byteOffset", 0}, {"byteLength", stand_in["byteLength"]}});
    for (Description& mesh : description["meshes"])
        for (Description& primitive : mesh.at("primitives"))
            if (draco_of(primitive) != nullptr)
                leave_out_draco(primitive);
    return description;
}

void decode_compressed_parts(const Description& description, tinygltf::Model& model) {
    DecodedStore store(model);
    for (size_t i = 0; i < model.bufferViews.size(); ++i)
        if (const Description* packed = meshopt_of(description.at("bufferViews").at(i)))
            store.place(decode_meshopt(*packed, model, store), model.bufferViews[i]);
    for (size_t mesh = 0; mesh < model.meshes.size(); ++mesh) {
        const Description& described = description.at("meshes").at(mesh).at("primitives");
        std::vector<tinygltf::Primitive>& primitives = model.meshes[mesh].primitives;
        if (described.size() != primitives.size())
            throw std::runtime_error("has a primitive without valid attributes");
        for (size_t i = 0; i < primitives.size(); ++i)
            if (draco_of(described[i]) != nullptr && primitives[i].mode >= TINYGLTF_MODE_TRIANGLES)
                decode_draco(described[i], primitives[i], model, store);
    }
}

} // namespace phasor::demo
