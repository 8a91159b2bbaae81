#include "core/kernel/cut_profile.h"

#include "core/kernel/aberration.h"

#include <algorithm>
#include <cmath>

namespace phasor::kernel {
namespace {

constexpr size_t steps = 1024;

} // namespace

CutProfile::CutProfile(const Kernel& kernel) : shape_(measure_shape(kernel)) {
    const double step = support() * support() / steps;
    for (size_t i = 0; i < steps; ++i) {
        const double square = (double(i) + 0.5) * step;
        values_.push_back(std::max(kernel(std::sqrt(square) * shape_.half_radius) / shape_.level, 0.0));
        area_ += values_.back() * step;
        mean_rimness_ += values_.back() * step * rimness(square);
        variance_ += values_.back() * step * square / 2;
    }
    mean_rimness_ /= area_;
    variance_ /= area_;
}

double CutProfile::at_square(double square) const {
    const double place = square / (support() * support()) * steps;
    return place < steps ? values_[size_t(place)] : 0;
}

} // namespace phasor::kernel
