// The plan's formats, as DXGI numbers them.
#pragma once

#include <phasor/plan.h>

#include <dxgiformat.h>

#include <array>

namespace phasor::d3d12 {

/// In the order of phasor_format. The shaders write linear colour with red first, so those that have it otherwise are
/// unknown.
inline constexpr std::array formats{DXGI_FORMAT_R8G8B8A8_UNORM,
                                    DXGI_FORMAT_UNKNOWN,
                                    DXGI_FORMAT_UNKNOWN,
                                    DXGI_FORMAT_UNKNOWN,
                                    DXGI_FORMAT_R10G10B10A2_UNORM,
                                    DXGI_FORMAT_UNKNOWN,
                                    DXGI_FORMAT_R11G11B10_FLOAT,
                                    DXGI_FORMAT_R16G16B16A16_FLOAT,
                                    DXGI_FORMAT_R32G32B32A32_FLOAT,
                                    DXGI_FORMAT_R16G16B16A16_UINT,
                                    DXGI_FORMAT_R16G16B16A16_SINT,
                                    DXGI_FORMAT_R32G32B32A32_UINT,
                                    DXGI_FORMAT_R32G32_UINT,
                                    DXGI_FORMAT_R32G32_FLOAT,
                                    DXGI_FORMAT_R32_UINT,
                                    DXGI_FORMAT_R32_FLOAT};

} // namespace phasor::d3d12
