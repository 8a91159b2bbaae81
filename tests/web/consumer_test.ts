// A project outside the checkout installs the packed file, and runs the manual's lines as printed.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { visit } from './support/browser.js';
import { readPicture } from './support/images.js';
import { scratch, source, web } from './support/places.js';

const manual = readFileSync(join(source, 'docs/web.md'), 'utf8');
const blocks = Array.from(manual.matchAll(/```js\n([^]*?)```/g), ([, lines]) => lines);
const [threeLines = '', sheetLines = '', reactLines = '', plainLines = ''] = blocks;
const SIDE = 240;

/** A white card at 3 m fills the left half. A small light lies far behind, in the middle of the right half. */
const threeProgram = `
import * as THREE from 'three/webgpu';
import { mrt, output, pass, uniform, velocity } from 'three/tsl';
import { traa } from 'three/addons/tsl/display/TRAANode.js';
import { phasorDof } from 'phasor-dof/three';
const flags = new URLSearchParams(location.search);
const options = { forceWebGL: flags.has('webgl'), reversedDepthBuffer: flags.has('reversed') };
const renderer = new THREE.WebGPURenderer(options);
renderer.setSize(${SIDE}, ${SIDE});
document.body.append(renderer.domElement);
const camera = flags.has('orthographic')
  ? new THREE.OrthographicCamera(-1, 1, 1, -1, 0.1, 200)
  : new THREE.PerspectiveCamera(10, 1, 0.1, 200);
const scene = new THREE.Scene();
if (!flags.has('clear')) scene.background = new THREE.Color(0);
const halfWidthAt = (distance = 0) => (flags.has('orthographic') ? 1 : distance * Math.tan(Math.PI / 36));
for (const [x, distance, side, brightness] of [[-1, 3, 2, 1], [0.5, 100, 1 / 60, 60]]) {
  const size = side * halfWidthAt(distance);
  const color = new THREE.Color().setScalar(brightness);
  const card = new THREE.Mesh(new THREE.PlaneGeometry(size, size), new THREE.MeshBasicMaterial({ color }));
  card.position.set(x * halfWidthAt(distance), 0, -distance);
  scene.add(card);
}
${threeLines}
const tools = { THREE, PhasorNode, phasorDof, mrt, output, uniform, velocity, traa };
Object.assign(globalThis, { dof, renderer, scene, camera, scenePass, pipeline, ...tools });
`;

/** Each of these takes the place of the first program's node. In this one the card is of glass. */
const sheetProgram = `
import * as THREE from 'three/webgpu';
import { pass } from 'three/tsl';
import { PhasorNode } from 'phasor-dof/three';
const [card] = scene.children;
Object.assign(card.material, { transparent: true, opacity: 0.5 });
const glass = new THREE.Scene().add(card);
${sheetLines}
globalThis.dof = dof;
Object.assign(pipeline, { outputNode: dof, needsUpdate: true });
`;

const reactProgram = `
import * as THREE from 'three/webgpu';
import { pass } from 'three/tsl';
import { PhasorNode } from 'phasor-dof/three';
import { StrictMode, createElement, useEffect, useRef } from 'react';
import { advance, createRoot, useFrame, useThree } from '@react-three/fiber';
${reactLines}
const { prepare } = PhasorNode.prototype;
PhasorNode.prototype.prepare = function () { return prepare.call((globalThis.dof = this)); };
globalThis.dof = undefined;
const size = { width: ${SIDE}, height: ${SIDE}, top: 0, left: 0 };
const root = createRoot(renderer.domElement);
await root.configure({ gl: renderer, scene, camera, size, flat: true, frameloop: 'never' });
root.render(createElement(StrictMode, null, createElement(Dof, { focus: 3, infinityRadius: 10 })));
renderer.setAnimationLoop((globalThis.loop = (time) => advance(time / 1000)));
`;

const plainProgram = `
/// <reference types="@webgpu/types" />
const device = await (await navigator.gpu.requestAdapter())?.requestDevice();
if (!device) throw new Error('no device');
const [width, height] = [64, 48];
const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.STORAGE_BINDING;
const texture = () => device.createTexture({ size: [width, height], format: 'rgba16float', usage });
const [colour, depth, output] = [texture(), texture(), texture()];
const projection = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, -0.1, 0];
const encoder = device.createCommandEncoder();
${plainLines}`;

function install(): void {
  const run = (command: string, ...flags: string[]): void =>
    void execFileSync(command, flags, { cwd: scratch, stdio: 'inherit' });
  const tool = (name: string): string => join(web, 'node_modules', name);
  const packed = readdirSync(web).find((name) => name.endsWith('.tgz')) ?? '';
  writeFileSync(join(scratch, 'package.json'), '{"private": true, "type": "module"}');
  const others = ['three', '@types/three', '@webgpu/types', 'react', '@react-three/fiber'].map(tool);
  run('npm', 'install', '--offline', '--ignore-scripts', '--no-audit', '--silent', join(web, packed), ...others);
  writeFileSync(join(scratch, 'main.js'), threeProgram);
  writeFileSync(join(scratch, 'plain.js'), plainProgram);
  writeFileSync(join(scratch, 'sheet.js'), sheetProgram);
  writeFileSync(join(scratch, 'react.js'), reactProgram);
  const checks = [
    '--allowJs',
    '--checkJs',
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--target',
    'es2022',
  ];
  run(tool('.bin/tsc'), ...checks, '--types', '@webgpu/types', 'main.js', 'plain.js');
  run(
    tool('.bin/esbuild'),
    'main.js',
    'sheet.js',
    'react.js',
    '--bundle',
    '--splitting',
    '--format=esm',
    '--outdir=site',
    '--log-level=warning',
  );
  const body = '<body style="margin:0;background:black"><script type="module" src="main.js"></script>';
  const html = `<link rel="icon" href="data:,">${body}`;
  writeFileSync(join(scratch, 'site/index.html'), html);
}

await test('an install from git names the tools that it lacks', () => {
  const script = join(source, 'engine/backends/webgpu/prepare');
  const { status, stderr } = spawnSync('/bin/bash', [script], { env: { PATH: scratch }, encoding: 'utf8' });
  assert.equal(status, 1);
  assert.match(stderr, /needs: emcmake .* spirv-opt/);
});

await test("the manual's lines", async (suite) => {
  assert.ok(threeLines.trim().split('\n').length <= 5);
  install();
  const visited = await visit(join(scratch, 'site'), { width: SIDE, height: SIDE });
  const { page, address, complaints } = visited;
  suite.after(() => visited.close());

  /** The row through the card and the light. */
  const drawRow = async (): Promise<ArrayLike<number> & Iterable<number>> => {
    // Three frames are enough for a change to show. The loop is held while the slow device catches up.
    await page.evaluate(`(async () => {
      await dof.prepare().catch(() => undefined);
      const loop = (globalThis.loop ??= renderer.getAnimationLoop());
      renderer.setAnimationLoop(loop);
      for (let frame = 0; frame < 3; ++frame) await new Promise(requestAnimationFrame);
      renderer.setAnimationLoop(null);
      await renderer.backend.device.queue.onSubmittedWorkDone();
    })()`);
    const path = `${join(scratch, 'shot')}.png` as const;
    await page.screenshot({ path });
    return readPicture(path, 'G').values.slice((SIDE * SIDE) / 2, (SIDE * SIDE) / 2 + SIDE);
  };
  /** Holds that the card's edge is sharp to within `slack` pixels, and returns the light's radius. */
  const measureDisc = async (slack = 0): Promise<number> => {
    const row = Array.from(await drawRow());
    assert.deepEqual(complaints, []);
    assert.ok((row[SIDE / 2 - 1 - slack] ?? 0) > 0.98 && (row[SIDE / 2 + slack] ?? 1) < 0.02, 'the card is sharp');
    const linear = row.slice(SIDE / 2 + slack).map((value) => value ** 2.2);
    return linear.reduce((sum, value) => sum + value) / (linear[SIDE / 4 - slack] ?? 0) / 2;
  };
  const expectDisc = async (slack = 0): Promise<void> => {
    const radius = await measureDisc(slack);
    assert.ok(Math.abs(radius - 19.4) < 1, `${radius} px`);
  };
  const start = async (flags: string): Promise<void> => {
    await page.goto(`${address}?${flags}`);
    await page.waitForFunction('globalThis.dof');
  };

  await suite.test('they draw a disc, and later settings show', async () => {
    await start('');
    await expectDisc();
    await page.evaluate('dof.settings = { focus: 3, lens: { fStop: 1.4 } }');
    const [length, stop, focus] = [17.5 / Math.tan(Math.PI / 36), 1.4, 3000];
    const radius = (length ** 2 / (stop * (focus - length)) / 2 / 35) * SIDE * (1 - 3 / 100);
    const measured = await measureDisc();
    assert.ok(Math.abs(measured - radius) < 1, `${measured} px, for ${radius}`);
    await page.evaluate('dof.settings = { focus: 3, infinityRadius: 20, exact: true, exactTexels: 8 }');
    await expectDisc();
  });

  await suite.test('the radius holds beside a lens, under the autofocus, and at half the resolution', async () => {
    await page.evaluate('dof.settings = { focus: 3, infinityRadius: 20, lens: { fStop: 8 } }');
    await expectDisc();
    await page.evaluate('dof.settings = { infinityRadius: 20, autofocus: true, autofocusPoint: [0.2, 0.5] }');
    await expectDisc();
    await page.evaluate('dof.settings = { focus: 3, infinityRadius: 20 }; void scenePass.setResolutionScale(0.5)');
    await expectDisc(2);
    await page.evaluate('void scenePass.setResolutionScale(1)');
  });

  await suite.test('the focus follows a thing or a place, and a setting may be a uniform', async () => {
    await page.evaluate('void (dof.settings = { focus: scene.children[0], infinityRadius: uniform(5) })');
    await page.evaluate('dof.settings.infinityRadius.value = 20');
    await expectDisc();
    await page.evaluate('void (dof.settings.focus = new THREE.Vector3(5, 1, -3))');
    await expectDisc();
  });

  await suite.test('a focus behind the camera warns once, and a bad setting leaves the renderer alone', async () => {
    for (const blur of ['lens: {}', 'infinityRadius: 20']) {
      await page.evaluate(`dof.settings = { focus: -1, ${blur} }`);
      assert.ok(((await drawRow())[SIDE / 2 + 4] ?? 0) > 0.2, 'the card is blurred');
    }
    assert.match(complaints.splice(0).join('|'), /^Phasor: focus is -1[^|]*$/);
    await page.evaluate('dof.settings = { fokus: 3 }');
    await drawRow();
    assert.match(complaints.splice(0).join('|'), /^[^|]*fokus[^|]*$/);
    assert.equal(await page.evaluate('renderer.outputColorSpace'), 'srgb');
    await page.evaluate('dof.settings = { focus: 3, infinityRadius: 20 }');
    await expectDisc();
    await assert.rejects(page.evaluate('phasorDof(renderer, scenePass, camera, {}, { color: scenePass })'), /color is/);
  });

  await suite.test("the colour may be any node, and TRAA's jitter is passed on", async () => {
    const useColour = (colour: string): Promise<unknown> =>
      page.evaluate(`(async () => {
        dof.dispose();
        globalThis.dof = await phasorDof(renderer, scenePass, camera, dof.settings, { colour: ${colour} });
        Object.assign(pipeline, { outputNode: dof, needsUpdate: true });
      })()`);
    await useColour('scenePass.mul(1)');
    await expectDisc();
    await page.evaluate('void scenePass.setMRT(mrt({ output, velocity }))');
    await useColour(`traa(scenePass, scenePass.getTextureNode('depth'), scenePass.getTextureNode('velocity'), camera)`);
    await page.evaluate(`{
      const { effect } = dof.running, { encode } = effect;
      globalThis.jitters = [];
      effect.encode = (...given) => (jitters.push(given[1].depthJitter), encode.apply(effect, given));
    }`);
    await expectDisc(2);
    // TRAA's camera moves by Halton's sequence, less a half, so the picture moves the other way.
    const jitters = (await page.evaluate('jitters')) as number[][];
    assert.ok(
      jitters.some(([x = 0, y = 0]) => Math.hypot(x + (1 / 4 - 0.5), y + (2 / 3 - 0.5)) < 1e-3),
      JSON.stringify(jitters),
    );
  });

  await suite.test('the recipe for React Three Fiber draws the disc of its properties', async () => {
    await page.evaluate('void scenePass.setMRT(null)');
    await page.evaluate("import('./react.js').then(() => undefined)");
    await page.waitForFunction('globalThis.dof');
    await drawRow();
    // It uses parts of three.js that have gone, or are going.
    complaints.splice(0, Infinity, ...complaints.filter((text) => !/^THREE.*(deprecated|removed)/.test(text)));
    assert.ok(Math.abs((await measureDisc()) - 9.7) < 1);
  });

  await suite.test('the recipe for transparent things keeps glass sharp before a blurred ground', async () => {
    await start('');
    await page.evaluate("import('./sheet.js').then(() => undefined)");
    const row = await drawRow();
    assert.deepEqual(complaints, []);
    const [glass = 0, ground = 1, disc = 0] = [-1, 0, SIDE / 4 + 15].map((x) => row[SIDE / 2 + x]);
    assert.ok(Math.abs(glass - 0.5 ** (1 / 2.2)) < 0.03 && ground < 0.02 && disc > 0.4, `${glass} ${ground} ${disc}`);
  });

  await suite.test('on a transparent canvas, silhouettes are soft and discs show', async () => {
    await start('clear');
    await expectDisc();
    const level = (await drawRow())[(3 * SIDE) / 4] ?? 0;
    const onBlack = ((60 * 2 ** 2) / (Math.PI * 19.4 ** 2)) ** (1 / 2.2);
    assert.ok(Math.abs(level - onBlack) < 0.05, `${level}, for ${onBlack}`);
    await page.evaluate('dof.settings = { focus: 100, infinityRadius: 0.5 }');
    const row = await drawRow();
    assert.ok((row[SIDE / 2 - 6] ?? 1) < 0.9 && (row[SIDE / 2 + 6] ?? 0) > 0.1, 'the card is blurred');
  });

  await suite.test('they follow an orthographic camera with reversed depth', async () => {
    await start('orthographic&reversed');
    await expectDisc();
  });

  await suite.test('they fail clearly on the WebGL fallback', async () => {
    const thrown = new Promise((resolve) => page.once('pageerror', resolve));
    await page.goto(`${address}?webgl`);
    assert.match(String(await thrown), /needs WebGPU.*WebGL fallback/);
    await assert.rejects(page.evaluate('phasorDof(renderer, scenePass, camera)'), /WebGL fallback/);
  });
});
