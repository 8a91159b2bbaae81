// A plan's images and buffers on the device.
import { check } from './error.js';
import type { Plan, Resource } from './plan.js';

/** Those that a plan's own images can have, by their numbers in phasor_format. */
const FORMATS: Record<number, GPUTextureFormat> = {
  0: 'rgba8unorm',
  7: 'rgba16float',
  8: 'rgba32float',
  9: 'rgba16uint',
  10: 'rgba16sint',
  12: 'rg32uint',
  13: 'rg32float',
  14: 'r32uint',
  15: 'r32float',
};

/** A struct in a buffer is rounded up to this. */
const STRUCT_ALIGNMENT = 16;

export function roundUp(bytes: number, alignment: number): number {
  return Math.ceil(bytes / alignment) * alignment;
}

function usageOf(kind: Resource['kind']): GPUBufferUsageFlags {
  const binding = kind === 'constants' ? GPUBufferUsage.UNIFORM : GPUBufferUsage.STORAGE;
  return binding | GPUBufferUsage.COPY_DST | (kind === 'lists' ? GPUBufferUsage.INDIRECT : 0);
}

export class Resources {
  private readonly bound = new Map<number, GPUBindingResource>();
  private readonly buffers = new Map<number, GPUBuffer>();
  private readonly textures: GPUTexture[] = [];

  /** Takes over the state of `before`, if there is one. If this throws, it has made and taken nothing. */
  constructor(
    private readonly device: GPUDevice,
    readonly plan: Plan,
    before?: Resources,
  ) {
    const { maxTextureDimension2D, maxStorageBufferBindingSize } = device.limits;
    for (const { width, height, bytes } of plan.resources) {
      check(Math.max(width, height) <= maxTextureDimension2D, "this size needs an image past the device's limits");
      check(bytes <= maxStorageBufferBindingSize, "this size needs a buffer past the device's limits");
    }
    for (const resource of plan.resources) this.bound.set(resource.id, this.create(resource, before));
  }

  binding(id: number): GPUBindingResource | undefined {
    return this.bound.get(id);
  }

  buffer(id: number): GPUBuffer {
    const buffer = this.buffers.get(id);
    check(buffer !== undefined, `the plan has no buffer ${id}`);
    return buffer;
  }

  destroy(): void {
    for (const made of [...this.textures, ...this.buffers.values()]) made.destroy();
  }

  private create({ id, kind, format, width, height, slices, bytes }: Resource, before?: Resources): GPUBindingResource {
    const label = `Phasor ${kind} ${id}`;
    if (kind === 'sampler') return this.device.createSampler({ label, magFilter: 'linear', minFilter: 'linear' });
    if (kind === 'image') {
      const texture = this.device.createTexture({
        label,
        format: FORMATS[format] as GPUTextureFormat,
        size: [width, height, Math.max(slices, 1)],
        usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.STORAGE_BINDING,
      });
      this.textures.push(texture);
      return texture.createView({ dimension: slices > 0 ? '2d-array' : '2d' });
    }
    const inherited = kind === 'state' ? before?.buffer(id) : undefined;
    if (inherited) before?.buffers.delete(id);
    const buffer =
      inherited ?? this.device.createBuffer({ label, size: roundUp(bytes, STRUCT_ALIGNMENT), usage: usageOf(kind) });
    this.buffers.set(id, buffer);
    return { buffer };
  }
}
