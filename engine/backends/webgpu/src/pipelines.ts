// Loads and compiles the shaders that are asked for, once for each device.
import loaders from 'generated/shaders';
import { PhasorError } from './error.js';
import type { Shader } from './shader.js';

export interface Pipeline {
  pipeline: GPUComputePipeline;
  layout: GPUBindGroupLayout;
  bindings: Shader['bindings'];
}

async function compile(device: GPUDevice, label: string, { code, bindings }: Shader): Promise<Pipeline> {
  const entries = bindings.map((binding) => ({ ...binding, visibility: GPUShaderStage.COMPUTE }));
  const layout = device.createBindGroupLayout({ label, entries });
  const pipeline = await device.createComputePipelineAsync({
    label,
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    compute: { module: device.createShaderModule({ label, code }), entryPoint: 'main' },
  });
  return { pipeline, layout, bindings };
}

/** They last as long as the device does, so a second effect on it compiles nothing. */
export class Pipelines {
  private static readonly ofDevices = new WeakMap<GPUDevice, Pipelines>();
  /** Several keys may name one shader. */
  private readonly compiling = new Map<Shader, Promise<Pipeline>>();
  private readonly compiled = new Map<string, Pipeline>();

  private constructor(private readonly device: GPUDevice) {}

  static of(device: GPUDevice): Pipelines {
    const pipelines = Pipelines.ofDevices.get(device) ?? new Pipelines(device);
    Pipelines.ofDevices.set(device, pipelines);
    return pipelines;
  }

  get(key: string): Pipeline | undefined {
    return this.compiled.get(key);
  }

  async load(key: string): Promise<void> {
    try {
      const shader = (await loaders[key]?.())?.default;
      if (!shader) throw new Error('the package was built without it');
      const pipeline = this.compiling.get(shader) ?? compile(this.device, `Phasor ${key}`, shader);
      this.compiling.set(shader, pipeline);
      this.compiled.set(key, await pipeline);
    } catch (cause) {
      const why = cause instanceof Error ? cause.message : String(cause);
      throw new PhasorError(`the shader ${key} could not be loaded: ${why}`, { cause });
    }
  }
}
