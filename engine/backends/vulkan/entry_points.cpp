// The functions of <phasor/phasor.h>.
#include "backends/vulkan/context.h"
#include "backends/vulkan/handle_checks.h"

using namespace phasor;
using namespace phasor::vulkan;

namespace {

const phasor_config& read_config(const phasor_config* given) {
    validate(checked(given, "phasor_config"));
    return *given;
}

} // namespace

void phasor_config_defaults(phasor_config* config, uint32_t struct_size) {
    write_defaults(config, struct_size,
                   {.features = PHASOR_FEATURE_DOF,
                    .max_quality = PHASOR_QUALITY_MEDIUM,
                    .output_format = VK_FORMAT_R16G16B16A16_SFLOAT,
                    .frames_in_flight = 3,
                    .views_per_frame = 2,
                    .depth_samples = VK_SAMPLE_COUNT_1_BIT});
}

void phasor_frame_defaults(phasor_frame* frame, uint32_t struct_size) {
    write_defaults(frame, struct_size,
                   {.colour_layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                    .depth_layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                    .sheet_layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                    .sheet_depth_layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                    .output_layout = PHASOR_LAYOUT_OF_COLOUR});
}

phasor_result phasor_query_memory(const phasor_config* config, VkDeviceSize* bytes) {
    return guarded([&] {
        require(bytes, "bytes is null");
        *bytes = phasor_context(read_config(config), Device::Purpose::measure).memory_bytes();
    });
}

phasor_result phasor_create(const phasor_config* config, phasor_context** context) {
    return guarded([&] {
        require(context, "context is null");
        *context = new phasor_context(read_config(config), Device::Purpose::use);
    });
}

phasor_result phasor_resize(phasor_context* context, VkExtent2D max_extent) {
    return guarded([&] {
        require(context, "context is null");
        context->resize(max_extent);
    });
}

void phasor_destroy(phasor_context* context) {
    delete context;
}

phasor_result phasor_record_blur(phasor_context* context, const phasor_frame* frame, const phasor_blur* blur) {
    return guarded([&] {
        require(context, "context is null");
        require(context->config().features & PHASOR_FEATURE_BLUR,
                "the context was created without PHASOR_FEATURE_BLUR");
        context->record(checked(frame, "phasor_frame"), checked(blur, "phasor_blur"));
    });
}

phasor_result phasor_record_dof(phasor_context* context, const phasor_frame* frame, const phasor_dof* dof) {
    return guarded([&] {
        require(context, "context is null");
        require(context->config().features & PHASOR_FEATURE_DOF, "the context was created without PHASOR_FEATURE_DOF");
        validate_depths(checked(frame, "phasor_frame"));
        context->record(*frame, checked(dof, "phasor_dof"));
    });
}
