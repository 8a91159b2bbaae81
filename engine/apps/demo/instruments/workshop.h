// The live designer: a kernel for every component count, found on a worker thread, with its ripple.
#pragma once

#include "apps/settings/settings.h"
#include "design/designer.h"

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

    Workshop() = default;
    Workshop(const Workshop&) = delete;
    Workshop& operator=(const Workshop&) = delete;
    ~Workshop();

    /// Takes a kernel as it is, and its brief for the other counts.
    void adopt(const io::KernelFile& file, double negative_weight);
    void adopt(kernel::Family family, int components);
    /// Returns at once. The count that the brief names is designed first.
    void request(const design::Brief& brief);

    const design::Brief& brief() const { return brief_; }
    Entries entries() const;
    /// Of the built-in discs that the entries hold, unless they have been designed.
    std::optional<kernel::Family> family() const { return family_; }

private:
    void fill_from(kernel::Family family);
    void work();
    void design_entry(const design::Brief& brief);
    void restart(const design::Brief& brief);

    mutable std::mutex lock_;
    std::condition_variable changed_;
    design::Brief brief_;
    Entries entries_;
    std::optional<kernel::Family> family_;
    bool closing_ = false;
    /// Stops the design under way; its results are then dropped.
    std::atomic<bool> outdated_ = false;
    std::thread worker_{[this] { work(); }};
};

} // namespace phasor::demo
