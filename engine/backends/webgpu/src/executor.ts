// Encodes a planned frame.
import { check } from './error.js';
import type { Pipeline } from './pipelines.js';
import type { FramePlan, Step } from './plan.js';
import type { Resources } from './resources.js';
import { PUSH_CONSTANTS } from './shader.js';
import { PUSH_CONSTANT_BYTES, offsetOfPushConstants, type Staging } from './staging.js';

export interface CompiledStep extends Pipeline {
  step: Step;
}

/** The caller's images, by their numbers in the plan. */
export type CallersViews = Map<number, GPUTextureView>;

export class Executor {
  /** For each step, its last bind group, and what that holds that may change. */
  private readonly groups = new Map<Step, { group: GPUBindGroup; changing: unknown[] }>();

  constructor(
    private readonly device: GPUDevice,
    private readonly resources: Resources,
    private readonly staging: Staging,
  ) {}

  /** `steps` has an entry for each pass of the frame. */
  encode(
    encoder: GPUCommandEncoder,
    frame: FramePlan,
    steps: CompiledStep[],
    views: CallersViews,
    timestampWrites?: GPUComputePassTimestampWrites,
  ): void {
    const pushConstants = this.staging.encode(encoder, frame, this.resources);
    for (const { id, clearedBytes } of this.resources.plan.resources)
      if (frame.clears.includes(id)) encoder.clearBuffer(this.resources.buffer(id), 0, clearedBytes);
    const commands = encoder.beginComputePass({ label: 'Phasor', timestampWrites });
    frame.passes.forEach((pass, index) => {
      const step = steps[index] as CompiledStep;
      const isPushed = step.bindings.some(({ binding }) => binding === PUSH_CONSTANTS);
      commands.setPipeline(step.pipeline);
      commands.setBindGroup(0, this.group(step, views, pushConstants), isPushed ? [offsetOfPushConstants(index)] : []);
      if (pass.list === 0) commands.dispatchWorkgroups(...pass.counts);
      else commands.dispatchWorkgroupsIndirect(this.resources.buffer(pass.list), pass.listOffset);
    });
    commands.end();
  }

  private group({ step, layout, bindings }: CompiledStep, views: CallersViews, pushConstants: GPUBuffer): GPUBindGroup {
    const changing = bindings.map(({ binding }) =>
      binding === PUSH_CONSTANTS ? pushConstants : views.get(step.resources.get(binding) ?? binding),
    );
    const last = this.groups.get(step);
    if (last?.changing.every((held, index) => held === changing[index])) return last.group;

    const entries = bindings.map(({ binding }): GPUBindGroupEntry => {
      if (binding === PUSH_CONSTANTS)
        return { binding, resource: { buffer: pushConstants, size: PUSH_CONSTANT_BYTES } };
      const id = step.resources.get(binding) ?? binding;
      const resource = views.get(id) ?? this.resources.binding(id);
      check(resource !== undefined, `the plan has no resource ${id}`);
      return { binding, resource };
    });
    const group = this.device.createBindGroup({ label: `Phasor ${step.shader}`, layout, entries });
    this.groups.set(step, { group, changing });
    return group;
  }
}
