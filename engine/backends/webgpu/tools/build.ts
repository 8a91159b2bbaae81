// build REPOSITORY BUILD_FOLDER: makes the package and the page from the WebAssembly in BUILD_FOLDER/wasm.
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { cp, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { generateShaders } from './shaders.js';

const [root = '', out = ''] = process.argv.slice(2);
const web = join(root, 'engine/backends/webgpu');

const generated: Plugin = {
  name: 'generated',
  setup(builder) {
    builder.onResolve({ filter: /^generated\// }, ({ path }) => ({
      path: path.endsWith('.wasm') ? join(out, path.replace('generated', 'wasm')) : join(out, `${path}.js`),
    }));
    builder.onLoad({ filter: /\.wasm$/ }, async ({ path }) => ({
      contents: gzipSync(await readFile(path), { level: 9 }),
      loader: 'base64',
    }));
  },
};

async function bundle(folder: string, entryPoints: string[], more: BuildOptions = {}): Promise<void> {
  await rm(folder, { recursive: true, force: true });
  await build({
    absWorkingDir: web,
    entryPoints,
    outdir: folder,
    chunkNames: 'parts/[name]-[hash]',
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    plugins: [generated],
    ...more,
  });
}

async function makePackage(folder: string): Promise<void> {
  const sources = ['src/index.ts', 'src/three.ts', 'src/designer.ts'];
  await bundle(folder, sources, { external: ['three', 'three/*'] });
  execFileSync(join(web, 'node_modules/.bin/tsc'), ['-p', join(web, 'src'), '--outDir', join(folder, 'types')], {
    stdio: 'inherit',
  });
  // The repository's manifest serves an install from git. The packed one has the files at its top, already built.
  const text = (await readFile(join(root, 'package.json'), 'utf8')).replaceAll('./build/web/package/', './');
  const manifest = { ...(JSON.parse(text) as { version: string }), files: undefined, scripts: undefined };
  if (!(await readFile(join(root, 'CMakeLists.txt'), 'utf8')).includes(`project(phasor VERSION ${manifest.version} `))
    throw new Error('package.json and CMakeLists.txt have different versions');
  await writeFile(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
  // The package does not hold the other pages, so a link to one becomes the page's name.
  const manual = await readFile(join(root, 'docs/web.md'), 'utf8');
  const unlinked = manual.replace(/\[([^\]]*)\]\((\w+\.md)[^)]*\)/g, "$1 (`docs/$2` in Phasor's repository)");
  await writeFile(join(folder, 'README.md'), unlinked);
  execFileSync('npm', ['pack', '--silent', '--pack-destination', out], { cwd: folder });
}

async function makePage(folder: string): Promise<void> {
  await bundle(folder, ['page/main.ts', 'page/designer_worker.ts', 'page/style.css']);
  await cp(join(web, 'page/index.html'), join(folder, 'index.html'));
  for (const name of ['before.jpg', 'after.jpg', 'close-ups.png'])
    await cp(join(root, 'assets/pictures', name), join(folder, 'pictures', name));
  for (const name of ['draco_wasm_wrapper.js', 'draco_decoder.wasm'])
    await cp(join(web, 'node_modules/three/examples/jsm/libs/draco/gltf', name), join(folder, 'draco', name));
  await cp(join(web, 'node_modules/three/LICENSE'), join(folder, 'three.js-licence.txt'));
}

// This program and the versions of its tools decide what WGSL comes of some SPIR-V.
const tools = await Promise.all([process.argv[1] ?? '', join(web, 'package-lock.json')].map((path) => readFile(path)));
await generateShaders(join(out, 'wasm'), join(out, 'generated'), tools.join());
await Promise.all([makePage(join(out, 'page')), makePackage(join(out, 'package'))]);
