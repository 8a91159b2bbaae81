#include "apps/cli/sequence.h"

#include <iostream>

namespace phasor::cli {

io::Path numbered(io::Path pattern, int frame) {
    std::string name = pattern.filename().string();
    const size_t last = name.rfind('#');
    if (last == std::string::npos)
        return pattern;
    const size_t first = name.find_last_not_of('#', last) + 1;
    std::string digits = std::to_string(frame);
    digits.insert(0, std::max(last + 1 - first, digits.size()) - digits.size(), '0');
    return pattern.replace_filename(name.replace(first, last + 1 - first, digits));
}

void Failures::attempt(int frame, const std::function<void()>& step) {
    try {
        step();
    } catch (const std::runtime_error& error) {
        std::string cause = error.what();
        std::erase_if(cause, [](char letter) { return letter >= '0' && letter <= '9'; });
        if (causes_.insert(cause).second)
            std::cerr << "frame " << frame << " failed: " << error.what() << '\n';
        frames_.insert(frame);
    }
}

void Failures::report(int frame_count) const {
    std::string list;
    for (const int frame : frames_)
        if (!frames_.contains(frame - 1))
            list.append(list.empty() ? "" : ", ").append(std::to_string(frame));
        else if (!frames_.contains(frame + 1))
            list.append("-").append(std::to_string(frame));
    if (!frames_.empty())
        throw std::runtime_error(std::to_string(frames_.size()) + " of " + std::to_string(frame_count) +
                                 " frames failed: " + list);
}

} // namespace phasor::cli
