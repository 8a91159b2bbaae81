#include "backends/d3d12/callers_images.h"

namespace phasor::d3d12 {
namespace {

/// In which a shader reads an image of this format.
DXGI_FORMAT view_format_of(DXGI_FORMAT format) {
    switch (format) {
    case DXGI_FORMAT_D32_FLOAT:
    case DXGI_FORMAT_R32_TYPELESS:
        return DXGI_FORMAT_R32_FLOAT;
    case DXGI_FORMAT_D32_FLOAT_S8X24_UINT:
    case DXGI_FORMAT_R32G8X24_TYPELESS:
        return DXGI_FORMAT_R32_FLOAT_X8X24_TYPELESS;
    case DXGI_FORMAT_D24_UNORM_S8_UINT:
    case DXGI_FORMAT_R24G8_TYPELESS:
        return DXGI_FORMAT_R24_UNORM_X8_TYPELESS;
    case DXGI_FORMAT_D16_UNORM:
    case DXGI_FORMAT_R16_TYPELESS:
        return DXGI_FORMAT_R16_UNORM;
    case DXGI_FORMAT_R32G32B32A32_TYPELESS:
        return DXGI_FORMAT_R32G32B32A32_FLOAT;
    case DXGI_FORMAT_R16G16B16A16_TYPELESS:
        return DXGI_FORMAT_R16G16B16A16_FLOAT;
    case DXGI_FORMAT_R10G10B10A2_TYPELESS:
        return DXGI_FORMAT_R10G10B10A2_UNORM;
    case DXGI_FORMAT_R8G8B8A8_TYPELESS:
        return DXGI_FORMAT_R8G8B8A8_UNORM;
    case DXGI_FORMAT_B8G8R8A8_TYPELESS:
        return DXGI_FORMAT_B8G8R8A8_UNORM;
    default:
        return format;
    }
}

phasor_d3d12_image check_image(const char* name, phasor_d3d12_image image, phasor_rect part, uint32_t samples) {
    const auto refuse = [&](const std::string& why) { throw Error(PHASOR_ERROR_INVALID_ARGUMENT, name + why); };
    if (!image.resource)
        refuse(".resource is null");
    const D3D12_RESOURCE_DESC has = image.resource->GetDesc();
    if (has.Dimension != D3D12_RESOURCE_DIMENSION_TEXTURE2D || has.DepthOrArraySize != 1)
        refuse(" must be a 2-D texture, and no array");
    if (has.SampleDesc.Count != samples)
        refuse(" has " + std::to_string(has.SampleDesc.Count) + " samples, but must have " + std::to_string(samples));
    if (has.Flags & D3D12_RESOURCE_FLAG_DENY_SHADER_RESOURCE)
        refuse(" was created with D3D12_RESOURCE_FLAG_DENY_SHADER_RESOURCE");
    if (uint64_t(part.offset.x) + part.extent.width > has.Width ||
        uint64_t(part.offset.y) + part.extent.height > has.Height)
        refuse(" is " + std::to_string(has.Width) + "x" + std::to_string(has.Height) +
               ", and its viewport goes past that");
    image.format = view_format_of(image.format == DXGI_FORMAT_UNKNOWN ? has.Format : image.format);
    return image;
}

void check_output(const CallersImages& images, const phasor_d3d12_config& config) {
    const phasor_d3d12_image& output = images[PHASOR_IMAGE_OUTPUT];
    require(output.format == config.output_format, "output does not have the context's output_format");
    if (config.features & PHASOR_FEATURE_COPY_OUT)
        return;
    require(output.resource->GetDesc().Flags & D3D12_RESOURCE_FLAG_ALLOW_UNORDERED_ACCESS,
            "output lacks D3D12_RESOURCE_FLAG_ALLOW_UNORDERED_ACCESS; add that, or use PHASOR_FEATURE_COPY_OUT");
    for (const phasor_d3d12_image& image : images)
        require(&image == &output || image.resource != output.resource,
                "output is also an input; write to a second image, or in place with PHASOR_FEATURE_COPY_OUT");
}

} // namespace

CallersImages check_images(const phasor_d3d12_frame& frame, const phasor_target& target,
                           const phasor_d3d12_config& config, bool takes_depth) {
    CallersImages images{};
    images[PHASOR_IMAGE_COLOUR] = check_image("colour", frame.colour, target.viewport, 1);
    images[PHASOR_IMAGE_OUTPUT] = check_image("output", frame.output, target.viewport, 1);
    if (takes_depth) {
        const phasor_rect part = target.depth_viewport.extent.width > 0 ? target.depth_viewport : target.viewport;
        images[PHASOR_IMAGE_DEPTH] = check_image("depth", frame.depth, part, config.depth_samples);
    }
    if (target.sheet_viewport.extent.width > 0) {
        images[PHASOR_IMAGE_SHEET] = check_image("sheet", frame.sheet, target.sheet_viewport, 1);
        images[PHASOR_IMAGE_SHEET_DEPTH] = check_image("sheet_depth", frame.sheet_depth, target.sheet_viewport, 1);
    }
    check_output(images, config);
    for (const phasor_d3d12_image& image : images)
        for (const phasor_d3d12_image& other : images)
            require(
                image.resource != other.resource || image.state == other.state,
                "one resource is given twice, with two states; for output in place, give output the state of colour");
    return images;
}

} // namespace phasor::d3d12
