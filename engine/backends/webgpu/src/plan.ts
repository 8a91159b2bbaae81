// Reads the structs of <phasor/plan.h>, which says what each member means.
import { WORD_BYTES, type Wasm } from './wasm.js';

/** The numbers of the caller's images. */
export const CALLERS = { colour: 0, depth: 1, output: 2, sheetColour: 3, sheetDepth: 4 } as const;
const KINDS = ['image', 'sampler', 'buffer', 'constants', 'lists', 'state'] as const;
export const PUSH_CONSTANT_WORDS = 12;

export interface Resource {
  id: number;
  kind: (typeof KINDS)[number];
  /** A phasor_format. */
  format: number;
  width: number;
  height: number;
  slices: number;
  bytes: number;
  clearedBytes: number;
}

export interface Step {
  /** Its shader's index in the plan, and its name. */
  shaderIndex: number;
  shader: string;
  /** By binding. */
  resources: Map<number, number>;
}

export interface Plan {
  resources: Resource[];
  steps: Step[];
}

export interface Pass {
  step: number;
  counts: [number, number, number];
  /** The buffer that holds the counts instead, or zero. */
  list: number;
  listOffset: number;
  constants: number[];
}

export interface FramePlan {
  /** The bytes last until the planner is next called. */
  uploads: { resource: number; bytes: Uint8Array<ArrayBuffer> }[];
  clears: number[];
  passes: Pass[];
}

/** Takes a struct's members in order. */
class Members {
  private next = 0;
  constructor(private readonly words: Uint32Array) {}

  word(): number {
    return this.words[this.next++] ?? 0;
  }

  skip(count: number): this {
    this.next += count;
    return this;
  }
}

/** Reads an address and a count from `owner`, and then that many structs of so many words. */
function readList<T>(wasm: Wasm, owner: Members, words: number, read: (members: Members) => T): T[] {
  const address = owner.word();
  return Array.from({ length: owner.word() }, (_, index) =>
    read(new Members(wasm.words(address + index * words * WORD_BYTES, words))),
  );
}

export function readPlan(wasm: Wasm, address: number): Plan {
  const plan = new Members(wasm.words(address, 6));
  const resources = readList(wasm, plan, 9, (members) => ({
    id: members.word(),
    kind: KINDS[members.word()] ?? 'image',
    format: members.word(),
    width: members.word(),
    height: members.word(),
    slices: members.word(),
    bytes: members.word(),
    clearedBytes: members.word(),
  }));
  const shaders = readList(wasm, plan, 7, (members) => ({
    name: wasm.text(members.word()),
    bindings: readList(wasm, members, 2, (binding) => binding.word()),
  }));
  const steps = readList(wasm, plan, 2, (members) => {
    const shaderIndex = members.word();
    const { name, bindings } = shaders[shaderIndex] as (typeof shaders)[number];
    const bound = new Members(wasm.words(members.word(), bindings.length));
    return { shaderIndex, shader: name, resources: new Map(bindings.map((binding) => [binding, bound.word()])) };
  });
  return { resources, steps };
}

/** WebGPU orders one command after another by itself, so the barriers are skipped. */
export function readFramePlan(wasm: Wasm, words: Uint32Array): FramePlan {
  const frame = new Members(words).skip(2);
  return {
    uploads: readList(wasm, frame, 3, (members) => ({
      resource: members.word(),
      bytes: wasm.bytes(members.word(), members.word()),
    })),
    clears: readList(wasm, frame, 1, (members) => members.word()),
    passes: readList(wasm, frame, 21, (members) => ({
      step: members.skip(1).word(),
      counts: [members.word(), members.word(), members.word()],
      list: members.word(),
      listOffset: members.word(),
      constants: Array.from({ length: PUSH_CONSTANT_WORDS }, () => members.word()),
    })),
  };
}
