// A shader as the build makes it from the library's SPIR-V.
import type { Step } from './plan.js';

export interface Shader {
  code: string;
  /** Of group 0, without their visibility. The numbers are those of the plan's resources. */
  bindings: Omit<GPUBindGroupLayoutEntry, 'visibility'>[];
}

/** What an effect's shaders are fitted to, beside what their names say. */
export interface Fitting {
  alpha: boolean;
  depthSamples: 1 | 4;
}

/** WebGPU has no push constants, so a uniform buffer at this binding holds them. No resource has such a number. */
export const PUSH_CONSTANTS = 64;

export function shaderKey(step: Step, fitting: Fitting): string {
  return `${step.shader}${fitting.alpha ? '-alpha' : ''}${fitting.depthSamples > 1 ? '-msaa' : ''}`;
}
