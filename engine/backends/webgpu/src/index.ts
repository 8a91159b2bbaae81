// Phasor's depth of field for WebGPU. docs/web.md shows how to use it.
export { DepthOfField, type Options } from './depth_of_field.js';
export { PhasorError } from './error.js';
export type { Frame, Image } from './frame.js';
export type { Feature } from './planner.js';
export type {
  ApertureImage,
  BuiltinKernel,
  Component,
  Family,
  Kernel,
  Lens,
  Quality,
  Rect,
  Settings,
} from './settings.js';
