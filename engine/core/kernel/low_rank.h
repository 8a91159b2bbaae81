// A small 2-D kernel as a few complex channels.
#pragma once

#include "core/kernel/channels.h"
#include "core/kernel/symmetric.h"

namespace phasor::kernel {

Matrix transposed(const Matrix& matrix);

/// The strongest of a kernel's horizontal terms, by singular values: for each column, a row with its share in each.
Matrix strongest_terms(const Matrix& taps, size_t count);

/// Fits channels to taps that are zero or more, [y][x], starting from the horizontal terms `across`; two terms make a
/// channel. An error counts by its ratio to the tap, so what should be dark stays dark. The result sums to 1.
std::vector<Channel> fit_channels(const Matrix& taps, Matrix across);
/// The same, and much sooner, for taps that `rank` terms nearly hold.
std::vector<Channel> refit_channels(const Matrix& taps, size_t rank);

} // namespace phasor::kernel
