// Phasor as a node of three.js's WebGPURenderer. docs/web.md shows how to use it.
import { texture } from 'three/tsl';
import {
  ExternalTexture,
  Node,
  NodeUpdateType,
  type Camera,
  type NodeBuilder,
  type NodeFrame,
  type PassNode,
  type Renderer,
  type Scene,
  type Texture,
  type TextureNode,
} from 'three/webgpu';
import { DepthOfField, type Options } from './depth_of_field.js';
import { check } from './error.js';
import type { Frame } from './frame.js';
import { asTexture, hasTemporalFilter, jitterOf, withLightAsCover } from './node_inputs.js';
import { SettingsReader, type NodeSettings } from './node_settings.js';
import type { Feature } from './planner.js';
import type { Settings } from './settings.js';

export type { NodeSettings };

export interface NodeOptions {
  /** Blurs alpha as it does colour. By default it does so if the canvas shows through the scene's background. */
  alpha?: boolean;
  /** Takes the place of the scene pass's colour, such as the result of `traa()`. */
  colour?: Node;
  /** A second pass with the transparent things alone, over a clear background, with one sample and writing depth. */
  sheet?: PassNode;
}

/** What three.js does not declare of its WebGPU back end. */
interface Backend {
  isWebGPUBackend?: boolean;
  device: GPUDevice;
  get(texture: Texture): { texture?: GPUTexture };
}

/** An effect, with what it was made for, and the settings that it last had the pipelines for. */
interface Running {
  effect: DepthOfField;
  options: Options;
  shown: NodeSettings;
}

const OPTIONS = ['alpha', 'colour', 'sheet'];
const NO_TEXTURE = 'the scene pass has not rendered to a texture with a depth buffer';

function canServe(made: Options, wanted: Options): boolean {
  return (
    made.depthSamples === wanted.depthSamples &&
    (made.maxQuality === 'high' || wanted.maxQuality !== 'high') &&
    (wanted.features ?? []).every((feature) => made.features?.includes(feature))
  );
}

/** It shows the sharp frame until its shaders have compiled, and for as long as it cannot run. */
export class PhasorNode extends Node<'vec4'> {
  private readonly reader = new SettingsReader();
  private readonly colour: TextureNode;
  private readonly isColourSteadied: boolean;
  private readonly result: TextureNode;
  private running: Running | undefined;
  private output: ExternalTexture | undefined;
  private preparing: Promise<void> | undefined;
  private lastFailure = '';
  private nextAttempt = 0;
  private isDisposed = false;

  constructor(
    private readonly renderer: Renderer,
    private readonly scenePass: PassNode,
    public camera: Camera,
    /** Change these at any time. The camera gives the projection. */
    public settings: NodeSettings = {},
    private readonly options: NodeOptions = {},
  ) {
    super('vec4');
    check('isRenderer' in renderer, "Phasor needs three.js's WebGPURenderer, not WebGLRenderer");
    check(!renderer.logarithmicDepthBuffer, 'Phasor cannot read a logarithmic depth buffer; use reversedDepthBuffer');
    for (const name of Object.keys(options))
      check(OPTIONS.includes(name), `${name} is not an option; they are ${OPTIONS.join(', ')}`);
    this.colour = asTexture(options.colour ?? scenePass);
    this.isColourSteadied = options.colour !== undefined && hasTemporalFilter(options.colour);
    this.result = texture(this.colour.value);
    this.updateBeforeType = NodeUpdateType.FRAME;
  }

  /** For effects that sample the result at other places than their own pixel. */
  getTextureNode(): TextureNode {
    return this.result;
  }

  /**
   * Resolves once the next frame will show the present settings. Without this, a frame whose settings need new shaders
   * shows the earlier settings until those have compiled.
   */
  async prepare(): Promise<void> {
    while (this.preparing) await this.preparing.catch(() => undefined);
    this.preparing = this.prepareAlone().finally(() => (this.preparing = undefined));
    await this.preparing;
  }

  override setup(builder: NodeBuilder): Node {
    // The builder updates the nodes that are among a node's properties before that node.
    const properties = (builder as unknown as { getNodeProperties(node: Node): object }).getNodeProperties(this);
    Object.assign(properties, {
      scenePass: this.scenePass,
      colour: this.colour,
      sheet: this.options.sheet,
    });
    return withLightAsCover(this.result);
  }

  // What is thrown here would leave the renderer with the pipeline's own tone mapping and colour space.
  override updateBefore({ deltaTime }: NodeFrame): undefined {
    this.result.value = this.colour.value;
    try {
      this.encodeFrame(deltaTime);
    } catch (error) {
      this.report(error);
    }
  }

  override dispose(): void {
    this.isDisposed = true;
    this.running?.effect.destroy();
    this.releaseOutput();
    if (this.colour !== this.options.colour && 'isRTTNode' in this.colour) this.colour.dispose();
    super.dispose();
  }

  /** The renderer replaces it if it falls back to WebGL. */
  private get backend(): Backend {
    return this.renderer.backend as unknown as Backend;
  }

  /** As an uncaught error, but only once while its cause lasts. */
  private report(error: unknown): void {
    if (String(error) !== this.lastFailure) reportError(error);
    this.lastFailure = String(error);
  }

  private prepareMeanwhile(): void {
    if (this.preparing || performance.now() < this.nextAttempt) return;
    this.prepare().catch((error: unknown) => {
      this.nextAttempt = performance.now() + 1000; // Each attempt may allocate a whole effect.
      this.report(error);
    });
  }

  private encodeFrame(deltaTime: number): void {
    const { running } = this;
    if (this.isDisposed || running?.effect.destroyed) return;
    if (!running) {
      this.prepareMeanwhile();
      return;
    }
    const frame = this.frame();
    const { width, height } = frame.output;
    if (width !== running.options.width || height !== running.options.height) {
      running.effect.resize(width, height);
      running.options = { ...running.options, width, height };
    }
    const encoder = this.backend.device.createCommandEncoder({ label: 'Phasor' });
    const encode = (settings: Settings): boolean => running.effect.encode(encoder, frame, { deltaTime, ...settings });
    const now = this.completed(this.settings, height);
    const wanted = this.wantedOptions(now);
    if (canServe(running.options, wanted) && encode(now)) {
      running.shown = { ...this.settings };
      this.lastFailure = '';
    } else {
      this.prepareMeanwhile();
      if (running.options.depthSamples !== wanted.depthSamples) return;
      if (!encode(this.completed(running.shown, height))) return;
    }
    this.backend.device.queue.submit([encoder.finish()]);
    this.result.value = this.output ?? this.colour.value;
  }

  private async prepareAlone(): Promise<void> {
    await this.renderer.init();
    check(
      this.backend.isWebGPUBackend === true,
      'Phasor needs WebGPU, but the renderer runs on its WebGL fallback, which has no compute shaders',
    );
    const settings = { ...this.settings };
    const options = this.wantedOptions(this.completed(settings, this.running?.options.height));
    const kept = this.running && canServe(this.running.options, options) ? this.running : undefined;
    const effect = kept?.effect ?? (await DepthOfField.create(this.backend.device, options));
    try {
      await effect.prepare(this.completed(settings, options.height), { withSheet: this.options.sheet !== undefined });
      if (kept || this.isDisposed) return;
      this.running?.effect.destroy();
      this.running = { effect, options, shown: settings };
    } finally {
      if (effect !== this.running?.effect) effect.destroy();
    }
  }

  /** Memory is set aside only for what the settings have asked for so far. */
  private wantedOptions({ exact, quality }: Settings): Options {
    const before = this.running?.options;
    const features = new Set<Feature>(before?.features ?? ['aperture']);
    if (exact) features.add('exact');
    if (this.options.alpha ?? this.isBackgroundClear()) features.add('alpha');
    if (this.options.sheet) features.add('sheet');
    const rendered = this.backend.get(this.scenePass.getTexture('depth')).texture;
    const samples = rendered?.sampleCount ?? this.scenePass.options.samples ?? this.renderer.samples;
    return {
      width: before?.width ?? this.renderer.domElement.width,
      height: before?.height ?? this.renderer.domElement.height,
      maxQuality: quality === 'high' ? 'high' : (before?.maxQuality ?? 'medium'),
      features: [...features],
      depthSamples: samples > 1 ? 4 : 1,
      compileOnUse: true,
    };
  }

  private isBackgroundClear(): boolean {
    const { background, backgroundNode } = this.scenePass.scene as Partial<Scene>;
    return !background && !backgroundNode && this.renderer.getClearAlpha() < 1;
  }

  /** For a frame of this height. */
  private completed(settings: NodeSettings, height = this.renderer.domElement.height): Settings {
    const { camera, renderer } = this;
    return {
      projection: camera.projectionMatrix.elements,
      clearDepth: camera.reversedDepth ? 0 : 1,
      ...this.reader.read(
        { exposure: Math.max(renderer.toneMappingExposure, 1e-6), ...settings },
        camera,
        height / renderer.domElement.height,
      ),
    };
  }

  private textureOf(image: Texture): GPUTexture {
    const found = this.backend.get(image).texture;
    check(found !== undefined, NO_TEXTURE);
    return found;
  }

  private frame(): Frame & { output: GPUTexture } {
    const colour = this.textureOf(this.colour.value);
    const depth = this.textureOf(this.scenePass.getTexture('depth'));
    check(depth.height <= colour.height, 'colour is smaller than the scene pass; give it the same resolution scale');
    const { sheet } = this.options;
    return {
      colour,
      depth,
      depthJitter: this.isColourSteadied ? jitterOf(this.camera, depth) : [0, 0],
      output: this.outputLike(colour),
      sheet: sheet && {
        colour: this.textureOf(sheet.getTexture('output')),
        depth: this.textureOf(sheet.getTexture('depth')),
      },
    };
  }

  private outputLike({ width, height }: GPUTexture): GPUTexture {
    const before = this.output?.sourceTexture as GPUTexture | undefined;
    if (before?.width === width && before.height === height) return before;
    this.releaseOutput();
    const made = this.backend.device.createTexture({
      label: 'Phasor output',
      size: [width, height],
      format: 'rgba16float',
      usage: GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING,
    });
    this.output = new ExternalTexture(made);
    this.output.image = { width, height } as never; // Other effects read their size from this.
    return made;
  }

  private releaseOutput(): void {
    (this.output?.sourceTexture as GPUTexture | undefined)?.destroy();
    this.output?.dispose();
    this.output = undefined;
  }
}

/** A PhasorNode that blurs from its first frame. It rejects where Phasor cannot run, as on the WebGL fallback. */
export async function phasorDof(
  renderer: Renderer,
  scenePass: PassNode,
  camera: Camera,
  settings: NodeSettings = {},
  options: NodeOptions = {},
): Promise<PhasorNode> {
  const node = new PhasorNode(renderer, scenePass, camera, settings, options);
  await node.prepare();
  return node;
}
