#include "core/settings/optics.h"

#include "core/settings/checks.h"
#include "core/settings/table.h"

#include <algorithm>
#include <cmath>

namespace phasor::settings {

void set_projection(phasor_dof& dof, const float* projection, float clear_depth) {
    require(projection, "projection is null");
    require(std::all_of(projection, projection + 16, [](float v) { return std::isfinite(v); }),
            "projection is not finite");
    require(clear_depth == 0 || clear_depth == 1, "clear_depth must be 1, or 0 for reversed depth");
    require(projection[2] == 0 && projection[6] == 0 && projection[3] == 0 && projection[7] == 0,
            "projection's depth depends on x or y, so it is transposed, or holds the view or an oblique near plane");
    // depth = (a z + b) / (c z + d), so 1 / z = (c depth - a) / (b - d depth).
    const float a = projection[10];
    const float b = projection[14];
    const float c = projection[11];
    const float d = projection[15];
    require(double(a) * d != double(b) * c, "projection gives every distance the same depth");
    // Which way along z the camera looks: where w is positive, or failing perspective, towards the clear depth.
    const float forward = std::copysign(1.0f, c != 0 ? c : a * d * (clear_depth - 0.5f));
    const float mapping[4] = {forward * c, -forward * a, -d, b};
    // Transposing swaps b and c. A perspective has c = ±1, an orthographic view has c = 0, and both look forwards.
    const bool looks_back = (mapping[0] / 2 + mapping[1]) * (mapping[2] / 2 + mapping[3]) < 0;
    const bool transposed = d == 0 ? (std::abs(b) == 1 && std::abs(c) != 1) || looks_back : b == 0 && c != 0;
    require(!transposed, "projection is transposed; pass it column-major, with a perspective's 1 or -1 in element 11");
    std::copy(mapping, mapping + 4, dof.depth_mapping);
    dof.sky_depth = clear_depth;
}

void set_lens(phasor_dof& dof, const phasor_lens& lens, uint32_t viewport_width) {
    validate(of_lens, &lens);
    require_within("pixel_aspect", dof.pixel_aspect, 0.25, 4);
    require(viewport_width > 0, "viewport_width is zero");
    const double length = lens.focal_length_mm;
    const double focus = 1000.0 * lens.focus * lens.metres_per_unit;
    require(focus > length * (1 + 1e-4), "focus is at or under the focal length, where a lens forms no image");
    // A thin lens draws what is infinitely far as a disc of diameter f² / (N (focus - f)).
    const double diameter = length * length / (lens.f_stop * (focus - length));
    dof.focus = lens.focus;
    dof.infinity_radius = float(std::min(diameter / 2 / lens.sensor_width_mm * viewport_width * dof.pixel_aspect, 1e6));
}

} // namespace phasor::settings
