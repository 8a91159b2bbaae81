// Keeps several frames in flight, as a game does, so that the device never waits for the host.
#pragma once

#include "apps/host/device.h"

#include <phasor/phasor.h>

namespace phasor::check {

class Flight {
public:
    Flight(const host::Device& device, const phasor_config& config) {
        for (uint32_t slot = 0; slot < config.frames_in_flight; ++slot)
            slots_.emplace_back(device);
    }

    size_t size() const { return slots_.size(); }
    /// Waits for the frame that last had this one's slot, then records and submits it, with no barrier of its own.
    void submit(const std::function<void(VkCommandBuffer, uint64_t number)>& record) {
        host::Commands& commands = slots_[number_ % size()];
        record(commands.begin(), number_++);
        commands.submit();
    }
    void land() {
        for (host::Commands& commands : slots_)
            commands.wait();
    }

private:
    std::vector<host::Commands> slots_;
    uint64_t number_ = 0;
};

} // namespace phasor::check
