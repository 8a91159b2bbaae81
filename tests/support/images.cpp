#include "support/images.h"

#include <numeric>

namespace phasor::test {

io::Plane mottle(int side, float grain, uint32_t seed) {
    std::mt19937 generator(seed);
    io::Plane values = plane(side, side, [&](int, int) { return float(generator() % 2001) / 1000 - 1; });
    const int reach = int(4 * grain);
    for (int axis = 0; axis < 2; ++axis)
        values = plane(side, side, [&](int x, int y) {
            float sum = 0;
            for (int i = -reach; i <= reach; ++i)
                sum += *values.at((y + i + side) % side, x) * std::exp(-float(i * i) / (2 * grain * grain));
            return sum;
        });
    const double squares = std::inner_product(values.values.begin(), values.values.end(), values.values.begin(), 0.0);
    for (float& value : values.values)
        value /= float(std::sqrt(squares) / side);
    return values;
}

} // namespace phasor::test
