// Linear algebra on small matrices. Written here so that building the library needs no other package.
#pragma once

#include <vector>

namespace phasor::kernel {

using Vector = std::vector<double>;
using Matrix = std::vector<Vector>;

struct EigenPair {
    double value;
    Vector vector;
};

double dot(const Vector& a, const Vector& b);
/// to += scale * from
void add_scaled(Vector& to, double scale, const Vector& from);
/// An orthonormal basis of what `vectors` span.
Matrix orthonormalise(const Matrix& vectors);
/// Solves normal equations. Directions that they leave open get next to nothing.
Vector solve_semidefinite(Matrix matrix, Vector right);
/// Orthonormal eigenvectors by Jacobi's rotations, the largest magnitude of eigenvalue first.
std::vector<EigenPair> decompose_symmetric(Matrix matrix);

} // namespace phasor::kernel
