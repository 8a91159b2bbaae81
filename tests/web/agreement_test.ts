// The package gives the pictures of `phasor dof`, and WebGPU reports no error.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test, type TestContext } from 'node:test';
import type { Kernel, Options, Settings } from '../../engine/backends/webgpu/src/index.js';
import { decode, offer, openHarness, shotOf, smallFrame } from './support/harness.js';
import { paint, psnr, readPicture, writePicture, type Picture } from './support/images.js';
import { program, scratch, source } from './support/places.js';

const LEAST_DB = 82;

interface Case {
  /** Of `phasor dof`, beside the focus and the radius. */
  flags?: string[];
  settings?: Settings;
  options?: Partial<Options>;
  frame?: Picture;
  sheet?: Picture;
}

function readJson(path: string): unknown {
  return JSON.parse(readFileSync(join(source, 'assets', path), 'utf8'));
}

function sceneCase(name: string): Case {
  const lens = readJson(`scenes/${name}.json`) as { focus: number; infinity_radius: number };
  const frame = readPicture(join(source, `assets/scenes/${name}.exr`), '0,1,2,3,4');
  return { frame, settings: { focus: lens.focus, infinityRadius: lens.infinity_radius } };
}

function smallCases(): Record<string, Case> {
  const triangle = paint(24, 24, (x, y) => (Math.abs(x - 12) < (y - 2) / 2 && y < 22 ? [1, 1, 1] : [0, 0, 0]));
  writePicture(join(scratch, 'aperture.exr'), triangle, 'R,G,B');
  const pixels = [...triangle.values] as unknown as Float32Array; // Only plain lists reach the page.
  return {
    "blades, cat's eye and fringe": {
      flags: ['--blades', '6', '--blade-rotation', '20', '--cats-eye', '0.5', '--fringe', '0.4'],
      settings: { blades: 6, bladeRotation: 20, catsEye: 0.5, fringe: 0.4 },
      options: { features: ['aperture'] },
    },
    'a picture of the aperture': {
      flags: ['--aperture', join(scratch, 'aperture.exr')],
      settings: { apertureImage: { width: 24, height: 24, pixels } },
      options: { features: ['aperture'] },
    },
    'a kernel file, a squeeze and a tilt': {
      flags: ['--kernel', join(source, 'assets/looks/ring.json'), '--squeeze', '1.5', '--tilt-y', '0.3'],
      settings: { kernel: readJson('looks/ring.json') as Kernel, squeeze: 1.5, tilt: [0, 0.3] },
    },
    'spherical aberration and swirl': {
      flags: ['--spherical', '0.8', '--swirl', '0.7'],
      settings: { spherical: 0.8, swirl: 0.7 },
    },
    'a sheet': {
      sheet: paint(150, 100, (x, y) => (x > 60 && x < 120 && y > 30 ? [0.1, 0.2, 0.4, 0.5, 2] : [0, 0, 0, 0, 2])),
      options: { features: ['sheet'] },
    },
    alpha: { frame: smallFrame(false), options: { features: ['alpha'] } },
    autofocus: {
      flags: ['--autofocus', '--autofocus-x', '0.9'],
      settings: { autofocus: true, autofocusPoint: [0.9, 0.5] },
    },
    'exact mode': {
      flags: ['--exact-texels', '8', '--components', '2', '--spherical', '-1'],
      settings: { exact: true, exactTexels: 8, spherical: -1, kernel: { family: 'equal-ripple', components: 2 } },
      options: { features: ['exact'] },
    },
    'a multisampled depth buffer, with a projection': {
      flags: ['--aliased'], // The samples of each pixel agree, which says that none is mixed.
      settings: { projection: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0], clearDepth: 0 },
      options: { depthSamples: 4 },
    },
  };
}

function runProgram(frame: Picture, { flags = [], sheet }: Case, { focus, infinityRadius }: Settings): Picture {
  const [input, second, output] = ['in', 'sheet', 'out'].map((name) => join(scratch, `${name}.exr`)) as [
    string,
    string,
    string,
  ];
  writePicture(input, frame, 'R,G,B,A,Z');
  if (sheet) writePicture(second, sheet, 'R,G,B,A,Z');
  const lens = ['--focus', String(focus), '--infinity-radius', String(infinityRadius)];
  execFileSync(program, ['dof', input, '-o', output, ...lens, ...flags, ...(sheet ? ['--sheet', second] : [])], {
    stdio: 'pipe',
  });
  return readPicture(output, 'R,G,B,A');
}

await test('agreement with the command line', async (suite) => {
  const visited = await openHarness();
  suite.after(() => visited.close());
  const compare = async (context: TestContext, given: Case): Promise<void> => {
    const { frame = smallFrame(), sheet, options = {} } = given;
    const settings = { focus: 3, infinityRadius: 12, ...given.settings };
    const shot = { ...shotOf('frame', frame), sheet: sheet && offer('sheet', sheet) };
    const [picture] = await visited.page.evaluate((...all) => harness.render(...all), shot, options, settings);
    assert.deepEqual(visited.complaints.splice(0), []);
    const score = psnr(decode(shot, picture), runProgram(frame, given, settings));
    context.diagnostic(`${score.toFixed(1)} dB`);
    assert.ok(score >= LEAST_DB, `${score} dB`);
  };
  for (const [name, given] of Object.entries(smallCases()))
    await suite.test(name, (context) => compare(context, given));
  for (const name of ['night', 'hedge', 'gentle'])
    await suite.test(name, (context) => compare(context, sceneCase(name)));
});
