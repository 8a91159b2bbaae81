// A function loader that changes each shader on its way to the driver.
#pragma once

#include "host/vulkan.h"

#include <span>
#include <string_view>

namespace phasor::test {

using Patch = std::vector<uint32_t> (*)(std::span<const uint32_t>);

/// Words before a SPIR-V module's first instruction, and the one among them that holds its next free id.
constexpr size_t header_words = 5;
constexpr size_t id_bound_word = 3;

template <Patch patch>
VKAPI_ATTR VkResult VKAPI_CALL create_patched_module(VkDevice device, const VkShaderModuleCreateInfo* given,
                                                     const VkAllocationCallbacks* host, VkShaderModule* module) {
    const std::vector<uint32_t> code = patch({given->pCode, given->codeSize / sizeof(uint32_t)});
    const VkShaderModuleCreateInfo info{given->sType, nullptr, 0, code.size() * sizeof(uint32_t), code.data()};
    return vkCreateShaderModule(device, &info, host, module);
}

template <Patch patch>
VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL patching_device_loader(VkDevice device, const char* name) {
    return std::string_view(name) == "vkCreateShaderModule"
               ? reinterpret_cast<PFN_vkVoidFunction>(&create_patched_module<patch>)
               : vkGetDeviceProcAddr(device, name);
}

template <Patch patch>
VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL patching_loader(VkInstance instance, const char* name) {
    return std::string_view(name) == "vkGetDeviceProcAddr"
               ? reinterpret_cast<PFN_vkVoidFunction>(&patching_device_loader<patch>)
               : vkGetInstanceProcAddr(instance, name);
}

} // namespace phasor::test
