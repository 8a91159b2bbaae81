// Generates a module of WGSL for every step that an effect can have, and an index that loads each on demand.
import { createHash } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { FEATURE_BITS, Planner, type Feature } from '../src/planner.js';
import { shaderKey, type Fitting } from '../src/shader.js';
import { Wasm } from '../src/wasm.js';
import { fold, toShader } from './wgsl.js';

const FITTINGS: Fitting[] = [false, true].flatMap((alpha) => [
  { alpha, depthSamples: 1 },
  { alpha, depthSamples: 4 },
]);

async function load(path: string): Promise<Wasm> {
  return Wasm.instantiate(await WebAssembly.compile(new Uint8Array(await readFile(path))));
}

function digest(...parts: (Uint8Array | string)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part), createHash('sha256'))
    .digest('hex')
    .slice(0, 12);
}

/** The SPIR-V for each key. */
async function fitAll(wasmFolder: string): Promise<[string, Uint8Array][]> {
  const wasm = await load(join(wasmFolder, 'shaders.wasm'));
  const fitted = new Map<string, Uint8Array>();
  for (const fitting of FITTINGS) {
    const features = (Object.keys(FEATURE_BITS) as Feature[]).filter((name) => name !== 'alpha' || fitting.alpha);
    const planner = new Planner(wasm, { width: 1, height: 1, maxQuality: 'high', features, ...fitting });
    for (const step of planner.plan.steps) fitted.set(shaderKey(step, fitting), planner.code(step.shaderIndex));
  }
  return [...fitted];
}

/** Returns the name of the module's file. It follows from the code, so keys that fold to the same code share one. */
async function generateModule(folder: string, shader: string, spirv: Uint8Array, tools: string): Promise<string> {
  const folded = await fold(spirv);
  const name = `${shader}-${digest(folded, tools)}.js`;
  if (!existsSync(join(folder, name)))
    writeFileSync(join(folder, name), `export default ${JSON.stringify(toShader(folded))};\n`);
  return name;
}

/** `tools` stands for the translator's version. A second run with the same makes only what has changed. */
export async function generateShaders(wasmFolder: string, folder: string, tools: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const record = join(folder, 'translated.json');
  const names = JSON.parse(existsSync(record) ? await readFile(record, 'utf8') : '{}') as Record<string, string>;
  const lines: string[] = [];
  const waiting = await fitAll(wasmFolder);
  const work = async (): Promise<void> => {
    for (let job = waiting.pop(); job; job = waiting.pop()) {
      const [key, spirv] = job;
      try {
        const name = (names[digest(spirv, tools)] ??= await generateModule(
          folder,
          key.replace(/[ -].*/, ''),
          spirv,
          tools,
        ));
        lines.push(`  '${key}': () => import('./${name}'),\n`);
      } catch (cause) {
        throw new Error(`${key} could not be translated`, { cause });
      }
    }
  };
  await Promise.all(cpus().map(work));
  await writeFile(record, JSON.stringify(names));
  await writeFile(join(folder, 'shaders.js'), `export default {\n${lines.sort().join('')}};\n`);
}
