#include "files/colour/decoding.h"

namespace phasor::io {

void linearise(Image& image, bool straight) {
    const bool curved = image.is_integer() || (image.space.is_stated() && !image.space.is_linear());
    for (size_t i = 0; i < image.values.size() && (curved || straight); i += 4) {
        const float alpha = image.values[i + 3];
        for (size_t c = 0; c < 3; ++c) {
            const float value = straight || alpha == 0 ? image.values[i + c] : image.values[i + c] / alpha;
            image.values[i + c] = (curved ? image.space.decode(c, value) : value) * alpha;
        }
    }
}

void convert_primaries(Image& image, const ColourSpace& to) {
    if (to.has_primaries())
        image.space.convert(image.values, to.primaries());
    image.space = to;
}

} // namespace phasor::io
