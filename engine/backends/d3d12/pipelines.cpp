#include "backends/d3d12/pipelines.h"

#include "backends/d3d12/bytecode.h"
#include "backends/d3d12/shader_key.h"

#include <bit>

namespace phasor::d3d12 {
namespace {

/// As tool/translate.cmake places the push constants.
constexpr UINT space_of_constants = 1;

D3D12_DESCRIPTOR_RANGE_TYPE range_type(phasor_binding_type type) {
    return type == PHASOR_BINDING_CONSTANTS                                        ? D3D12_DESCRIPTOR_RANGE_TYPE_CBV
           : type == PHASOR_BINDING_STORAGE_IMAGE || type == PHASOR_BINDING_BUFFER ? D3D12_DESCRIPTOR_RANGE_TYPE_UAV
                                                                                   : D3D12_DESCRIPTOR_RANGE_TYPE_SRV;
}

/// The caller has a device, so has loaded the DLL. A program that uses only Vulkan then need not link to it.
auto find_serializer() {
    const FARPROC found = GetProcAddress(GetModuleHandleW(L"d3d12.dll"), "D3D12SerializeRootSignature");
    if (!found)
        throw Error(PHASOR_ERROR_UNSUPPORTED, "the program has not loaded d3d12.dll");
    return std::bit_cast<decltype(&D3D12SerializeRootSignature)>(found);
}

} // namespace

D3D12_SHADER_BYTECODE Pipelines::code_of(const phasor_shader& shader) const {
    const std::string key = shader_key(shader, config_.features, config_.depth_samples);
    for (const Bytecode& code : all_bytecode())
        if (code.key == key)
            return {code.words.data(), code.words.size_bytes()};
    throw Error(PHASOR_ERROR_UNSUPPORTED,
                "the library was built without the shaders for these depth_samples and features; see CMake's "
                "PHASOR_D3D12_DEPTH_SAMPLES and PHASOR_D3D12_FLOAT32");
}

ComPtr<ID3D12RootSignature> Pipelines::create_root(const phasor_shader& shader) const {
    constexpr D3D12_TEXTURE_ADDRESS_MODE edge = D3D12_TEXTURE_ADDRESS_MODE_CLAMP;
    std::vector<D3D12_DESCRIPTOR_RANGE> ranges;
    std::vector<D3D12_STATIC_SAMPLER_DESC> samplers;
    for (const auto& [number, type] : std::span(shader.bindings, shader.binding_count))
        if (type == PHASOR_BINDING_SAMPLER)
            samplers.push_back({.Filter = D3D12_FILTER_MIN_MAG_LINEAR_MIP_POINT,
                                .AddressU = edge,
                                .AddressV = edge,
                                .AddressW = edge,
                                .MaxAnisotropy = 1,
                                .ComparisonFunc = D3D12_COMPARISON_FUNC_NEVER,
                                .ShaderRegister = UINT(number)});
        else
            ranges.push_back({range_type(type), 1, UINT(number), 0, UINT(ranges.size())});
    D3D12_ROOT_PARAMETER parameters[]{{D3D12_ROOT_PARAMETER_TYPE_DESCRIPTOR_TABLE},
                                      {D3D12_ROOT_PARAMETER_TYPE_32BIT_CONSTANTS}};
    parameters[root_table].DescriptorTable = {UINT(ranges.size()), ranges.data()};
    parameters[root_constants].Constants = {0, space_of_constants, UINT(shader.push_bytes / sizeof(uint32_t))};
    const D3D12_ROOT_SIGNATURE_DESC description{shader.push_bytes > 0 ? 2u : 1u, parameters, UINT(samplers.size()),
                                                samplers.data()};
    ID3D12Device* device = config_.device;
    ComPtr<ID3DBlob> blob;
    check(device, find_serializer()(&description, D3D_ROOT_SIGNATURE_VERSION_1, blob.GetAddressOf(), nullptr),
          "D3D12SerializeRootSignature");
    ComPtr<ID3D12RootSignature> root;
    check(device,
          device->CreateRootSignature(0, blob->GetBufferPointer(), blob->GetBufferSize(),
                                      IID_PPV_ARGS(root.GetAddressOf())),
          "CreateRootSignature");
    return root;
}

const Pipeline& Pipelines::get(const phasor_shader& shader) {
    if (const auto found = by_name_.find(shader.name); found != by_name_.end())
        return found->second;
    Pipeline made{create_root(shader)};
    const D3D12_COMPUTE_PIPELINE_STATE_DESC description{made.root.Get(), code_of(shader)};
    check(config_.device,
          config_.device->CreateComputePipelineState(&description, IID_PPV_ARGS(made.state.GetAddressOf())),
          "CreateComputePipelineState");
    if (const std::string_view name = shader.name; config_.features & PHASOR_FEATURE_LABELS)
        made.state->SetName(std::wstring(name.begin(), name.end()).c_str());
    return by_name_[shader.name] = made;
}

} // namespace phasor::d3d12
