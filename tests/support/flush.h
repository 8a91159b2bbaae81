// A loader whose shaders flush 16-bit denormals to zero, as a GPU may and neither software driver does.
#pragma once

#include "host/vulkan.h"

#include <span>

namespace phasor::test {

/// Puts OpQuantizeToF16, which flushes, before every packHalf2x16 and after every unpackHalf2x16.
std::vector<uint32_t> with_halves_flushed(std::span<const uint32_t> code);

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL flushing_loader(VkInstance instance, const char* name);

} // namespace phasor::test
