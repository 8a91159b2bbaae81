// Draws a source through Phasor, three.js's own depth of field, neither, or a split of two.
import { mix, pass, screenUV, step, uniform } from 'three/tsl';
import * as THREE from 'three/webgpu';
import type { Settings } from '../src/index.js';
import { phasorDof, type PhasorNode } from '../src/three.js';
import type { Orbit } from './orbit.js';
import type { Source } from './source.js';
import { TheirDof } from './their_dof.js';

export type Effect = 'phasor' | 'three' | 'sharp';
/** Phasor alone, or on the left of another. */
export type View = Effect | 'beside three' | 'beside sharp';

/** Settings for a picture of so many pixels in height. */
export type SettingsAt = (height: number) => Settings & { focus: number; infinityRadius: number };

export interface Size {
  width: number;
  height: number;
}

export class Stage {
  /** Where the split lies, from 0 to 1. */
  readonly split = uniform(0.5);
  orbit: Orbit | undefined;
  private readonly theirs: TheirDof;
  private readonly pipelines: Record<View, THREE.RenderPipeline>;

  private constructor(
    readonly renderer: THREE.WebGPURenderer,
    readonly camera: THREE.PerspectiveCamera,
    private readonly scenePass: THREE.PassNode,
    private readonly phasor: PhasorNode,
    public source: Source,
  ) {
    const sharp = scenePass.getTextureNode();
    this.theirs = new TheirDof(scenePass);
    const three = this.theirs.node;
    const show = (node: THREE.Node): THREE.RenderPipeline => new THREE.RenderPipeline(renderer, node);
    const beside = (other: THREE.Node<'vec4'>): THREE.Node => mix(phasor, other, step(this.split, screenUV.x));
    this.pipelines = {
      phasor: show(phasor),
      three: show(three),
      sharp: show(sharp),
      'beside three': show(beside(three)),
      'beside sharp': show(beside(sharp)),
    };
  }

  static async create(canvas: HTMLCanvasElement, source: Source): Promise<Stage> {
    const renderer = new THREE.WebGPURenderer({ canvas, antialias: true, powerPreference: 'high-performance' });
    renderer.shadowMap.enabled = true;
    const camera = new THREE.PerspectiveCamera(30, 1, 0.05, 500);
    const scenePass = pass(source.scene, camera);
    return new Stage(renderer, camera, scenePass, await phasorDof(renderer, scenePass, camera), source);
  }

  get device(): GPUDevice {
    return (this.renderer.backend as unknown as { device: GPUDevice }).device;
  }

  replaceSource(source: Source): void {
    this.source.dispose();
    this.source = source;
    this.scenePass.scene = source.scene;
  }

  /** Resolves once the shaders for these settings have compiled. */
  async prepare(size: Size, settingsAt: SettingsAt): Promise<void> {
    const settings = (this.phasor.settings = settingsAt(size.height));
    this.theirs.match(settings.focus, settings.infinityRadius, this.source.focus / 1.5);
    await this.phasor.prepare();
  }

  /** Draws within the browser's next frame, since three.js updates each node once in a frame. `wrap` calls `draw`. */
  async render<T>(view: View, size: Size, seconds: number, wrap: (draw: () => void) => T): Promise<T> {
    await new Promise(requestAnimationFrame);
    const { renderer, camera, source } = this;
    if (size.width !== renderer.domElement.width || size.height !== renderer.domElement.height)
      renderer.setSize(size.width, size.height, false);
    renderer.toneMapping = source.photograph ? THREE.NoToneMapping : THREE.AgXToneMapping;
    camera.aspect = size.width / size.height;
    camera.updateProjectionMatrix();
    source.pose(camera, seconds);
    if (source.centre) this.orbit?.move(camera, source.centre);
    return wrap(() => {
      this.pipelines[view].render();
    });
  }
}
