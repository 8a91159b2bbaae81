#include "apps/demo/viewer/looks.h"

namespace phasor::demo {

void Look::apply(io::Settings& settings, const io::Settings& start) const {
    Dof& dof = settings.dof;
    settings.lens.f_stop = start.lens.f_stop / strength;
    dof.infinity_radius = start.dof.infinity_radius * strength;
    dof.blades = blades;
    dof.blade_rotation = blade_rotation;
    dof.blade_curve = blade_curve;
    dof.cats_eye = cats_eye;
    dof.fringe = fringe;
    dof.spherical = spherical;
    dof.swirl = swirl;
    dof.squeeze = squeeze;
    dof.tilt[0] = 0;
    dof.tilt[1] = tilt_y;
    dof.exact = VK_FALSE;
    settings.set_aperture({});
    settings.kernel.reset();
}

bool Look::describes(const io::Settings& settings, const design::Profile& designed) const {
    const Dof& dof = settings.dof;
    return dof.blades == blades && dof.blade_curve == blade_curve && dof.cats_eye == cats_eye && dof.fringe == fringe &&
           dof.spherical == spherical && dof.swirl == swirl && dof.squeeze == squeeze && dof.tilt[0] == 0 &&
           dof.tilt[1] == tilt_y && !settings.aperture_image && (settings.kernel ? designed.name : "disc") == profile;
}

} // namespace phasor::demo
