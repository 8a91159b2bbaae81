#include "core/kernel/aberration.h"

#include "core/kernel/low_rank.h"

#include <cmath>

namespace phasor::kernel {
namespace {

/// What each of a kernel's weights multiplies, at one r.
Vector terms_at(const Kernel& kernel, double r) {
    Vector terms;
    for (const Component& component : kernel.components) {
        const std::complex phasor = std::exp(std::complex(-component.envelope, component.frequency) * (r * r));
        terms.insert(terms.end(), {phasor.real(), phasor.imag()});
    }
    return terms;
}

} // namespace

// A kernel is linear in its weights, so the change is a least-squares fit to the kernel times the rimness. Samples then
// count for more where they err more, as in Lawson's algorithm, which evens out the ripple. The fall of the rim is left
// nearly free, as it is for the designer.
BiasedKernel::BiasedKernel(const Kernel& kernel) : plain_(kernel) {
    constexpr int samples = 192, rounds = 6;
    constexpr double widest = 3, weight_on_rim = 0.01;
    const Shape shape = measure_shape(kernel);
    Matrix terms;
    Vector wanted, cares;
    for (int i = 0; i < samples; ++i) {
        const double r = widest * shape.support * (i + 0.5) / samples;
        terms.push_back(terms_at(kernel, r));
        wanted.push_back(r < shape.support ? kernel(r) * rimness(std::pow(r / shape.half_radius, 2)) : 0);
        cares.push_back(std::abs(r - shape.half_radius) < shape.support - shape.half_radius ? weight_on_rim : 1);
    }
    const size_t count = terms[0].size();
    Vector weights = cares;
    for (int round = 0; round < rounds; ++round) {
        Matrix normal(count, Vector(count));
        Vector right(count);
        for (size_t i = 0; i < terms.size(); ++i) {
            add_scaled(right, weights[i] * wanted[i], terms[i]);
            for (size_t j = 0; j < count; ++j)
                add_scaled(normal[j], weights[i] * terms[i][j], terms[i]);
        }
        changes_ = solve_semidefinite(std::move(normal), right);
        for (size_t i = 0; i < terms.size(); ++i)
            weights[i] *= std::sqrt(cares[i]) * std::abs(dot(changes_, terms[i]) - wanted[i]) / shape.level + 1e-6;
    }
}

Kernel BiasedKernel::with(double bias) const {
    Kernel biased = plain_;
    for (size_t i = 0; i < biased.components.size(); ++i) {
        biased.components[i].cos_weight += bias * changes_[2 * i];
        biased.components[i].sin_weight += bias * changes_[2 * i + 1];
    }
    return biased;
}

std::vector<Channel> biased_channels(const std::vector<Channel>& plain, std::array<double, 2> radii, double bias) {
    const auto square = [](size_t index, size_t count, double radius) {
        return std::pow((double(index) - double(count - 1) / 2) / radius, 2);
    };
    const size_t width = plain[0].horizontal.size(), height = plain[0].vertical.size();
    Matrix taps(height, Vector(width));
    for (size_t y = 0; y < height; ++y)
        for (size_t x = 0; x < width; ++x) {
            for (const Channel& channel : plain)
                taps[y][x] += (channel.horizontal[x] * channel.vertical[y]).real();
            taps[y][x] *= 1 + bias * rimness(square(x, width, radii[0]) + square(y, height, radii[1]));
        }
    return refit_channels(taps, 2 * plain.size());
}

} // namespace phasor::kernel
