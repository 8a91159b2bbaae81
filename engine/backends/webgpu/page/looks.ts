// Lenses to start from, as the demo has them.
import table from '../../../../assets/looks/looks.json';
import ring from '../../../../assets/looks/ring.json';
import type { Kernel, Settings } from '../src/index.js';

export interface Look {
  name: string;
  /** Times the slider's blur. */
  strength: number;
  /** What exact mode can show too. */
  optics: Settings;
  aperture: Settings;
}

const KERNELS: Record<string, Kernel> = { ring };

export const LOOKS: Look[] = table.map((look) => ({
  name: look.name,
  strength: look.strength ?? 1,
  optics: { spherical: look.spherical, squeeze: look.squeeze, tilt: [0, look.tilt_y ?? 0] },
  aperture: {
    kernel: KERNELS[look.profile ?? ''],
    blades: look.blades,
    bladeRotation: look.blade_rotation,
    bladeCurve: look.blade_curve,
    catsEye: look.cats_eye,
    fringe: look.fringe,
    swirl: look.swirl,
  },
}));
