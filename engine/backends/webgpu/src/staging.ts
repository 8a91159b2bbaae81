// Takes a frame's uploads to the device in step with the caller's encoder. A write to the queue lands ahead of every
// command that is not yet submitted, so each frame writes to a buffer of its own, and the encoder copies from that.
import { PUSH_CONSTANT_WORDS, type FramePlan } from './plan.js';
import type { Resources } from './resources.js';

/** So many frames may be encoded before the first of them is submitted. */
const SLOTS = 16;
/** No device asks more than this of a uniform buffer's offset. */
const PASS_BYTES = 256;
const PASS_WORDS = PASS_BYTES / Uint32Array.BYTES_PER_ELEMENT;
export const PUSH_CONSTANT_BYTES = PUSH_CONSTANT_WORDS * Uint32Array.BYTES_PER_ELEMENT;

export function offsetOfPushConstants(passIndex: number): number {
  return passIndex * PASS_BYTES;
}

export class Staging {
  private readonly slots: (GPUBuffer | undefined)[] = [];
  private pushConstants: GPUBuffer | undefined;
  /** A buffer that has been outgrown may still be named by commands, so all are kept. Their sizes double. */
  private readonly made: GPUBuffer[] = [];
  private turn = 0;

  constructor(private readonly device: GPUDevice) {}

  /** Returns the buffer that holds each pass's push constants. */
  encode(encoder: GPUCommandEncoder, frame: FramePlan, resources: Resources): GPUBuffer {
    const constants = new Uint32Array(frame.passes.length * PASS_WORDS);
    frame.passes.forEach((pass, index) => {
      constants.set(pass.constants, index * PASS_WORDS);
    });
    this.pushConstants = this.atLeast(this.pushConstants, constants.byteLength, GPUBufferUsage.UNIFORM);
    const copies = [
      { to: this.pushConstants, bytes: new Uint8Array(constants.buffer) },
      ...frame.uploads.map(({ resource, bytes }) => ({ to: resources.buffer(resource), bytes })),
    ];

    this.turn = (this.turn + 1) % SLOTS;
    const total = copies.reduce((sum, { bytes }) => sum + bytes.length, 0);
    const slot = (this.slots[this.turn] = this.atLeast(this.slots[this.turn], total, GPUBufferUsage.COPY_SRC));
    let offset = 0;
    for (const { to, bytes } of copies) {
      this.device.queue.writeBuffer(slot, offset, bytes);
      encoder.copyBufferToBuffer(slot, offset, to, 0, bytes.length);
      offset += bytes.length;
    }
    return this.pushConstants;
  }

  destroy(): void {
    for (const buffer of this.made) buffer.destroy();
  }

  private atLeast(current: GPUBuffer | undefined, bytes: number, usage: GPUBufferUsageFlags): GPUBuffer {
    if (current && current.size >= bytes) return current;
    const size = 2 ** Math.ceil(Math.log2(bytes));
    const buffer = this.device.createBuffer({ label: 'Phasor staging', size, usage: usage | GPUBufferUsage.COPY_DST });
    this.made.push(buffer);
    return buffer;
  }
}
