// The functions of <phasor/d3d12.h>.
#include "backends/d3d12/context.h"

using namespace phasor;

void phasor_d3d12_config_defaults(phasor_d3d12_config* config, uint32_t struct_size) {
    write_defaults(config, struct_size,
                   {.features = PHASOR_FEATURE_DOF,
                    .max_quality = PHASOR_QUALITY_MEDIUM,
                    .output_format = DXGI_FORMAT_R16G16B16A16_FLOAT,
                    .depth_samples = 1,
                    .frames_in_flight = 3,
                    .views_per_frame = 2});
}

void phasor_d3d12_frame_defaults(phasor_d3d12_frame* frame, uint32_t struct_size) {
    constexpr phasor_d3d12_image input{.state = D3D12_RESOURCE_STATE_NON_PIXEL_SHADER_RESOURCE};
    write_defaults(frame, struct_size,
                   {.colour = input,
                    .depth = input,
                    .output = {.state = D3D12_RESOURCE_STATE_UNORDERED_ACCESS},
                    .sheet = input,
                    .sheet_depth = input});
}

phasor_result phasor_d3d12_query_memory(const phasor_d3d12_config* config, uint64_t* bytes) {
    return guarded([&] {
        require(bytes, "bytes is null");
        *bytes = phasor_d3d12_context::memory_for(checked(config, "phasor_d3d12_config"));
    });
}

phasor_result phasor_d3d12_create(const phasor_d3d12_config* config, phasor_d3d12_context** context) {
    return guarded([&] {
        require(context, "context is null");
        *context = new phasor_d3d12_context(checked(config, "phasor_d3d12_config"));
    });
}

phasor_result phasor_d3d12_resize(phasor_d3d12_context* context, phasor_extent max_extent) {
    return guarded([&] {
        require(context, "context is null");
        context->resize(max_extent);
    });
}

void phasor_d3d12_destroy(phasor_d3d12_context* context) {
    delete context;
}

phasor_result phasor_d3d12_record_blur(phasor_d3d12_context* context, const phasor_d3d12_frame* frame,
                                       const phasor_blur* blur) {
    return guarded([&] {
        require(context, "context is null");
        context->record(checked(frame, "phasor_d3d12_frame"), checked(blur, "phasor_blur"));
    });
}

phasor_result phasor_d3d12_record_dof(phasor_d3d12_context* context, const phasor_d3d12_frame* frame,
                                      const phasor_dof* dof) {
    return guarded([&] {
        require(context, "context is null");
        context->record(checked(frame, "phasor_d3d12_frame"), checked(dof, "phasor_dof"));
    });
}
