#include "apps/demo/viewer/history.h"

namespace phasor::demo {
namespace {

constexpr size_t most_steps = 1000;

bool is_same(const Work& a, const Work& b) {
    const io::Settings &first = a.setup.settings, &second = b.setup.settings;
    return a.setup.key_without_kernel() == b.setup.key_without_kernel() && first.tone_map == second.tone_map &&
           first.sheet_path == second.sheet_path && first.kernel.has_value() == second.kernel.has_value() &&
           a.kernel.is_same_as(b.kernel);
}

} // namespace

void History::note(const Work& work) {
    if (steps_.empty() || is_same(work, present()))
        return amend(work);
    steps_.resize(present_ + 1);
    steps_.push_back(work);
    if (steps_.size() > most_steps)
        steps_.pop_front();
    present_ = steps_.size() - 1;
}

void History::amend(const Work& work) {
    steps_.resize(std::max(steps_.size(), present_ + 1));
    steps_[present_] = work;
}

} // namespace phasor::demo
