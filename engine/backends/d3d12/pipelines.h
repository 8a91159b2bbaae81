// A root signature and a pipeline for each shader, kept by its name through resizes.
#pragma once

#include "backends/d3d12/device.h"

#include <map>

namespace phasor::d3d12 {

/// The parameters of every root signature. The table has a descriptor for each binding but the sampler, in their order.
enum RootParameter : UINT { root_table, root_constants };

struct Pipeline {
    ComPtr<ID3D12RootSignature> root;
    ComPtr<ID3D12PipelineState> state;
};

class Pipelines {
public:
    explicit Pipelines(const phasor_d3d12_config& config) : config_(config) {}

    /// Throws if the library was built without the shader.
    D3D12_SHADER_BYTECODE code_of(const phasor_shader& shader) const;
    /// Creates it, if that has not been done.
    const Pipeline& get(const phasor_shader& shader);

private:
    ComPtr<ID3D12RootSignature> create_root(const phasor_shader& shader) const;

    const phasor_d3d12_config& config_;
    std::map<std::string, Pipeline, std::less<>> by_name_;
};

} // namespace phasor::d3d12
