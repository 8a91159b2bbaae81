#include "core/kernel/channels.h"

#include "core/kernel/symmetric.h"

#include <algorithm>
#include <cmath>

namespace phasor::kernel {
namespace {

using Complex = std::complex<double>;
using Taps = Channel::Taps;

/// Exact modes end the taps where the kernel stays under this share of its level, which a float cannot hold beside it.
constexpr double vanishing = 1e-7;

Complex mirrored_sum(const Taps& taps) {
    Complex sum = -taps[0];
    for (const Complex tap : taps)
        sum += 2.0 * tap;
    return sum;
}

void normalise(std::vector<Channel>& channels) {
    double total = 0;
    for (const Channel& channel : channels)
        total += (mirrored_sum(channel.horizontal) * mirrored_sum(channel.vertical)).real();
    for (Channel& channel : channels)
        for (Complex& tap : channel.vertical)
            tap /= total;
}

std::vector<Channel> sample_components(const Kernel& kernel, const Kernel& weighted, double across, double down,
                                       double tolerance, int reduction) {
    const Shape shape = measure_shape(kernel);
    const auto pixel_for = [&](double radius) { return shape.half_radius / std::max(radius, 1e-3); };
    const double finest = pixel_for(std::max(across, down)) * reduction;
    const size_t count = size_t(std::round(reach(kernel, tolerance * shape.level) / finest)) + 1;
    const auto sample = [&](const Component& component, double radius) {
        const double pixel = pixel_for(radius);
        Taps taps;
        for (size_t i = 0; i < count; ++i)
            taps.push_back(integrate_phasor(component, (double(i) * reduction - 0.5) * pixel,
                                            (double(i) * reduction + 0.5) * pixel));
        return taps;
    };

    std::vector<Channel> channels;
    for (const Component& component : weighted.components) {
        Channel& channel = channels.emplace_back(Channel{sample(component, across)});
        channel.vertical = down == across ? channel.horizontal : sample(component, down);
        for (Complex& tap : channel.vertical) // A Re z + B Im z = Re((A - iB) z)
            tap *= Complex(component.cos_weight, -component.sin_weight);
    }
    normalise(channels);
    return channels;
}

/// Less the second difference, which lowers their variance and keeps their sum. The last tap has no neighbour beyond
/// it: the components cancel one another there, so none may be cut short of the rest.
Taps sharpened(const Taps& taps, double variance) {
    Taps sharp = taps;
    for (size_t i = 0; i < taps.size() && taps.size() > 1; ++i)
        sharp[i] -= variance / 2 * (taps[i == 0 ? 1 : i - 1] + taps[std::min(i + 1, taps.size() - 1)] - 2.0 * taps[i]);
    return sharp;
}

/// The real or imaginary parts of `taps`, scaled so that dot products count both mirrored halves.
Vector unfold(const Taps& taps, bool imaginary) {
    Vector values;
    for (const Complex tap : taps)
        values.push_back((imaginary ? tap.imag() : tap.real()) * (values.empty() ? 1 : std::sqrt(2.0)));
    return values;
}

} // namespace

// By three-point Gauss-Legendre on short pieces.
Complex integrate_phasor(const Component& component, double from, double to) {
    const Complex exponent(-component.envelope, component.frequency);
    const double end = std::min(domain, std::sqrt(40 / component.envelope));
    from = std::max(from, -end);
    to = std::min(to, end);
    if (from >= to)
        return 0;
    const double rate = 2 * std::abs(exponent) * to + std::sqrt(std::abs(exponent));
    const int pieces = 1 + int(2 * rate * (to - from));
    const double half = (to - from) / pieces / 2;
    const double node = half * std::sqrt(0.6);
    const auto phasor = [&](double x) { return std::exp(exponent * (x * x)); };
    Complex sum = 0;
    for (int piece = 0; piece < pieces; ++piece) {
        const double x = from + (2 * piece + 1) * half;
        sum += 5.0 * (phasor(x - node) + phasor(x + node)) + 8.0 * phasor(x);
    }
    return sum * (half / 9);
}

double whole_reach(const Kernel& kernel, double faintest) {
    const Shape shape = measure_shape(kernel);
    return reach(kernel, std::max(faintest, vanishing) * shape.level) / shape.half_radius;
}

std::vector<Channel> component_channels(const Kernel& kernel, double across, double down, double faintest,
                                        double sharpening) {
    return component_channels(kernel, kernel, across, down, faintest, sharpening);
}

std::vector<Channel> component_channels(const Kernel& plain, const Kernel& weighted, double across, double down,
                                        double faintest, double sharpening) {
    std::vector<Channel> channels = sample_components(plain, weighted, across, down, std::max(faintest, vanishing), 1);
    if (sharpening > 0)
        for (Channel& channel : channels)
            channel = {sharpened(channel.horizontal, sharpening), sharpened(channel.vertical, sharpening)};
    return channels;
}

Channel guide_channel(double across, double down) {
    const size_t count = size_t(std::ceil(std::max(across, down))) + 1;
    // The chords of a disc. Its radius is a texel more, so that even the smallest guide sees the neighbours.
    const auto chords = [count](double radius) {
        Taps taps;
        for (size_t i = 0; i < count; ++i)
            taps.emplace_back(std::sqrt(std::max(std::pow(radius + 1, 2) - double(i * i), 0.0)));
        return taps;
    };
    std::vector<Channel> channels{{chords(across), chords(down)}};
    normalise(channels);
    return channels[0];
}

std::vector<Channel> eigen_channels(const Kernel& kernel, double radius, double faintest, int reduction) {
    // Relative to the largest term. Resampling errs by more than the first.
    const double weakest = reduction > 1 ? 1e-3 : 1e-5;
    // The 2-D kernel is sum(across[k] down[k]^T): symmetric, and of rank at most 2N.
    Matrix across;
    Matrix down;
    for (const Channel& channel : sample_components(kernel, kernel, radius, radius, faintest, reduction))
        for (const bool imaginary : {false, true}) {
            across.push_back(unfold(channel.horizontal, imaginary));
            add_scaled(down.emplace_back(across[0].size()), imaginary ? -1 : 1, unfold(channel.vertical, imaginary));
        }
    const Matrix basis = orthonormalise(across);
    Matrix small(basis.size(), Vector(basis.size()));
    for (size_t k = 0; k < across.size(); ++k) {
        Vector row;
        for (const Vector& axis : basis)
            row.push_back(dot(down[k], axis));
        for (size_t i = 0; i < basis.size(); ++i)
            add_scaled(small[i], dot(across[k], basis[i]), row);
    }

    // Two real terms make a channel: Re((u + iv)(a u - i b v)) = a u u + b v v.
    const size_t count = across[0].size();
    const std::vector<EigenPair> terms = decompose_symmetric(small);
    std::vector<Channel> channels;
    for (size_t k = 0; k < terms.size() && std::abs(terms[k].value) > weakest * std::abs(terms[0].value); ++k) {
        if (k % 2 == 0)
            channels.push_back({Taps(count), Taps(count)});
        Vector term(count);
        for (size_t i = 0; i < basis.size(); ++i)
            add_scaled(term, terms[k].vector[i], basis[i]);
        for (size_t i = 0; i < count; ++i) {
            const Complex tap = (k % 2 == 0 ? Complex(1, 0) : Complex(0, 1)) * term[i] / (i == 0 ? 1 : std::sqrt(2.0));
            channels.back().horizontal[i] += tap;
            channels.back().vertical[i] += std::conj(tap) * terms[k].value;
        }
    }
    normalise(channels);
    return channels;
}

} // namespace phasor::kernel
