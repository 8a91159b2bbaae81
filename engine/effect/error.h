// Failures travel as exceptions inside the library; api.cpp turns them into results.
#pragma once

#include <phasor/phasor.h>

#include <stdexcept>
#include <string>

namespace phasor {

struct Error : std::runtime_error {
    Error(phasor_result code, const std::string& message) : std::runtime_error(message), result(code) {}
    phasor_result result;
};

inline void require(bool condition, const char* message) {
    if (!condition)
        throw Error(PHASOR_ERROR_INVALID_ARGUMENT, message);
}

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

} // namespace phasor
