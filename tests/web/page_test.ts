// Drives the page as a visitor would. With PICTURES set to a folder, the screenshots are kept there.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ElementHandle } from 'puppeteer-core';
import { visit } from './support/browser.js';
import { paint, psnr, readPicture, writePicture, type Picture } from './support/images.js';
import { scratch, web } from './support/places.js';

const DESKTOP = { width: 1100, height: 640 };
const PHONE = { width: 375, height: 667 };
/** Two pictures that score less than this differ plainly. */
const ALIKE_DB = 50;
const TRIANGLE = {
  asset: { version: '2.0' },
  scenes: [{ nodes: [0] }],
  nodes: [{ mesh: 0 }],
  meshes: [{ primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
  materials: [{ doubleSided: true }],
  accessors: [{ bufferView: 0, componentType: 5126, type: 'VEC3', count: 3, min: [-1, 0, 0], max: [1, 1, 0] }],
  bufferViews: [{ buffer: 0, byteLength: 36 }],
  buffers: [{ uri: 'corners.bin', byteLength: 36 }],
};

await test('the page', async (suite) => {
  // It is served from a folder below the root, as on most hosts.
  const visited = await visit(web, PHONE);
  const { page, complaints, requests } = visited;
  const address = `${visited.address}page/`;
  suite.after(() => visited.close());
  const check = (name: string, body: () => Promise<void>): Promise<void> =>
    suite.test(name, async () => {
      await body();
      assert.deepEqual(complaints.splice(0), []);
    });
  const text = (id: string): Promise<string> => page.$eval(`#${id}`, (element) => element.textContent);
  const waitForText = (id: string, part: string): Promise<unknown> =>
    page.waitForFunction(
      (...[name, wanted]) => document.getElementById(name)?.textContent.includes(wanted),
      {},
      id,
      part,
    );
  const keep = (name: string): Promise<unknown> =>
    page.screenshot({ path: `${join(process.env.PICTURES ?? scratch, name)}.png` });
  const open = async (...paths: string[]): Promise<void> => {
    await ((await page.$('#files')) as ElementHandle<HTMLInputElement>).uploadFile(...paths);
  };
  const press = (id: string): Promise<void> => page.focus(`#${id}`).then(() => page.keyboard.press('Space'));
  const downloaded = async (name: string): Promise<string> => {
    for (let tries = 0; tries < 600 && !existsSync(join(scratch, name)); ++tries) await sleep(100);
    return join(scratch, name);
  };

  /** From the middle of an element. */
  const drag = async (id: string, right: number, down = 0): Promise<void> => {
    await page.hover(`#${id}`);
    const { x = 0, y = 0 } = (await (await page.$(`#${id}`))?.clickablePoint()) ?? {};
    await page.mouse.down();
    await page.mouse.move(x + right, y + down);
    await page.mouse.up();
  };
  const valueOf = (id: string): Promise<number> => page.$eval(`input#${id}`, (slider) => slider.valueAsNumber);

  let shown: Picture | undefined;
  /** Waits for the frame, and holds that it differs from the one before. */
  const expectChange = async (name: string): Promise<void> => {
    await page.waitForSelector('#picture[aria-busy=false]');
    const path = `${join(scratch, 'canvas')}.png` as const;
    await (await page.$('#canvas'))?.screenshot({ path });
    await keep(name);
    const picture = readPicture(path, 'R,G,B');
    assert.equal(await page.$('#status.fault'), null, await text('status'));
    assert.ok(
      picture.values.some((value) => value > 0.5),
      `${name} is dark`,
    );
    if (shown?.values.length === picture.values.length)
      assert.ok(psnr(picture, shown) < ALIKE_DB, `${name} changed nothing`);
    shown = picture;
  };

  await check('it fits a phone, and stands still if the visitor prefers that', async () => {
    await (
      await page.createCDPSession()
    ).send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: scratch });
    await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);
    await page.goto(address);
    await page.waitForSelector('#controls:not([inert]), #stills:not([hidden])');
    assert.equal(await text('why-not'), '');
    await waitForText('figures', '7.6 %');
    await expectChange('phone');
    const overflows = await page.$$eval('html, #controls', (all) =>
      all.map((box) => box.scrollWidth > box.clientWidth),
    );
    assert.deepEqual(overflows, [false, false]);
  });

  await check('a click or an arrow key focuses', async () => {
    await page.click('#canvas', { offset: { x: 300, y: 8 } });
    await expectChange('focus-far');
    assert.match(await text('status'), /Focused at infinity/);
    for (let step = 0; step < 23; ++step) await page.keyboard.press('ArrowDown');
    await expectChange('focus-near');
    assert.match(await text('status'), /Focused at 0\.\d+ m/);
  });

  await check('the camera turns and zooms, and the f-stop changes the picture and the code', async () => {
    await drag('canvas', 30, 10);
    await expectChange('turned');
    await page.mouse.wheel({ deltaY: 300 });
    await page.waitForSelector('#picture[aria-busy=true]');
    await expectChange('zoomed');
    const radius = async (): Promise<number> => Number(/infinityRadius: ([\d.]+)/.exec(await text('code'))?.[1]);
    const before = await radius();
    await page.focus('#stops');
    for (let step = 0; step < 4; ++step) await page.keyboard.press('ArrowRight');
    await expectChange('stopped-down');
    assert.equal(await text('f-stop'), 'f/5.7');
    assert.ok(Math.abs((await radius()) / before - 0.5) < 0.01);
    for (let step = 0; step < 4; ++step) await page.keyboard.press('ArrowLeft');
  });

  await check('the scene moves', async () => {
    await press('moving');
    await sleep(2000);
    await press('moving');
    await expectChange('moved');
  });

  await check('a look changes the picture, and so does the split', async () => {
    await page.select('#look', 'six blades');
    await expectChange('six-blades');
    await page.select('#look', 'plain');
    await expectChange('plain');
    await page.select('#compare', 'three');
    await expectChange('split');
    await page.setViewport(DESKTOP);
    await page.waitForFunction(() => (document.getElementById('canvas')?.clientWidth ?? 0) > 500);
    await expectChange('desktop');
    await drag('divider', -100);
    await expectChange('split-dragged');
    assert.ok((await valueOf('split')) < 40);
    await page.click('#canvas', { offset: { x: 600, y: 8 } });
    await expectChange('split-far');
    await page.setViewport(PHONE);
    await page.select('#compare', 'nothing');
    await expectChange('phone-again');
  });

  await check('the count of components sets the ripple, in exact mode, and the designer runs', async () => {
    await page.focus('#components-2');
    await page.keyboard.press('ArrowLeft');
    await waitForText('figures', '23 %');
    await expectChange('one-component');
    await page.click('#components-3');
    await waitForText('figures', '2.7 %');
    await expectChange('three-components');
    const plot = await page.$eval('#plot', (element) => element.innerHTML);
    await page.select('#profile', 'ring');
    await waitForText('figures', 'With 3');
    await expectChange('ring');
    assert.notEqual(await page.$eval('#plot', (element) => element.innerHTML), plot);
    await press('save-kernel');
    const saved = JSON.parse(readFileSync(await downloaded('kernel.json'), 'utf8')) as {
      profile: string;
      components: [];
    };
    assert.deepEqual([saved.profile, saved.components.length], ['ring', 3]);
    await press('exact');
    await expectChange('default-mode');
  });

  await check('Measure gives a table that names the adapter', async () => {
    await page.select('#measure-size', 'shown');
    await press('measure');
    await page.waitForSelector('#report:not([hidden]), #status.fault');
    const report = await page.$eval('textarea', (element) => element.value);
    await keep('measured');
    assert.match(
      report,
      /adapter \| .*swiftshader.*not a GPU[^]*Phasor \| [\d.]+ ms[^]*three\.js r\d+ \| -?[\d.]+ ms[^]*timestamp/,
    );
  });

  await check('it opens a model, and names what is wrong with a broken one', async () => {
    const [model, corners] = [join(scratch, 'model.gltf'), join(scratch, 'corners.bin')];
    writeFileSync(model, '{"asset": ');
    await open(model);
    await waitForText('status', 'model.gltf could not be read. It is damaged');
    writeFileSync(model, JSON.stringify(TRIANGLE));
    writeFileSync(corners, Float32Array.of(-1, 0, 0, 1, 0, 0, 0, 1, 0));
    await open(model);
    await waitForText('status', 'also needs corners.bin');
    await open(model, corners);
    await page.waitForSelector('#reset:not([hidden])');
    await expectChange('model');
  });

  await check('it opens a photograph with its depth, and saves it at its own size', async () => {
    const [photograph, map] = [join(scratch, 'a.png'), join(scratch, 'b.png')];
    const isSubject = (x: number, y: number): boolean => Math.hypot(x - 240, y - 130) < 70;
    writePicture(
      photograph,
      paint(480, 320, (x, y) => [(x >> 2) % 2, y / 320, isSubject(x, y) ? 1 : 0]),
      'R,G,B',
      'uint8',
    );
    writePicture(
      map,
      paint(240, 160, (x, y) => [isSubject(2 * x, 2 * y) ? 0.8 : 0.1]),
      'Y',
      'uint8',
    );
    await open(map, photograph);
    await page.waitForSelector('#photograph-rows:not([hidden])');
    await expectChange('photograph');
    await press('save');
    const { width, height, values } = readPicture(await downloaded('phasor.png'), 'R');
    const contrastAt = (x: number, y: number): number =>
      Math.abs((values[y * width + x] ?? 0) - (values[y * width + x + 4] ?? 0));
    assert.deepEqual([width, height], [480, 320]);
    assert.ok(contrastAt(241, 80) > 0.95 && contrastAt(241, 240) < 0.15, 'the subject alone is sharp');
  });

  await check('without WebGPU it says so, and has a split to drag and a designer that can be stopped', async () => {
    await page.evaluateOnNewDocument(() => Reflect.deleteProperty(Navigator.prototype, 'gpu'));
    await page.goto(address);
    await waitForText('why-not', 'no WebGPU');
    await page.setViewport({ width: 900, height: 1300 });
    await page.waitForFunction(() => [...document.images].every((image) => image.naturalWidth > 0));
    await drag('still-divider', 90);
    assert.ok((await valueOf('still-split')) > 55);
    const disc = (): Promise<string> => page.$eval('canvas#disc', (canvas) => canvas.toDataURL());
    await waitForText('figures', '7.6 %');
    const ofTwo = await disc();
    await page.click('#components-1');
    await waitForText('figures', '23 %');
    assert.notEqual(await disc(), ofTwo);
    await page.select('#profile', 'soap');
    await page.click('#components-8');
    await page.waitForFunction(() => (document.querySelector('progress')?.value ?? 0) > 0);
    await keep('no-webgpu');
    await page.click('#stop');
    assert.match(await text('figures'), /Stopped/);
  });

  await check('it calls no other host', () => {
    assert.deepEqual(
      requests.filter((request) => !request.startsWith(address) && !/^(data|blob):/.test(request)),
      [],
    );
    return Promise.resolve();
  });
});
