// A function loader that changes each shader on its way to the driver.
#pragma once

#include "apps/host/vulkan.h"
#include "core/shaders/spirv.h"

#include <span>
#include <string_view>

namespace phasor::test {

using Patch = std::vector<uint32_t> (*)(std::span<const uint32_t>);

using spirv::header_words;
using spirv::id_bound_word;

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
