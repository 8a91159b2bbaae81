#include "apps/demo/instruments/workshop.h"

#include <chrono>

namespace phasor::demo {
namespace {

Workshop::Entry entry_for(const kernel::Kernel& kernel, const design::Profile& profile, double progress) {
    return {kernel, design::measure(kernel, profile), progress};
}

} // namespace

Workshop::~Workshop() {
    {
        const std::lock_guard guard(lock_);
        closing_ = true;
        restart(brief_);
    }
    worker_.join();
}

void Workshop::restart(const design::Brief& brief) {
    outdated_ = true;
    brief_ = brief;
    changed_.notify_one();
}

void Workshop::fill_from(kernel::Family family) {
    family_ = family;
    for (size_t i = 0; i < entries_.size(); ++i) {
        const auto found = kernel::builtin(family, i + 1);
        entries_[i] = found ? entry_for(*found, {}, 1) : Entry();
    }
}

void Workshop::adopt(kernel::Family family, int components) {
    const std::lock_guard guard(lock_);
    fill_from(family);
    restart({.components = components,
             .transition = entries_[0].kernel.transition,
             .negative_weight = family == kernel::Family::non_negative ? 1000.0 : 1.0});
}

void Workshop::adopt(const io::KernelFile& file, double negative_weight) {
    const size_t count = file.kernel.components.size();
    for (size_t family = 0; family < settings::family_names.size(); ++family)
        if (kernel::builtin(kernel::Family(family), count) == file.kernel)
            return adopt(kernel::Family(family), int(count));
    const std::lock_guard guard(lock_);
    entries_ = {};
    family_.reset();
    entries_[count - 1] = entry_for(file.kernel, file.profile, 1);
    restart({file.profile, int(count), std::clamp(file.kernel.transition, 0.05, 1.0), negative_weight});
}

void Workshop::request(const design::Brief& brief) {
    const std::lock_guard guard(lock_);
    design::Brief same_count = brief;
    same_count.components = brief_.components;
    if (same_count != brief_) {
        entries_ = {};
        family_.reset();
    }
    restart(brief);
}

Workshop::Entries Workshop::entries() const {
    const std::lock_guard guard(lock_);
    return entries_;
}

void Workshop::design_entry(const design::Brief& brief) {
    const auto publish = [&](const kernel::Kernel& kernel, double progress) {
        Entry entry = kernel::find_fault(kernel).empty() ? entry_for(kernel, brief.profile, progress)
                                                         : Entry{.progress = progress};
        const std::lock_guard guard(lock_);
        if (!outdated_)
            entries_[size_t(brief.components) - 1] = std::move(entry);
    };
    std::chrono::steady_clock::time_point next;
    const auto report = [&](const design::Progress& progress) {
        if (std::chrono::steady_clock::now() < next)
            return;
        publish(progress.kernel, std::min(progress.fraction, 0.99));
        next = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
    };
    publish(design::design_minimax(brief, report, outdated_), 1);
}

void Workshop::work() {
    const auto unfinished = [](const Entry& entry) { return entry.progress < 1; };
    std::unique_lock guard(lock_);
    // Until a brief arrives the entries are empty, and the default brief is as good as any to work on.
    while (true) {
        changed_.wait(guard, [&] { return closing_ || std::ranges::any_of(entries_, unfinished); });
        if (closing_)
            return;
        design::Brief brief = brief_;
        if (!unfinished(entries_[size_t(brief.components) - 1]))
            brief.components = int(std::ranges::find_if(entries_, unfinished) - entries_.begin()) + 1;
        outdated_ = false;
        guard.unlock();
        design_entry(brief);
        guard.lock();
    }
}

} // namespace phasor::demo
