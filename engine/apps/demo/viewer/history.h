// Undo and redo, of the lens and the kernel.
#pragma once

#include "apps/demo/render/state.h"
#include "design/designer.h"

#include <deque>

namespace phasor::demo {

/// What the user has asked of the designer. While that is at work, its kernel changes by itself.
struct KernelWork {
    design::Brief brief;
    /// Once the designer has finished.
    std::optional<kernel::Kernel> result;

    bool is_same_as(const KernelWork& other) const {
        return brief == other.brief && (!result || !other.result || result == other.result);
    }
};

struct Work {
    Setup setup;
    KernelWork kernel;
};

class History {
public:
    /// Makes a step of the work, if the user has changed it. What could be redone is then forgotten.
    void note(const Work& work);
    /// Takes the work as the present step, for a change that is not the user's.
    void amend(const Work& work);

    bool can_undo() const { return present_ > 0; }
    bool can_redo() const { return present_ + 1 < steps_.size(); }
    /// Each of these needs a step: the present one, or one to go to.
    const Work& present() const { return steps_.at(present_); }
    const Work& undo() { return steps_.at(--present_); }
    const Work& redo() { return steps_.at(++present_); }

private:
    std::deque<Work> steps_;
    size_t present_ = 0;
};

} // namespace phasor::demo
