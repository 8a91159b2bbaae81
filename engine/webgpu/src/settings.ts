// What a frame can be asked to look like.

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export const QUALITIES = ['low', 'medium', 'high'] as const;
export const MODES = ['lens', 'artist', 'radius-image'] as const;
export const DEBUG_VIEWS = ['none', 'radius', 'layers', 'tiles', 'lights', 'foreground', 'fill', 'background'] as const;
export const FAMILIES = ['equal-ripple', 'non-negative', 'article', 'sharp'] as const;
export type Quality = (typeof QUALITIES)[number];
export type Family = (typeof FAMILIES)[number];

/** exp(-envelope r²) (cos × cos(frequency r²) + sin × sin(frequency r²)) */
export interface Component {
  envelope: number;
  frequency: number;
  cos: number;
  sin: number;
}

/** A radial profile, as the sum of 1 to 8 components. A parsed kernel file is one. */
export interface Kernel {
  transition: number;
  components: Component[];
}

export interface BuiltinKernel {
  family: Family;
  /** 1 to 8, or to 6 in the family `article`. */
  components: number;
}

/** A thin lens, which decides `infinityRadius`. */
export interface Lens {
  /** Default 50. */
  focalLengthMm?: number;
  /** Default 2.8. Infinity is a pinhole. */
  fStop?: number;
  /** Of what the viewport's width shows. Default 36. */
  sensorWidthMm?: number;
  /** Default 1. */
  metresPerUnit?: number;
}

/** A cut-out shape or a photographed disc, light on dark, of up to 512 px a side. */
export interface ApertureImage {
  width: number;
  height: number;
  /** Linear red, green and blue, in rows from the top. */
  pixels: Float32Array;
}

/**
 * The members of `phasor_dof`, whose header gives each one's range. Any may change from one frame to the next. Radii
 * are in pixels, and distances are along the view axis, in the scene's units.
 */
export interface Settings {
  /** At most the effect's `maxQuality`. Default `medium`, or `low` if that is the most. */
  quality?: Quality;
  /** Lights show its profile. Without one they are clean discs, and exact mode runs the equal-ripple disc of 6. */
  kernel?: Kernel | BuiltinKernel;
  /** Where the radius comes from: a lens (the default), the artist's ramps, or the depth image itself. */
  mode?: (typeof MODES)[number];

  /** The column-major matrix that made the depth buffer. It sets `depthMapping` and `skyDepth`. */
  projection?: ArrayLike<number>;
  /** With `projection`: what the buffer was cleared to. Default 1; reversed depth has 0. */
  clearDepth?: 0 | 1;
  /** 1 / distance = (m[0] depth + m[1]) / (m[2] depth + m[3]). The default is linear depth. */
  depthMapping?: readonly [number, number, number, number];
  /** This depth counts as infinitely far. */
  skyDepth?: number;

  /** The distance that is sharp. Default 10. */
  focus?: number;
  /** The radius of what is infinitely far. Default 0. */
  infinityRadius?: number;
  lens?: Lens;
  /** Tilt-shift: 1 / focus is scaled by 1 + tilt · p, where p runs from -1 to 1 rightwards and downwards. */
  tilt?: readonly [number, number];

  /** Artist's mode: the sharp range, and the distances over which each side reaches its limit. */
  sharpFrom?: number;
  sharpTo?: number;
  nearRamp?: number;
  farRamp?: number;
  /** These scale the radius on each side of the focus. Default 1. */
  nearStrength?: number;
  farStrength?: number;
  /** And these cap it. Default 256, which is the most. */
  nearLimit?: number;
  farLimit?: number;

  /** Anamorphic: discs are this many times as tall as wide. */
  squeeze?: number;
  /** Width over height of a pixel once displayed. */
  pixelAspect?: number;
  /** What you multiply colour by before tone mapping. */
  exposure?: number;
  /** For clipped sources: from the threshold up to white, defocused light gains up to this many times itself. */
  highlightBoost?: number;
  highlightThreshold?: number;

  /** The device focuses on what is at `autofocusPoint`, from 0 to 1 rightwards and downwards. */
  autofocus?: boolean;
  autofocusPoint?: readonly [number, number];
  /** Seconds to go 63 % of the way. Default 0.2. */
  autofocusTime?: number;
  /** Seconds since this view's last frame. Default 1 / 60. */
  deltaTime?: number;
  /** Whose focus to carry from frame to frame, from 0 to 15. */
  view?: number;

  debugView?: (typeof DEBUG_VIEWS)[number];
  /** The article to the letter, with every ring. It needs the feature `exact`, and takes no aperture and no sheet. */
  exact?: boolean;
  /** Exact mode's dial. With 8, the default, it is quick, and the rings still show. With 0 it is far slower. */
  exactTexels?: number;
  /** Sends each share of an anti-aliased pixel to its own surface. Default true; turn it off for aliased frames. */
  unmixEdges?: boolean;

  /** 3 to 16, or 0 for round. Blades, `catsEye`, `fringe` and `apertureImage` need the feature `aperture`. */
  blades?: number;
  /** Degrees clockwise. */
  bladeRotation?: number;
  /** From 0, straight, to 1, round. */
  bladeCurve?: number;
  /** From 0 to 1, at which discs in the corners are half as wide. */
  catsEye?: number;
  /** From -1 to 1. Above 0, rims are green behind the focus and magenta in front. */
  fringe?: number;
  apertureImage?: ApertureImage;
  /** The frame that the lens covers, counted from the viewport's corner, if the viewport is a crop of it. */
  frameWindow?: Rect;
}
