// Calls into the C functions of a WebAssembly module.
import { PhasorError, inOwnWords } from './error.js';

type Numbers = Uint32Array | Float32Array | Float64Array;
/** A string or an array is passed by address, and an array is copied back afterwards. */
type Argument = number | string | Numbers;

export const WORD_BYTES = 4;

/** A module is gzipped before it is spelt in Base64, since that spelling hides its repeats from a server's gzip. */
export async function compileBase64(text: string): Promise<WebAssembly.Module> {
  const packed = new Blob([Uint8Array.from(atob(text), (character) => character.charCodeAt(0))]);
  const unpacked = new Response(packed.stream().pipeThrough(new DecompressionStream('gzip')));
  return WebAssembly.compile(await unpacked.arrayBuffer());
}

/** An instance has a memory of its own, which is collected with it. */
export class Wasm {
  private constructor(private readonly exported: WebAssembly.Exports) {}

  static async instantiate(module: WebAssembly.Module, supplied: WebAssembly.ModuleImports = {}): Promise<Wasm> {
    // The C library imports files, a clock and an environment. The core uses none, so each reports an empty success.
    const imports: Record<string, WebAssembly.ModuleImports> = {};
    for (const wanted of WebAssembly.Module.imports(module)) (imports[wanted.module] ??= {})[wanted.name] = () => 0;
    imports.phasor = supplied;
    const wasm = new Wasm((await WebAssembly.instantiate(module, imports)).exports);
    wasm.invoke('_initialize');
    return wasm;
  }

  /** These two views last until the next call, which may move the memory. */
  bytes(address: number, count?: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.memory, address, count);
  }

  words(address: number, count: number): Uint32Array<ArrayBuffer> {
    return new Uint32Array(this.memory, address, count);
  }

  text(address: number): string {
    const rest = this.bytes(address);
    return String.fromCharCode(...rest.subarray(0, rest.indexOf(0)));
  }

  /** Calls `phasor_<name>`. */
  call(name: string, ...given: Argument[]): number {
    const blocks: { address: number; bytes: Uint8Array; isArray: boolean }[] = [];
    const pass = (argument: Argument): number => {
      if (typeof argument === 'number') return argument;
      const isArray = typeof argument !== 'string';
      const bytes = isArray
        ? new Uint8Array(argument.buffer, argument.byteOffset, argument.byteLength)
        : new TextEncoder().encode(`${argument}\0`);
      const address = this.invoke('malloc', Math.max(bytes.length, 1));
      if (address === 0) throw new PhasorError('the host has too little memory');
      blocks.push({ address, bytes, isArray });
      this.bytes(address, bytes.length).set(bytes);
      return address;
    };
    try {
      return this.invoke(`phasor_${name}`, ...given.map(pass));
    } finally {
      for (const { address, bytes, isArray } of blocks) {
        if (isArray) bytes.set(this.bytes(address, bytes.length));
        this.invoke('free', address);
      }
    }
  }

  /** Calls a function that returns a phasor_result, and throws its message if it fails. */
  expect(name: string, ...given: Argument[]): void {
    if (this.call(name, ...given) !== 0) throw new PhasorError(inOwnWords(this.text(this.call('last_error'))));
  }

  private get memory(): ArrayBuffer {
    return (this.exported.memory as WebAssembly.Memory).buffer;
  }

  private invoke(name: string, ...numbers: number[]): number {
    return (this.exported[name] as (...numbers: number[]) => number)(...numbers);
  }
}
