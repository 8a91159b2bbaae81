#include "core/kernel/symmetric.h"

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

// By Gram-Schmidt, twice over since the vectors may be nearly dependent.
Matrix orthonormalise(const Matrix& vectors) {
    Matrix basis;
    for (Vector vector : vectors) {
        const double before = std::sqrt(dot(vector, vector));
        for (int pass = 0; pass < 2; ++pass)
            for (const Vector& axis : basis)
                add_scaled(vector, -dot(vector, axis), axis);
        const double length = std::sqrt(dot(vector, vector));
        if (length > 1e-12 * before)
            add_scaled(basis.emplace_back(vector.size()), 1 / length, vector);
    }
    return basis;
}

// By elimination, which needs no pivoting for such a matrix.
Vector solve_semidefinite(Matrix matrix, Vector right) {
    const size_t size = right.size();
    double trace = 0;
    for (size_t i = 0; i < size; ++i)
        trace += matrix[i][i];
    for (size_t i = 0; i < size; ++i)
        matrix[i][i] += 1e-13 * trace + 1e-300;
    for (size_t i = 0; i < size; ++i)
        for (size_t row = 0; row < size; ++row)
            if (const double factor = matrix[row][i] / matrix[i][i]; row != i) {
                add_scaled(matrix[row], -factor, matrix[i]);
                right[row] -= factor * right[i];
            }
    for (size_t i = 0; i < size; ++i)
        right[i] /= matrix[i][i];
    return right;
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
