#include "kernel/symmetric.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasor::kernel {

double dot(const Vector& a, const Vector& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_scaled(Vector& to, double scale, const Vector& from) {
    for (size_t i = 0; i < to.size(); ++i)
        to[i] += scale * from[i];
}

std::vector<EigenPair> decompose_symmetric(Matrix matrix) {
    const size_t size = matrix.size();
    std::vector<EigenPair> pairs(size, {0, Vector(size)});
    double norm = 0;
    for (size_t i = 0; i < size; ++i) {
        pairs[i].vector[i] = 1;
        norm += dot(matrix[i], matrix[i]);
    }
    const double negligible = 1e-16 * std::sqrt(norm);

    bool rotated = true;
    for (int sweep = 0; rotated && sweep < 50; ++sweep) {
        rotated = false;
        for (size_t p = 0; p < size; ++p)
            for (size_t q = p + 1; q < size; ++q) {
                if (std::abs(matrix[p][q]) <= negligible)
                    continue;
                rotated = true;
                const double angle = std::atan(2 * matrix[p][q] / (matrix[q][q] - matrix[p][p])) / 2;
                const auto rotate = [c = std::cos(angle), s = std::sin(angle)](double& a, double& b) {
                    const double first = c * a - s * b;
                    b = s * a + c * b;
                    a = first;
                };
                for (size_t k = 0; k < size; ++k)
                    rotate(matrix[k][p], matrix[k][q]);
                for (size_t k = 0; k < size; ++k) {
                    rotate(matrix[p][k], matrix[q][k]);
                    rotate(pairs[p].vector[k], pairs[q].vector[k]);
                }
            }
    }
    for (size_t i = 0; i < size; ++i)
        pairs[i].value = matrix[i][i];
    std::sort(pairs.begin(), pairs.end(),
              [](const EigenPair& a, const EigenPair& b) { return std::abs(a.value) > std::abs(b.value); });
    return pairs;
}

} // namespace phasor::kernel
