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
  type PerspectiveCamera,
  type Renderer,
  type Texture,
  type TextureNode,
} from 'three/webgpu';
import { DepthOfField, type Options } from './depth_of_field.js';
import { check } from './error.js';
import type { Frame } from './frame.js';
import type { Feature } from './planner.js';
import type { Settings } from './settings.js';

export interface NodeOptions {
  /** Blurs alpha as it does colour, for a canvas with a transparent background. */
  alpha?: boolean;
  /** Takes the place of the scene pass's colour, such as the result of TAA. */
  colour?: TextureNode;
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
  shown: Settings;
}

const NO_TEXTURE = 'the scene pass has not rendered to a texture with a depth buffer';

function isPerspective(camera: Camera): camera is PerspectiveCamera {
  return 'isPerspectiveCamera' in camera;
}

function canServe(made: Options, wanted: Options): boolean {
  return (
    made.depthSamples === wanted.depthSamples &&
    (made.maxQuality === 'high' || wanted.maxQuality !== 'high') &&
    (wanted.features ?? []).every((feature) => made.features?.includes(feature))
  );
}

export class PhasorNode extends Node<'vec4'> {
  private readonly backend: Backend;
  private readonly colour: TextureNode;
  private readonly result: TextureNode;
  private running: Running | undefined;
  private output: ExternalTexture | undefined;
  private preparing: Promise<void> | undefined;
  /** Why the last preparation failed, until a frame has thrown it. */
  private failure: unknown;
  private isDisposed = false;

  /** Use `phasorDof`, which also waits for the first pipelines. */
  constructor(
    private readonly renderer: Renderer,
    private readonly scenePass: PassNode,
    public camera: Camera,
    /** Change these at any time. The camera gives the projection and the focal length. */
    public settings: Settings,
    private readonly options: NodeOptions,
  ) {
    super('vec4');
    this.backend = renderer.backend as unknown as Backend;
    check(
      this.backend.isWebGPUBackend === true,
      'Phasor needs WebGPU, but the renderer runs on its WebGL fallback, which has no compute shaders',
    );
    check(!renderer.logarithmicDepthBuffer, 'Phasor cannot read a logarithmic depth buffer; use reversedDepthBuffer');
    this.colour = options.colour ?? scenePass.getTextureNode();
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

  override setup(builder: NodeBuilder): TextureNode {
    // The builder updates the nodes that are among a node's properties before that node.
    const properties = (builder as unknown as { getNodeProperties(node: Node): object }).getNodeProperties(this);
    Object.assign(properties, {
      scenePass: this.scenePass,
      colour: this.colour,
      sheet: this.options.sheet,
    });
    return this.result;
  }

  override updateBefore({ deltaTime }: NodeFrame): undefined {
    const { running, failure } = this;
    this.failure = undefined;
    if (failure instanceof Error) throw failure;
    this.result.value = this.colour.value;
    if (!running || running.effect.destroyed) return;

    const frame = this.frame();
    const { width, height } = frame.output;
    if (width !== running.options.width || height !== running.options.height) {
      running.effect.resize(width, height);
      running.options = { ...running.options, width, height };
    }
    const encoder = this.backend.device.createCommandEncoder({ label: 'Phasor' });
    const encode = (settings: Settings): boolean =>
      running.effect.encode(encoder, frame, { deltaTime, ...this.completed(settings) });
    const wanted = this.wantedOptions();
    if (canServe(running.options, wanted) && encode(this.settings)) {
      running.shown = { ...this.settings };
    } else {
      if (!this.preparing) this.prepare().catch((error: unknown) => (this.failure = error));
      if (running.options.depthSamples !== wanted.depthSamples || !encode(running.shown)) return;
    }
    this.backend.device.queue.submit([encoder.finish()]);
    this.result.value = this.output ?? this.colour.value;
  }

  override dispose(): void {
    this.isDisposed = true;
    this.running?.effect.destroy();
    this.releaseOutput();
    super.dispose();
  }

  private async prepareAlone(): Promise<void> {
    const settings = { ...this.settings };
    const options = this.wantedOptions();
    const kept = this.running && canServe(this.running.options, options) ? this.running : undefined;
    const effect = kept?.effect ?? (await DepthOfField.create(this.backend.device, options));
    try {
      await effect.prepare(this.completed(settings), { withSheet: this.options.sheet !== undefined });
      if (kept || this.isDisposed) return;
      this.running?.effect.destroy();
      this.running = { effect, options, shown: settings };
    } finally {
      if (effect !== this.running?.effect) effect.destroy();
    }
  }

  /** Memory is set aside only for what the settings have asked for so far. */
  private wantedOptions(): Options {
    const before = this.running?.options;
    const features = new Set<Feature>(before?.features ?? ['aperture']);
    if (this.settings.exact) features.add('exact');
    if (this.options.alpha) features.add('alpha');
    if (this.options.sheet) features.add('sheet');
    const rendered = this.backend.get(this.scenePass.getTexture('depth')).texture;
    const samples = rendered?.sampleCount ?? this.scenePass.options.samples ?? this.renderer.samples;
    return {
      width: before?.width ?? this.renderer.domElement.width,
      height: before?.height ?? this.renderer.domElement.height,
      maxQuality: this.settings.quality === 'high' ? 'high' : (before?.maxQuality ?? 'medium'),
      features: [...features],
      depthSamples: samples > 1 ? 4 : 1,
      compileOnUse: true,
    };
  }

  private completed(settings: Settings): Settings {
    const { camera, renderer } = this;
    const optics = isPerspective(camera)
      ? { focalLengthMm: camera.getFocalLength(), sensorWidthMm: camera.getFilmWidth() }
      : {};
    const hasLens = settings.lens !== undefined || settings.infinityRadius === undefined;
    return {
      projection: camera.projectionMatrix.elements,
      clearDepth: camera.reversedDepth ? 0 : 1,
      exposure: renderer.toneMappingExposure,
      ...settings,
      lens: hasLens ? { ...optics, ...settings.lens } : undefined,
    };
  }

  private textureOf(image: Texture): GPUTexture {
    const found = this.backend.get(image).texture;
    check(found !== undefined, NO_TEXTURE);
    return found;
  }

  private frame(): Frame & { output: GPUTexture } {
    const colour = this.textureOf(this.colour.value);
    const { sheet } = this.options;
    return {
      colour,
      depth: this.textureOf(this.scenePass.getTexture('depth')),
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

/** Depth of field over a scene pass, for a RenderPipeline's `outputNode`. It rejects on the WebGL fallback. */
export async function phasorDof(
  renderer: Renderer,
  scenePass: PassNode,
  camera: Camera,
  settings: Settings = {},
  options: NodeOptions = {},
): Promise<PhasorNode> {
  check('isRenderer' in renderer, "Phasor needs three.js's WebGPURenderer, not WebGLRenderer");
  await renderer.init();
  const node = new PhasorNode(renderer, scenePass, camera, settings, options);
  await node.prepare();
  return node;
}
