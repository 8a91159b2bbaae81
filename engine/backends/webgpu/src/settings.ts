// What a frame can be asked to look like. table.generated.ts has the settings that are plain numbers and words.
import type { CHOICES, FAMILIES, Lens, PlainSettings } from './table.generated.js';

export type { Lens };

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Quality = (typeof CHOICES.quality)[number];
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

/** A cut-out shape or a photographed disc, light on dark, of up to 512 px a side. */
export interface ApertureImage {
  width: number;
  height: number;
  /** Linear red, green and blue, in rows from the top. */
  pixels: Float32Array;
}

/**
 * Any may change from one frame to the next. Radii are in pixels, and distances are along the view axis, in the scene's
 * units. Exact mode needs the feature `exact`, and a shaped aperture the feature `aperture`. `quality` is at most the
 * effect's `maxQuality`, and is `low` by default if that is the most.
 */
export interface Settings extends PlainSettings {
  /** Lights show its profile. Without one they are clean discs, and exact mode runs the equal-ripple disc of 6. */
  kernel?: Kernel | BuiltinKernel;
  /** The column-major matrix that made the depth buffer. It sets `depthMapping` and `skyDepth`. */
  projection?: ArrayLike<number>;
  /** With `projection`: what the buffer was cleared to. Default 1; reversed depth has 0. */
  clearDepth?: 0 | 1;
  /** A thin lens, which decides `infinityRadius`. */
  lens?: Lens;
  apertureImage?: ApertureImage;
  /** The frame that the lens covers, counted from the viewport's corner, if the viewport is a crop of it. */
  frameWindow?: Rect;
}
