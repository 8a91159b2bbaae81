// What each component count costs: medians of runs that take turns, so that all meet the same machine.
#pragma once

#include "apps/demo/instruments/workshop.h"

namespace phasor::demo {

class Costs {
public:
    static constexpr size_t wanted_rounds = 5;

    /// Drops every time if the key or any kernel has changed. Nothing is timed while the designer is at work.
    void follow(const std::string& key, const Workshop::Entries& entries);
    void drop();

    /// The kernel to time next, or null; and its time.
    const kernel::Kernel* next() const;
    void add(double ms);

    /// Complete rounds so far.
    size_t rounds() const;
    std::optional<double> median_ms(size_t components) const;
    /// How far a run typically lies from its median, as a share of that. Smaller differences mean nothing.
    double scatter() const;

private:
    std::string key_;
    std::vector<kernel::Kernel> kernels_;
    /// In the order of running. The first run only warms the driver up.
    std::vector<double> times_;
};

} // namespace phasor::demo
