// The compiler reads each interface off its module. So a program that asks for no code, as the web's planner does not,
// is linked without any.
#include "core/shaders/library.h"

#include "library_shaders.h"

#include <phasor/errors.hpp>

#include <utility>

namespace phasor::spirv {
namespace {

/// What a module says of one id.
struct Declaration {
    const uint32_t* words = nullptr;
    int binding = -1;
    uint32_t last_offset = 0;
    bool is_read_only = false;

    constexpr uint32_t opcode() const { return words[0] & spv::OpCodeMask; }
};

/// Up to the end of its last number. Push constants hold only numbers of 32 bits, vectors and structs.
constexpr uint32_t bytes_of(const Declaration* ids, const Declaration& type) {
    if (type.opcode() == spv::OpTypeStruct)
        return type.last_offset + bytes_of(ids, ids[type.words[(type.words[0] >> spv::WordCountShift) - 1]]);
    return uint32_t(sizeof(uint32_t)) * (type.opcode() == spv::OpTypeVector ? type.words[3] : 1);
}

constexpr phasor_binding_type binding_type(uint32_t storage, const Declaration& type) {
    constexpr size_t sampled_word = 7;
    constexpr uint32_t with_sampler = 1;
    if (storage == spv::StorageClassStorageBuffer)
        return type.is_read_only ? PHASOR_BINDING_READ_ONLY_BUFFER : PHASOR_BINDING_BUFFER;
    if (storage == spv::StorageClassUniform)
        return PHASOR_BINDING_CONSTANTS;
    if (type.opcode() == spv::OpTypeSampler)
        return PHASOR_BINDING_SAMPLER;
    return type.words[sampled_word] == with_sampler ? PHASOR_BINDING_SAMPLED_IMAGE : PHASOR_BINDING_STORAGE_IMAGE;
}

/// The optimiser has dropped every variable that the code does not use.
template <size_t IdBound>
constexpr Interface reflect(const uint32_t* module) {
    Declaration ids[IdBound]{};
    Interface found;
    for (const uint32_t* words = module + header_words;; words += words[0] >> spv::WordCountShift) {
        const uint32_t opcode = words[0] & spv::OpCodeMask;
        if (opcode == spv::OpFunction)
            return found;
        if (opcode == spv::OpExecutionMode && words[2] == spv::ExecutionModeLocalSize)
            found.group_size = {words[3], words[4], words[5]};
        if (opcode == spv::OpDecorate && words[2] == spv::DecorationBinding)
            ids[words[1]].binding = int(words[3]);
        if (opcode == spv::OpMemberDecorate && words[3] == spv::DecorationNonWritable)
            ids[words[1]].is_read_only = true;
        if (opcode == spv::OpMemberDecorate && words[3] == spv::DecorationOffset)
            ids[words[1]].last_offset = words[4];
        if (opcode >= spv::OpTypeInt && opcode <= spv::OpTypePointer)
            ids[words[1]].words = words;
        if (opcode != spv::OpVariable)
            continue;
        const Declaration& type = ids[ids[words[1]].words[3]];
        if (words[3] == spv::StorageClassPushConstant)
            found.push_bytes = bytes_of(ids, type);
        if (const int number = ids[words[2]].binding; number >= 0)
            found.room[found.binding_count++] = {number, binding_type(words[3], type)};
    }
}

struct Reflected {
    std::string_view name;
    Interface interface;
};

template <size_t Index>
constexpr Reflected reflected{
    shaders::library_shaders[Index].name,
    reflect<shaders::library_shaders[Index].code[id_bound_word]>(shaders::library_shaders[Index].code)};

template <size_t... Indices>
constexpr std::array<Reflected, sizeof...(Indices)> reflect_all(std::index_sequence<Indices...>) {
    return {reflected<Indices>...};
}

constexpr std::array interfaces = reflect_all(std::make_index_sequence<std::size(shaders::library_shaders)>());

size_t index_of(std::string_view name) {
    for (size_t index = 0; index < interfaces.size(); ++index)
        if (interfaces[index].name == name)
            return index;
    throw Error(PHASOR_ERROR_UNSUPPORTED, "the library was built without the shader " + std::string(name));
}

} // namespace

const Interface& find_interface(std::string_view name) {
    return interfaces[index_of(name)].interface;
}

Code find_code(std::string_view name) {
    const auto& shader = shaders::library_shaders[index_of(name)];
    return {shader.code, shader.words};
}

} // namespace phasor::spirv
