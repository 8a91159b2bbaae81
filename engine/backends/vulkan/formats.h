// The plan's formats, as Vulkan numbers them.
#pragma once

#include <phasor/phasor.h>
#include <phasor/plan.h>

#include <algorithm>
#include <array>

namespace phasor::vulkan {

/// In the order of phasor_format.
inline constexpr std::array formats{VK_FORMAT_R8G8B8A8_UNORM,
                                    VK_FORMAT_R8G8B8A8_SRGB,
                                    VK_FORMAT_B8G8R8A8_UNORM,
                                    VK_FORMAT_B8G8R8A8_SRGB,
                                    VK_FORMAT_A2B10G10R10_UNORM_PACK32,
                                    VK_FORMAT_A2R10G10B10_UNORM_PACK32,
                                    VK_FORMAT_B10G11R11_UFLOAT_PACK32,
                                    VK_FORMAT_R16G16B16A16_SFLOAT,
                                    VK_FORMAT_R32G32B32A32_SFLOAT,
                                    VK_FORMAT_R16G16B16A16_UINT,
                                    VK_FORMAT_R16G16B16A16_SINT,
                                    VK_FORMAT_R32G32B32A32_UINT,
                                    VK_FORMAT_R32G32_UINT,
                                    VK_FORMAT_R32G32_SFLOAT,
                                    VK_FORMAT_R32_UINT,
                                    VK_FORMAT_R32_SFLOAT};

/// Any that the plan lacks comes out past its last, which the planner refuses.
inline phasor_format from_vulkan(VkFormat format) {
    return phasor_format(std::find(formats.begin(), formats.end(), format) - formats.begin());
}

} // namespace phasor::vulkan
