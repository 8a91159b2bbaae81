// The formats that the library can write, and how.
#pragma once

#include <phasor/plan.h>

#include <spirv/unified1/spirv.hpp>

#include <array>
#include <cfloat>

namespace phasor::spirv {

struct OutputFormat {
    /// Of the storage image. If it is not the format asked for, its bits are copied to that one.
    phasor_format stored;
    spv::ImageFormat in_shader;
    float largest = 1;
    bool is_srgb = false;
    bool is_bgr = false;
};

/// Takes those up to PHASOR_FORMAT_RGBA32_FLOAT.
inline OutputFormat output_format(phasor_format format) {
    constexpr float largest_half = 65504;
    constexpr float largest_of_ten_bits = 64512;
    constexpr std::array<OutputFormat, PHASOR_FORMAT_RGBA32_FLOAT + 1> formats{{
        {PHASOR_FORMAT_RGBA8_UNORM, spv::ImageFormatRgba8},
        {.stored = PHASOR_FORMAT_RGBA8_UNORM, .in_shader = spv::ImageFormatRgba8, .is_srgb = true},
        {.stored = PHASOR_FORMAT_RGBA8_UNORM, .in_shader = spv::ImageFormatRgba8, .is_bgr = true},
        {.stored = PHASOR_FORMAT_RGBA8_UNORM, .in_shader = spv::ImageFormatRgba8, .is_srgb = true, .is_bgr = true},
        {PHASOR_FORMAT_RGB10A2_UNORM, spv::ImageFormatRgb10A2},
        {.stored = PHASOR_FORMAT_RGB10A2_UNORM, .in_shader = spv::ImageFormatRgb10A2, .is_bgr = true},
        {PHASOR_FORMAT_RG11B10_FLOAT, spv::ImageFormatR11fG11fB10f, largest_of_ten_bits},
        {PHASOR_FORMAT_RGBA16_FLOAT, spv::ImageFormatRgba16f, largest_half},
        {PHASOR_FORMAT_RGBA32_FLOAT, spv::ImageFormatRgba32f, FLT_MAX},
    }};
    return formats.at(format);
}

} // namespace phasor::spirv
