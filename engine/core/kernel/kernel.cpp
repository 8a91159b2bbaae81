#include "core/kernel/kernel.h"

#include <algorithm>
#include <cmath>

namespace phasor::kernel {
namespace {

constexpr double sample_step = 1.0 / 256;

/// An upper bound of the kernel's magnitude at r and beyond.
double bound(const Kernel& kernel, double r) {
    double sum = 0;
    for (const Component& c : kernel.components)
        sum += std::hypot(c.cos_weight, c.sin_weight) * std::exp(-c.envelope * r * r);
    return sum;
}

/// The kernel at every `sample_step`, for as long as it matters, and then a zero.
std::vector<double> sample(const Kernel& kernel) {
    const double negligible = bound(kernel, 0) * 1e-13;
    std::vector<double> values;
    for (int i = 0; i * sample_step <= domain && (i % 32 != 0 || bound(kernel, i * sample_step) > negligible); ++i)
        values.push_back(kernel(i * sample_step));
    values.push_back(0);
    return values;
}

} // namespace

double Kernel::operator()(double r) const {
    const double square = r * r;
    double sum = 0;
    for (const Component& c : components)
        sum += std::exp(-c.envelope * square) *
               (c.cos_weight * std::cos(c.frequency * square) + c.sin_weight * std::sin(c.frequency * square));
    return sum;
}

std::string find_fault(const Kernel& kernel) {
    if (kernel.components.empty() || kernel.components.size() > max_components)
        return "components: there must be 1 to 8, not " + std::to_string(kernel.components.size());
    if (!(kernel.transition > 0 && kernel.transition <= 4))
        return "transition: must be above 0 and at most 4";
    // Over the plane, a component integrates to pi (A a + B b) / (a² + b²).
    double sum = 0;
    double magnitude = 0;
    for (size_t i = 0; i < kernel.components.size(); ++i) {
        const Component& c = kernel.components[i];
        const std::string name = "components[" + std::to_string(i) + "].";
        if (!(c.envelope > 0))
            return name + "envelope: must be above 0, or the kernel diverges";
        if (!(c.envelope <= 1000))
            return name + "envelope: must be at most 1000";
        if (!(std::abs(c.frequency) <= 1000))
            return name + "frequency: must be between -1000 and 1000";
        if (!(std::abs(c.cos_weight) <= 1e9))
            return name + "cos: must be between -1e9 and 1e9";
        if (!(std::abs(c.sin_weight) <= 1e9))
            return name + "sin: must be between -1e9 and 1e9";
        const double square = c.envelope * c.envelope + c.frequency * c.frequency;
        sum += (c.cos_weight * c.envelope + c.sin_weight * c.frequency) / square;
        magnitude += std::hypot(c.cos_weight, c.sin_weight) / std::sqrt(square);
    }
    const std::vector<double> values = sample(kernel);
    double sum_in_domain = 0;
    for (size_t i = 0; i < values.size(); ++i)
        sum_in_domain += 2 * values[i] * double(i) * sample_step * sample_step;
    if (!(std::min(sum, sum_in_domain) > 1e-7 * magnitude))
        return "components: the cos and sin weights make a kernel whose sum is zero or less, so it cannot be "
               "normalised";
    return {};
}

Shape measure_shape(const Kernel& kernel) {
    const std::vector<double> values = sample(kernel);
    const auto [lowest, peak] = std::minmax_element(values.begin(), values.end());
    Shape shape;
    shape.level = *peak >= 0.75 && *peak <= 1.4 ? 1 : *peak;
    shape.most_negative = *lowest / shape.level;

    size_t i = values.size() - 1;
    while (i > 0 && values[i] < shape.level / 2)
        --i;
    double inside = double(i) * sample_step;
    double outside = inside + sample_step;
    for (int halving = 0; halving < 40; ++halving) {
        shape.half_radius = (inside + outside) / 2;
        (kernel(shape.half_radius) >= shape.level / 2 ? inside : outside) = shape.half_radius;
    }

    for (size_t k = 1; k < values.size(); ++k)
        shape.steepness = std::max(shape.steepness,
                                   std::abs(values[k] - values[k - 1]) / sample_step * shape.half_radius / shape.level);

    constexpr double faint = 1e-3;
    while (i + 1 < values.size() && values[i] > faint * shape.level && values[i + 1] < values[i])
        ++i;
    shape.support = std::max(double(i) * sample_step, shape.half_radius);
    for (; i < values.size(); ++i)
        shape.tail = std::max(shape.tail, std::abs(values[i]) / shape.level);
    return shape;
}

double reach(const Kernel& kernel, double tolerance) {
    const std::vector<double> values = sample(kernel);
    size_t end = values.size() - 1;
    while (end > 1 && std::abs(values[end - 1]) < tolerance)
        --end;
    return std::min(double(end) * sample_step, domain);
}

} // namespace phasor::kernel
