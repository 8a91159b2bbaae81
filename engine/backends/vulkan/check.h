// Turns a failed Vulkan call into an Error.
#pragma once

#include <phasor/errors.hpp>
#include <phasor/phasor.h>

namespace phasor::vulkan {

inline void check(VkResult result, const char* call) {
    const auto fail = [call](phasor_result code, const std::string& cause) {
        throw Error(code, std::string(call) + ": " + cause);
    };
    switch (result) {
    case VK_SUCCESS:
        return;
    case VK_ERROR_OUT_OF_HOST_MEMORY:
        return fail(PHASOR_ERROR_OUT_OF_MEMORY, "the host has too little memory");
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        return fail(PHASOR_ERROR_OUT_OF_MEMORY, "the device has too little memory");
    case VK_ERROR_DEVICE_LOST:
        return fail(PHASOR_ERROR_DEVICE_LOST, "the device was lost");
    default:
        return fail(PHASOR_ERROR_VULKAN, "Vulkan error " + std::to_string(result));
    }
}

} // namespace phasor::vulkan
