#include "apps/demo/instruments/costs.h"

#include "apps/host/measure.h"

namespace phasor::demo {

void Costs::follow(const std::string& key, const Workshop::Entries& entries) {
    std::vector<kernel::Kernel> kernels;
    const bool designed =
        std::ranges::all_of(entries, [](const Workshop::Entry& entry) { return entry.progress == 1; });
    for (const Workshop::Entry& entry : entries)
        if (designed && !entry.kernel.components.empty())
            kernels.push_back(entry.kernel);
    if (key != key_ || kernels != kernels_)
        drop();
    key_ = key;
    kernels_ = std::move(kernels);
}

void Costs::drop() {
    times_.clear();
}

const kernel::Kernel* Costs::next() const {
    if (kernels_.empty() || rounds() == wanted_rounds)
        return nullptr;
    return &kernels_[times_.empty() ? 0 : (times_.size() - 1) % kernels_.size()];
}

void Costs::add(double ms) {
    if (next())
        times_.push_back(ms);
}

size_t Costs::rounds() const {
    return times_.empty() ? 0 : (times_.size() - 1) / kernels_.size();
}

std::optional<double> Costs::median_ms(size_t components) const {
    std::vector<double> own;
    for (size_t run = 0; run + 1 < times_.size(); ++run)
        if (kernels_[run % kernels_.size()].components.size() == components)
            own.push_back(times_[run + 1]);
    return own.empty() ? std::nullopt : std::optional(host::median(own));
}

double Costs::scatter() const {
    double sum = 0;
    for (size_t run = 0; run + 1 < times_.size(); ++run)
        sum += std::abs(times_[run + 1] / median_ms(kernels_[run % kernels_.size()].components.size()).value_or(1) - 1);
    return times_.size() > 1 ? sum / double(times_.size() - 1) : 0;
}

} // namespace phasor::demo
