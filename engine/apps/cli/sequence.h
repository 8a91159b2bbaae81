// Numbered frames: their names, and telling the user of those that fail.
#pragma once

#include "base/files.h"

#include <set>

namespace phasor::cli {

/// Replaces the last run of '#' in the file's own name with the frame's number, padded to its length.
io::Path numbered(io::Path pattern, int frame);

/// Names a frame that fails, unless its cause differs from an earlier one only in its numbers.
class Failures {
public:
    void attempt(int frame, const std::function<void()>& step);
    /// Throws if any frame failed, with a list of them.
    void report(int frame_count) const;

private:
    std::set<int> frames_;
    std::set<std::string> causes_;
};

} // namespace phasor::cli
