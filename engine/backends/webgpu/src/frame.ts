// The caller's images for one frame, and their checks.
import { check } from './error.js';
import type { CallersViews } from './executor.js';
import { CALLERS } from './plan.js';
import type { Rect } from './settings.js';

/** A texture is checked, and its first level and layer are used. A view, such as an eye's, is taken on trust. */
export type Image = GPUTexture | GPUTextureView;

export interface Frame {
  /** Linear and premultiplied, in any float, unorm or sRGB format. It has the usage TEXTURE_BINDING. */
  colour: Image;
  /** A depth buffer, or the first channel of a float texture. It has TEXTURE_BINDING, and `depthSamples`. */
  depth: Image;
  /** Another texture than the colour, in rgba16float, with the usage STORAGE_BINDING. */
  output: Image;
  /** Lies inside all three, and nothing outside it is read or written. The default is the whole of the colour. */
  viewport?: Rect;
  /** The part of the depth that shows the same view. The default is `viewport`, or the whole of a smaller depth. */
  depthViewport?: Rect;
  /** How far the depth's picture has moved right and down from the colour's, in its texels: the jitter, after TAA. */
  depthJitter?: readonly [number, number];
  /**
   * A second surface, such as glass or particles: premultiplied colour, and a depth like the frame's. Its viewport
   * shows the same view as the frame's, and by default is the whole of its colour. It needs the feature.
   */
  sheet?: { colour: Image; depth: Image; viewport?: Rect };
  /** For the one compute pass that the effect encodes. */
  timestampWrites?: GPUComputePassTimestampWrites;
}

const viewsOfTextures = new WeakMap<GPUTexture, GPUTextureView>();

function wholeOf(image: Image): Rect | undefined {
  return image instanceof GPUTexture ? { x: 0, y: 0, width: image.width, height: image.height } : undefined;
}

function viewOf(name: string, image: Image, viewport: Rect, samples = 1): GPUTextureView {
  if (image instanceof GPUTextureView) return image;
  check(image instanceof GPUTexture, `${name} must be a GPUTexture or a GPUTextureView`);
  const usage = name === 'output' ? 'STORAGE_BINDING' : 'TEXTURE_BINDING';
  check((image.usage & GPUTextureUsage[usage]) !== 0, `${name} lacks the usage ${usage}`);
  check(name !== 'output' || image.format === 'rgba16float', `output is ${image.format}, but must be rgba16float`);
  check(!/int$|^stencil/.test(image.format), `${name} is ${image.format}, but must hold floats`);
  check(image.sampleCount === samples, `${name} has ${image.sampleCount} samples, but the effect takes ${samples}`);
  const holdsViewport = viewport.x + viewport.width <= image.width && viewport.y + viewport.height <= image.height;
  check(holdsViewport, `the viewport reaches past ${name}, which is ${image.width}x${image.height}`);
  const aspect = image.format.startsWith('depth') ? 'depth-only' : 'all';
  const view = viewsOfTextures.get(image) ?? image.createView({ aspect, dimension: '2d', mipLevelCount: 1 });
  viewsOfTextures.set(image, view);
  return view;
}

export interface CheckedFrame {
  views: CallersViews;
  viewport: Rect;
  depthViewport: Rect;
  depthJitter: readonly [number, number];
  sheetViewport?: Rect;
}

/** `whole` is the effect's size, which is the viewport if nothing else gives one. */
export function checkFrame(frame: Frame, whole: Rect, depthSamples: number): CheckedFrame {
  const { colour, depth, output, sheet } = frame;
  const viewport = frame.viewport ?? wholeOf(colour) ?? whole;
  const wholeDepth = frame.viewport ? undefined : wholeOf(depth);
  const isSmaller = wholeDepth && wholeDepth.width < viewport.width && wholeDepth.height < viewport.height;
  const depthViewport = frame.depthViewport ?? (isSmaller ? wholeDepth : viewport);
  const depthJitter = frame.depthJitter ?? [0, 0];
  const isPair = Array.isArray(depthJitter) && depthJitter.filter(Number.isFinite).length === 2;
  check(isPair, 'depthJitter must be two numbers');
  const views: CallersViews = new Map([
    [CALLERS.colour, viewOf('colour', colour, viewport)],
    [CALLERS.depth, viewOf('depth', depth, depthViewport, depthSamples)],
    [CALLERS.output, viewOf('output', output, viewport)],
  ]);
  const inputs = [colour, depth, sheet?.colour, sheet?.depth];
  check(!inputs.includes(output), 'output is also an input; write to another texture');
  if (!sheet) return { views, viewport, depthViewport, depthJitter };
  const sheetViewport = sheet.viewport ?? wholeOf(sheet.colour) ?? viewport;
  check(sheetViewport.width > 0 && sheetViewport.height > 0, 'sheet.viewport has a side of zero');
  views.set(CALLERS.sheetColour, viewOf('sheet.colour', sheet.colour, sheetViewport));
  views.set(CALLERS.sheetDepth, viewOf('sheet.depth', sheet.depth, sheetViewport));
  return { views, viewport, depthViewport, depthJitter, sheetViewport };
}
