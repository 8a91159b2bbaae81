// The effect as a program sees it: create, encode, resize, destroy.
import { check } from './error.js';
import { Executor, type CompiledStep } from './executor.js';
import { checkFrame, type Frame } from './frame.js';
import { NamedSettings } from './named_settings.js';
import { Pipelines } from './pipelines.js';
import type { FramePlan, Step } from './plan.js';
import { Planner, type Feature } from './planner.js';
import { Resources } from './resources.js';
import type { Quality, Rect, Settings } from './settings.js';
import { shaderKey, type Fitting } from './shader.js';
import { Staging } from './staging.js';
import { Wasm, compileBase64 } from './wasm.js';

export interface Options {
  /** Of the largest viewport; see `resize`. */
  width: number;
  height: number;
  /** Memory is set aside for this and all lower levels. Default `medium`. */
  maxQuality?: Quality;
  /**
   * `alpha` blurs alpha as it does colour. `aperture` allows blades, aperture images, cat's eye and fringe, `sheet` a
   * second surface, and `exact` exact mode, which takes about 130 more bytes for each pixel. The default is none.
   */
  features?: readonly Feature[];
  /** Of the depth texture. Default 1. With 4, colour is the resolved image. */
  depthSamples?: 1 | 4;
  /** `create` then compiles nothing, and `prepare` loads only the shaders that some settings need. */
  compileOnUse?: boolean;
}

const OPTIONS = ['width', 'height', 'maxQuality', 'features', 'depthSamples', 'compileOnUse'];

/** What a resize replaces. */
interface Sized {
  planner: Planner;
  resources: Resources;
  executor: Executor;
}

/** What `destroy` lets go of. */
interface Alive extends Sized {
  wasm: Wasm;
  named: NamedSettings;
  staging: Staging;
}

let core: WebAssembly.Module | undefined;
/** A device holds its effects only until they are destroyed, or it is lost. */
const effectsOfDevices = new WeakMap<GPUDevice, { effects: Set<DepthOfField>; isLost: boolean }>();

function watch(device: GPUDevice): { effects: Set<DepthOfField>; isLost: boolean } {
  const known = effectsOfDevices.get(device);
  if (known) return known;
  const watched = { effects: new Set<DepthOfField>(), isLost: false };
  effectsOfDevices.set(device, watched);
  void device.lost.then(() => {
    watched.isLost = true;
    for (const effect of watched.effects) effect.destroy();
  });
  return watched;
}

/** A browser may lack the feature that names a core device, so this tries a format that only such a device has. */
async function requireCore(device: GPUDevice): Promise<void> {
  device.pushErrorScope('validation');
  device.createTexture({ size: [1, 1], format: 'rg32uint', usage: GPUTextureUsage.STORAGE_BINDING }).destroy();
  check(
    (await device.popErrorScope()) === null,
    "the device is in WebGPU's compatibility mode; Phasor needs one with the feature 'core-features-and-limits'",
  );
}

export class DepthOfField {
  private held: Alive | undefined;
  private readonly pipelines: Pipelines;

  private constructor(
    private readonly device: GPUDevice,
    private readonly fitting: Fitting,
    wasm: Wasm,
    planner: Planner,
  ) {
    const staging = new Staging(device);
    this.held = { wasm, staging, named: new NamedSettings(wasm), ...this.allocate(planner, staging) };
    this.pipelines = Pipelines.of(device);
    watch(device).effects.add(this);
  }

  /** Needs no optional feature of the device, and no limit above the default. */
  static async create(device: GPUDevice, options: Options): Promise<DepthOfField> {
    check(typeof GPUDevice !== 'undefined' && device instanceof GPUDevice, 'device must be a GPUDevice');
    for (const name of Object.keys(options)) check(OPTIONS.includes(name), `${name} is not an option`);
    const { width, height, maxQuality = 'medium', features = [], depthSamples = 1 } = options;
    check([1, 4].includes(depthSamples), 'depthSamples must be 1 or 4');
    check(Array.isArray(options.features ?? []), 'features must be a list');
    const watched = watch(device);
    await requireCore(device);
    core ??= await compileBase64((await import('generated/planner.wasm')).default);
    const wasm = await Wasm.instantiate(core);
    check(!watched.isLost, 'the device was lost');
    const planner = new Planner(wasm, { width, height, maxQuality, features: [...features], depthSamples });
    device.pushErrorScope('out-of-memory');
    let effect: DepthOfField;
    let shortage: Promise<GPUError | null>;
    try {
      effect = new DepthOfField(device, { alpha: features.includes('alpha'), depthSamples }, wasm, planner);
    } finally {
      shortage = device.popErrorScope();
    }
    try {
      check((await shortage) === null, 'the device has too little memory');
      await effect.load(options.compileOnUse ? [] : planner.plan.steps);
      return effect;
    } catch (error) {
      effect.destroy();
      throw error;
    }
  }

  /** Whether it has been destroyed, by its owner or by the loss of its device. */
  get destroyed(): boolean {
    return this.held === undefined;
  }

  /**
   * Encodes one compute pass, after a few copies, outside any other pass. Up to 16 encoded frames may wait to be
   * submitted. A bad argument throws before anything is encoded. This returns false, and encodes nothing, only with
   * `compileOnUse`, until `prepare` has finished for settings like these.
   */
  encode(encoder: GPUCommandEncoder, frame: Frame, settings: Settings): boolean {
    const { planner, named, executor } = this.alive;
    check(encoder instanceof GPUCommandEncoder, 'encoder must be a GPUCommandEncoder');
    const { views, ...places } = checkFrame(frame, this.whole, this.fitting.depthSamples);
    const planned = planner.frame(named, settings, places);
    const compiled: CompiledStep[] = [];
    for (const step of this.stepsOf(planned)) {
      const pipeline = this.pipelines.get(shaderKey(step, this.fitting));
      if (!pipeline) return false;
      compiled.push({ ...pipeline, step });
    }
    executor.encode(encoder, planned, compiled, views, frame.timestampWrites);
    return true;
  }

  /** Checks the settings, and compiles what they need. */
  async prepare(settings: Settings, { withSheet = false } = {}): Promise<void> {
    const { planner, named } = this.alive;
    const places = { viewport: this.whole, ...(withSheet && { sheetViewport: this.whole }) };
    await this.load(this.stepsOf(planner.frame(named, settings, places)));
  }

  /**
   * Gives the effect memory for another largest viewport, and keeps its pipelines and each view's autofocus. Submit
   * what it has encoded first. If this throws, the effect is as it was.
   */
  resize(width: number, height: number): void {
    const before = this.alive;
    const planner = new Planner(before.wasm, { ...before.planner.setup, width, height });
    this.held = { ...before, ...this.allocate(planner, before.staging, before.resources) };
    before.resources.destroy();
    before.planner.destroy();
  }

  /** Frees its memory. Submit what it has encoded first. The loss of the device does the same. */
  destroy(): void {
    this.held?.resources.destroy();
    this.held?.staging.destroy();
    this.held = undefined;
    watch(this.device).effects.delete(this);
  }

  private get alive(): Alive {
    check(this.held !== undefined, watch(this.device).isLost ? 'the device was lost' : 'the effect was destroyed');
    return this.held;
  }

  private get whole(): Rect {
    const { width, height } = this.alive.planner.setup;
    return { x: 0, y: 0, width, height };
  }

  private allocate(planner: Planner, staging: Staging, before?: Resources): Sized {
    try {
      const largest = this.device.limits.maxTextureDimension2D;
      const { width, height } = planner.setup;
      check(Math.max(width, height) <= largest, `width and height must be within the device's limit of ${largest}`);
      const resources = new Resources(this.device, planner.plan, before);
      return { planner, resources, executor: new Executor(this.device, resources, staging) };
    } catch (error) {
      planner.destroy();
      throw error;
    }
  }

  private stepsOf(frame: FramePlan): Step[] {
    const { steps } = this.alive.planner.plan;
    return frame.passes.map((pass) => steps[pass.step] as Step);
  }

  private async load(steps: Step[]): Promise<void> {
    const keys = new Set(steps.map((step) => shaderKey(step, this.fitting)));
    await Promise.all(Array.from(keys, (key) => this.pipelines.load(key)));
    check(!watch(this.device).isLost, 'the device was lost');
  }
}
