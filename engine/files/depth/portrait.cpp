#include "files/depth/portrait.h"

#include "files/formats/heif_file.h"
#include "files/formats/image_file.h"
#include "files/metadata/inner_depth.h"
#include "files/metadata/jpeg_segments.h"

namespace phasor::io {
namespace {

Portrait decode(const InnerDepth& inner) {
    Portrait portrait;
    try {
        const Raster<4> map = decode_samples(inner.map);
        portrait.distances = Plane(map.width, map.height);
        portrait.distances.inherit(map);
        for (size_t i = 0; i < portrait.distances.values.size(); ++i)
            portrait.distances.values[i] = map.values[4 * i];
        if (!inner.original.empty())
            portrait.original = decode_samples(inner.original);
    } catch (const std::runtime_error& error) {
        throw std::runtime_error(std::string("has a picture inside that ") + error.what());
    }
    for (float& value : portrait.distances.values) {
        const double stored = std::lerp(inner.at_zero, inner.at_one, double(value));
        value = float(inner.inverse ? 1 / std::max(stored, 1e-30) : stored);
    }
    portrait.distances.samples = Plane::Samples::float32;
    return portrait;
}

} // namespace

std::optional<Portrait> read_portrait(const Path& path) {
    const std::string signature = read_signature(path);
    return blaming(path, [&]() -> std::optional<Portrait> {
        if (is_heif(signature)) {
            const std::string bytes = read_bytes(path);
            if (std::optional<Plane> distances = HeifFile(bytes).distances())
                return Portrait{std::move(*distances), true};
        } else if (is_jpeg(signature)) {
            if (const std::optional<InnerDepth> inner = find_inner_depth(read_bytes(path)))
                return decode(*inner);
        }
        return std::nullopt;
    });
}

} // namespace phasor::io
