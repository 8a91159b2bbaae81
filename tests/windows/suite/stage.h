// A case's textures on the device, and a context that can run it.
#pragma once

#include "apps/d3d12/machine.h"
#include "apps/host/processor.h"
#include "windows/suite/agreement.h"
#include "windows/suite/hazards.h"

#include <gmock/gmock.h>

namespace phasor::test {

using namespace d3d12_host;
using d3d12_host::Context;
using host::expect_ok;

/// One for all tests, under the eyes of spy.h.
const Machine& machine();

inline ID3D12Device* device() {
    return machine().device();
}

struct Stage {
    explicit Stage(const std::string& name);

    /// Records the next frame, fails the test on a hazard, and gives the output.
    std::vector<float> render(const Context& context, D3D12_COMMAND_LIST_TYPE type = D3D12_COMMAND_LIST_TYPE_DIRECT);

    Case given;
    Texture colour, depth, sheet, sheet_depth, output;
    phasor_d3d12_config config{};
    phasor_d3d12_frame frame{};
    /// Of the last frame.
    std::vector<Event> events;
    int creations_while_recording = 0;
};

} // namespace phasor::test
