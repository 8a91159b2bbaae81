#include "backends/vulkan/handle_checks.h"

namespace phasor::vulkan {
namespace {

void validate_output(const phasor_frame& frame, const phasor_config& config) {
    if (config.features & PHASOR_FEATURE_COPY_OUT) {
        require(frame.output_image != VK_NULL_HANDLE,
                "output_image is null, and PHASOR_FEATURE_COPY_OUT writes to that");
        require(frame.output == VK_NULL_HANDLE,
                "output is set, but PHASOR_FEATURE_COPY_OUT writes only to output_image");
        require(frame.output_layout != VK_IMAGE_LAYOUT_UNDEFINED || frame.final_layout != VK_IMAGE_LAYOUT_UNDEFINED,
                "output_layout is undefined, so final_layout must be set");
        return;
    }
    require(frame.output_image == VK_NULL_HANDLE, "output_image needs a context with PHASOR_FEATURE_COPY_OUT");
    require(frame.output != VK_NULL_HANDLE, "output is null");
    require(frame.output != frame.colour,
            "output is the colour image; write to a second image, or in place with PHASOR_FEATURE_COPY_OUT");
}

} // namespace

void validate(const phasor_config& config) {
    require(config.get_instance_proc_addr, "get_instance_proc_addr is null");
    require(config.instance, "instance is null");
    require(config.physical_device, "physical_device is null");
    require(config.device, "device is null");
    require_within("frames_in_flight", config.frames_in_flight, 1, 16);
    require_within("views_per_frame", config.views_per_frame, 1, PHASOR_MAX_VIEWS);
    require(!config.allocate == !config.free, "set both allocate and free, or neither");
}

void validate(const phasor_frame& frame, const phasor_config& config) {
    require(frame.command_buffer, "command_buffer is null");
    require(frame.colour != VK_NULL_HANDLE, "colour is null");
    validate_output(frame, config);
    require(frame.colour_layout != VK_IMAGE_LAYOUT_UNDEFINED, "colour_layout is undefined");
    require(frame.counters == VK_NULL_HANDLE || (config.features & PHASOR_FEATURE_COUNTERS),
            "counters needs PHASOR_FEATURE_COUNTERS");
    if (frame.report)
        checked(frame.report, "report");
}

void validate_depths(const phasor_frame& frame) {
    require(frame.depth != VK_NULL_HANDLE, "depth is null");
    require(frame.depth_layout != VK_IMAGE_LAYOUT_UNDEFINED, "depth_layout is undefined");
    require((frame.sheet == VK_NULL_HANDLE) == (frame.sheet_depth == VK_NULL_HANDLE),
            "set both sheet and sheet_depth, or neither");
    if (frame.sheet == VK_NULL_HANDLE)
        return;
    require(frame.sheet != frame.output, "output is the sheet; write to another image");
    require(frame.sheet_layout != VK_IMAGE_LAYOUT_UNDEFINED, "sheet_layout is undefined");
    require(frame.sheet_depth_layout != VK_IMAGE_LAYOUT_UNDEFINED, "sheet_depth_layout is undefined");
    const VkExtent2D extent = frame.sheet_viewport.extent;
    require((extent.width == 0) == (extent.height == 0), "sheet_viewport has one side of zero");
}

} // namespace phasor::vulkan
