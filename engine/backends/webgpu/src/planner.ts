// The core's planner, through <phasor/plan.h>.
import { type NamedSettings, asChoice, asCount } from './named_settings.js';
import { readFramePlan, readPlan, type FramePlan, type Plan } from './plan.js';
import type { Quality, Rect, Settings } from './settings.js';
import { CHOICES } from './table.generated.js';
import { WORD_BYTES, type Wasm } from './wasm.js';

/** As in phasor_feature. */
const DEPTH_OF_FIELD_BIT = 1;
export const FEATURE_BITS = { alpha: 4, exact: 64, aperture: 128, sheet: 256 } as const;
export type Feature = keyof typeof FEATURE_BITS;

export interface Setup {
  width: number;
  height: number;
  maxQuality: Quality;
  features: readonly Feature[];
  depthSamples: number;
}

/** Where a frame lies in its images, as in phasor_target. */
export interface Places {
  viewport: Rect;
  sheetViewport?: Rect;
  depthViewport?: Rect;
  depthJitter?: readonly [number, number];
}

/** As in phasor_format. */
const RGBA16_FLOAT = 7;
const NO_SHEET: Rect = { x: 0, y: 0, width: 0, height: 0 };

/** A struct that begins with its size. */
function sized(members: number[]): Uint32Array {
  return Uint32Array.from([(members.length + 1) * WORD_BYTES, ...members]);
}

function wordsOf(name: string, rect: Rect): number[] {
  return (['x', 'y', 'width', 'height'] as const).map((member) => asCount(`${name}.${member}`, rect[member]));
}

export class Planner {
  readonly plan: Plan;
  private readonly address: number;

  constructor(
    private readonly wasm: Wasm,
    readonly setup: Setup,
  ) {
    for (const feature of setup.features) asChoice('each of features', feature, Object.keys(FEATURE_BITS));
    const words = sized([
      setup.features.reduce((bits, feature) => bits | FEATURE_BITS[feature], DEPTH_OF_FIELD_BIT),
      asCount('width', setup.width),
      asCount('height', setup.height),
      asChoice('maxQuality', setup.maxQuality, CHOICES.quality),
      RGBA16_FLOAT,
      setup.depthSamples,
    ]);
    const made = new Uint32Array(1);
    wasm.expect('planner_create_dof', words, made);
    this.address = made[0] ?? 0;
    this.plan = readPlan(wasm, wasm.call('planner_plan', this.address));
  }

  frame(named: NamedSettings, settings: Settings, places: Places): FramePlan {
    const { viewport, sheetViewport = NO_SHEET, depthViewport = viewport, depthJitter = [0, 0] } = places;
    named.replace(this.setup.maxQuality === 'low' ? { ...settings, quality: settings.quality ?? 'low' } : settings);
    const inOnePart = [0, 0, 0]; // The part, and fetches_per_part, of 64 bits.
    const target = sized([
      ...inOnePart,
      ...wordsOf('viewport', viewport),
      ...wordsOf('sheet.viewport', sheetViewport),
      ...wordsOf('depthViewport', depthViewport),
      ...new Uint32Array(Float32Array.from(depthJitter).buffer),
    ]);
    const frame = new Uint32Array(9);
    this.wasm.expect('plan_settings', this.address, target, named.address, frame);
    return readFramePlan(this.wasm, frame);
  }

  /** A shader's SPIR-V. Only the module that the build runs has it. */
  code(shaderIndex: number): Uint8Array {
    const found = new Uint32Array(2);
    const mayUnroll = 1;
    this.wasm.expect('planner_code', this.address, shaderIndex, mayUnroll, found);
    const [address = 0, words = 0] = found;
    return this.wasm.bytes(address, words * WORD_BYTES).slice();
  }

  destroy(): void {
    this.wasm.call('planner_destroy', this.address);
  }
}
