// Times the effect against the copy pass, in one run.
#pragma once

#include "apps/host/pipelines.h"
#include "apps/host/processor.h"

namespace phasor::host {

/// To an RGBA32F image of the same size.
ComputePass copying(const Device& device, const Texture& from, const Texture& to);

double median(std::vector<double> values);

/// Medians over the runs, after one to warm up.
struct Timing {
    double effect_ms = 0;
    /// One full-frame pass that fetches an RGBA32F image and stores it to another, in 8x8 groups.
    double copy_ms = 0;
    std::vector<PassTime> passes;

    double copies() const { return effect_ms / copy_ms; }
};

/// Alternates `work`, which returns its passes, with the copy pass on the processor's images.
Timing time_against_copy(const Device& device, const Processor& processor, int runs,
                         const std::function<std::vector<PassTime>()>& work);

template <typename Settings>
Timing time_effect(const Device& device, Processor& processor, int runs, const Settings& settings) {
    return time_against_copy(device, processor, runs, [&] {
        processor.run(settings);
        return processor.timer().read();
    });
}

/// For one frame of depth of field, counted by the shaders themselves.
struct Traffic {
    double fetches = 0;
    double stores = 0;
    /// As if nothing were cached, with the caller's images at 8 bytes a pixel.
    double bytes_requested = 0;
    /// As if each byte stored were read back from memory once, and the caller's colour and depth twice.
    double bytes_moved = 0;
};

Traffic count_traffic(const Device& device, const io::Shot& shot, const phasor_dof& dof);

} // namespace phasor::host
