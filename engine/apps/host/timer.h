// Reads the library's per-pass timestamps.
#pragma once

#include "apps/host/device.h"

#include <phasor/phasor.hpp>

namespace phasor::host {

struct PassTime {
    std::string name;
    double ms = 0;
};

double total_ms(const std::vector<PassTime>& passes);
/// Passes of one name are added up.
void add_time(std::vector<PassTime>& passes, const PassTime& more);

class Timer {
public:
    explicit Timer(const Device& device);

    /// Has the frame's record write to this timer.
    void attach(phasor_frame& frame);
    /// Or has other work write to it, as one pass.
    void enclose(VkCommandBuffer commands, const std::function<void()>& record);
    /// Once that record has run: its passes, those of one name added up. Empty if the device has no timestamps.
    std::vector<PassTime> read() const;
    const phasor_report& report() const { return report_; }

    /// Runs other work, and returns its milliseconds on the device.
    double measure(const std::function<void(VkCommandBuffer)>& record);

private:
    std::vector<uint64_t> stamps(uint32_t count) const;

    const Device& device_;
    Owned<VkQueryPool> pool_;
    Report report_;
};

} // namespace phasor::host
