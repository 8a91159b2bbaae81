// The live designer: a kernel for every component count, found on a worker thread, with its ripple and its time.
#pragma once

#include "design/designer.h"
#include "io/settings.h"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace phasor::demo {

class Workshop {
public:
    struct Entry {
        /// No components until something has been found.
        kernel::Kernel kernel;
        design::Figures figures;
        /// From 0 to 1.
        double progress = 0;
    };
    using Entries = std::array<Entry, kernel::max_components>;

    /// Takes a kernel as it is, and its brief for the other counts.
    void adopt(const io::KernelFile& file, double negative_weight);
    void adopt(kernel::Family family, int components);
    /// Returns at once. The count that the brief names is designed first.
    void request(const design::Brief& brief);

    const design::Brief& brief() const { return brief_; }
    Entries entries() const;

private:
    void fill_from(kernel::Family family);
    void work(const std::stop_token& stop);
    void restart(const design::Brief& brief);

    mutable std::mutex lock_;
    std::condition_variable_any changed_;
    design::Brief brief_;
    Entries entries_;
    /// Stops the design under way; its results are then dropped.
    std::stop_source current_;
    std::jthread worker_{[this](const std::stop_token& stop) { work(stop); }};
};

} // namespace phasor::demo
