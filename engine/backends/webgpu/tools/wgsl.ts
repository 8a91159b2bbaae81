// Translates one fitted SPIR-V module to WGSL, and reads its bindings off the result.
import { execFile } from 'node:child_process';
import { translate } from 'naga-wasm';
import { PUSH_CONSTANTS, type Shader } from '../src/shader.js';
import { minifyWgsl } from './minify_wgsl.js';
import { repairForNaga } from './spirv_repairs.js';
import { requireRoomInSafari } from './variable_bytes.js';

/** The variant's constants rule out most of a shader's branches, and with them some of its bindings. */
const FOLDING = [
  '--ccp',
  '--eliminate-dead-branches',
  '--merge-blocks',
  '--simplify-instructions',
  '--eliminate-dead-branches',
  '--merge-blocks',
  '--eliminate-dead-code-aggressive',
  '--eliminate-dead-const',
  '--strip-debug',
  '--compact-ids',
];

export function fold(spirv: Uint8Array): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { encoding: 'buffer', maxBuffer: Infinity } as const;
    const flags = ['--skip-validation', ...FOLDING, '-', '-o', '-'];
    execFile('spirv-opt', flags, options, (error, folded) => {
      if (error) reject(new Error(error.message));
      else resolve(folded);
    }).stdin?.end(spirv);
  });
}

function describe(
  code: string,
  name: string,
  space: string,
  type: string,
): Omit<Shader['bindings'][number], 'binding'> {
  if (space === 'uniform') return { buffer: { type: 'uniform' } };
  if (space !== '') return { buffer: { type: space.includes('read_write') ? 'storage' : 'read-only-storage' } };
  if (type === 'sampler') return { sampler: {} };
  const viewDimension = type.includes('_array') ? '2d-array' : '2d';
  const [format = '', access] = /<(.*)>/.exec(type)?.[1]?.split(/, ?/) ?? [];
  if (type.startsWith('texture_storage')) {
    const texture = { format: format as GPUTextureFormat, viewDimension } as const;
    return { storageTexture: { ...texture, access: access === 'write' ? 'write-only' : 'read-write' } };
  }
  // An image that is only fetched from may be of 32-bit floats, or a depth buffer.
  const float = code.includes(`textureSampleLevel(${name},`) ? 'float' : 'unfilterable-float';
  const sampleType = format === 'u32' ? 'uint' : format === 'i32' ? 'sint' : float;
  return { texture: { sampleType, viewDimension, multisampled: type.includes('multisampled') } };
}

/**
 * Naga copies the built-ins to private variables, and calls the shader's one function. WebGPU then cannot prove that
 * every invocation reaches a barrier, so that function becomes the entry point, with the built-ins as its parameters.
 */
function passBuiltInsAsParameters(code: string): string {
  const [entry, head, copies = ''] = /(@compute .*\nfn main\(.*\{)\n([^}]*)\}/.exec(code) ?? [];
  if (entry === undefined || head === undefined) throw new Error('Naga wrote no entry point of the form expected');
  let rest = code.replace(entry, '');
  let parameters = head;
  for (const [, variable = '', parameter = ''] of copies.matchAll(/(\w+) = (\w+);/g)) {
    rest = rest.replace(new RegExp(`var<private> ${variable}: .*;`), '');
    parameters = parameters.replace(` ${parameter}:`, ` ${variable}:`);
  }
  return rest.replace('fn function_() {', parameters);
}

export function toShader(spirv: Uint8Array): Shader {
  const code = translate({ from: 'spirv', to: 'wgsl', source: repairForNaga(spirv) }).replace(
    /var<immediate>/,
    `@group(0) @binding(${PUSH_CONSTANTS}) var<uniform>`,
  );
  const declarations = code.matchAll(/@binding\((\d+)\)\s+var(?:<(.*?)>)? (\w+): (.*);/g);
  const bindings = Array.from(declarations, ([, number, space = '', name = '', type = '']) => {
    const binding = Number(number);
    return binding === PUSH_CONSTANTS
      ? { binding, buffer: { hasDynamicOffset: true } }
      : { binding, ...describe(code, name, space, type) };
  });
  const minified = minifyWgsl(passBuiltInsAsParameters(code));
  requireRoomInSafari(minified);
  return { code: minified, bindings };
}
