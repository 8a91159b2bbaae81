// The package's promises apart from its picture: its size, its errors, and what it holds on to.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import type { Options, Settings } from '../../engine/backends/webgpu/src/index.js';
import { requireRoomInSafari, variableBytes } from '../../engine/backends/webgpu/tools/variable_bytes.js';
import { openHarness, shotOf, smallFrame } from './support/harness.js';
import { scratch, source } from './support/places.js';

const MOST_BYTES = 280_000;

await test('the interface', async (suite) => {
  const visited = await openHarness();
  const { page, complaints, requests } = visited;
  suite.after(() => visited.close());
  const check = (name: string, body: (say: (text: string) => void) => Promise<void>): Promise<void> =>
    suite.test(name, async (context) => {
      await body(context.diagnostic.bind(context));
      assert.deepEqual(complaints.splice(0), []);
    });
  const shot = shotOf('frame', smallFrame());
  /** This view has few shaders, and shows the settings that a frame was given. */
  const radii: Settings = { debugView: 'radius', focus: 3, infinityRadius: 12 };

  /** The browser checks each module, but is spared making machine code of it. */
  const createUncompiled = (options: Partial<Options>): Promise<void> =>
    page.evaluate(async (given) => {
      const device = await harness.newDevice();
      device.createComputePipelineAsync = async ({ compute }) => {
        const { messages } = await compute.module.getCompilationInfo();
        if (messages.length > 0) throw new Error(messages[0]?.message);
        return {} as GPUComputePipeline;
      };
      await harness.phasor.DepthOfField.create(device, { width: 1920, height: 1080, ...given });
      device.destroy();
    }, options);

  await check('the default features load at most 280 kB, gzipped', async (say) => {
    await createUncompiled({});
    const files = requests.map((address) => new URL(address).pathname).filter((path) => path.startsWith('/package/'));
    const bytes = files.reduce((sum, path) => sum + gzipSync(readFileSync(join(scratch, path))).length, 0);
    say(`${bytes} bytes in ${files.length} files`);
    assert.ok(files.length > 20 && bytes <= MOST_BYTES, `${bytes} bytes`);
    assert.deepEqual(
      files.filter((path) => /exact|sheet|designer/.test(path)),
      [],
    );
  });

  await check('every shader of every feature is valid WGSL', async () => {
    for (const depthSamples of [1, 4] as const)
      for (const alpha of [[], ['alpha']] as const)
        await createUncompiled({
          maxQuality: 'high',
          features: ['exact', 'aperture', 'sheet', ...alpha],
          depthSamples,
        });
  });

  await check('every member of phasor_dof is a setting', async () => {
    const header = readFileSync(join(source, 'engine/include/phasor/settings.h'), 'utf8');
    const code = header.replace(/\/\*[^]*?\*\//g, '');
    const members = /struct phasor_dof \{([^]*?)\}/.exec(code)?.[1]?.match(/\w+(?=(\[\d\])?[,;])/g) ?? [];
    const names = members
      .filter((name) => name !== 'struct_size')
      .map((name) => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()));
    assert.ok(names.length > 30);
    const declared = ['settings', 'table.generated']
      .map((name) => readFileSync(join(scratch, `package/types/${name}.d.ts`), 'utf8'))
      .join();
    const errors = await page.evaluate(async (all) => {
      const effect = await harness.phasor.DepthOfField.create(harness.device, {
        width: 8,
        height: 8,
        compileOnUse: true,
      });
      return Promise.all(all.map((name) => effect.prepare({ [name]: NaN }).then(() => '', String)));
    }, names);
    names.forEach((name, index) => {
      assert.ok(declared.includes(` ${name}?:`), name);
      assert.match(errors[index] ?? '', new RegExp(`^PhasorError: ${name} .*must be`));
    });
  });

  await check('a device in compatibility mode is refused by name', () =>
    assert.rejects(
      page.evaluate(async () => {
        const device = await (await navigator.gpu.requestAdapter({ featureLevel: 'compatibility' }))?.requestDevice();
        if (device) await harness.phasor.DepthOfField.create(device, { width: 8, height: 8, compileOnUse: true });
      }),
      /compatibility mode/,
    ),
  );

  await suite.test("variables past Safari's limit fail the build", () => {
    const withCount = (count: number): string =>
      `struct A{B:f32,C:array<vec3f,2>,}var<private> D:A;fn main(){var E:array<A,${count}>;var F:vec2i;}`;
    assert.deepEqual(variableBytes(withCount(2)), { function: 104, private: 48 });
    assert.throws(() => {
      requireRoomInSafari(withCount(171));
    }, /8216 bytes/);
  });

  await check('a bad argument throws an error that names it', async () => {
    const cases: [object, object, RegExp][] = [
      [{ fokus: 3 }, {}, /fokus is not a setting/],
      [{ focus: '3' }, {}, /focus must be a number/],
      [{ catsEye: 2 }, {}, /catsEye is 2, but must be from 0 to 1/],
      [{ blades: 5.5 }, {}, /blades must be a whole number/],
      [{ blades: 6 }, {}, /blades.* the feature 'aperture'/],
      [{ exact: true }, {}, /exact needs the feature 'exact'/],
      [{ quality: 'high' }, {}, /quality is above maxQuality/],
      [{ lens: { fStop: 0 } }, {}, /fStop is 0/],
      [{ lens: {}, focus: 0.01 }, {}, /focus is at or under the focal length/],
      [{ projection: [1, 2, 3] }, {}, /projection must be a list of 16 numbers/],
      [{ kernel: { family: 'article', components: 7 } }, {}, /no kernel of 7 components/],
      [{ kernel: { components: [{ envelope: -1, frequency: 0, cos: 1, sin: 0 }] } }, {}, /kernel.*envelope/],
      [{}, { width: 0 }, /size has a side of zero/],
      [{}, { width: 100 }, /viewport is 150x100.* call resize/],
      [{}, { width: 9000 }, /device's limit of 8192/],
      [{}, { features: ['glass'] }, /features must be one of/],
      [{}, { depthSamples: 2 }, /depthSamples must be 1 or 4/],
    ];
    for (const [settings, options, message] of cases)
      await assert.rejects(
        page.evaluate((...all) => harness.render(...all), shot, options, { ...radii, ...settings }),
        message,
      );

    const messages = await page.evaluate(async (given) => {
      const { device, phasor, newTexture } = harness;
      const effect = await phasor.DepthOfField.create(device, { width: 150, height: 100, compileOnUse: true });
      const frame = await harness.frameOf(given);
      const changes = [
        { output: newTexture([150, 100], 'rgba8unorm') },
        { colour: frame.output },
        { depth: newTexture([20, 20], 'r32float'), depthViewport: { x: 0, y: 0, width: 75, height: 50 } },
        { sheet: { colour: frame.colour, depth: frame.depth } },
      ];
      return changes.map((change) => {
        try {
          return String(effect.encode(device.createCommandEncoder(), { ...frame, ...change }, {}));
        } catch (error) {
          return String(error);
        }
      });
    }, shot);
    assert.match(messages.join(), /must be rgba16float.*also an input.*past depth, which is 20x20.*feature 'sheet'/);
  });

  await check('frames in one encoder keep their own settings', async () => {
    const other = { ...radii, focus: 20 };
    const both = await page.evaluate((...all) => harness.render(...all), shot, {}, radii, other);
    const alone = await page.evaluate((...all) => harness.render(...all), shot, {}, radii);
    assert.ok(both[0] === alone[0] && both[0] !== both[1]);
  });

  await check('a resize keeps the autofocus, and one that is refused changes nothing', async () => {
    const [first, resized, jumped] = await page.evaluate(
      async (given, settings) => {
        const { device, phasor } = harness;
        const effect = await phasor.DepthOfField.create(device, { width: 150, height: 100, compileOnUse: true });
        const frame = await harness.frameOf(given);
        await effect.prepare(settings);
        const show = (more: Settings): Promise<string> => {
          const encoder = device.createCommandEncoder();
          effect.encode(encoder, frame, { ...settings, ...more });
          device.queue.submit([encoder.finish()]);
          return harness.read(frame.output);
        };
        const pictures = [await show({})];
        effect.resize(400, 300);
        await Promise.resolve()
          .then(effect.resize.bind(effect, 9000, 1))
          .catch(String);
        pictures.push(await show({ autofocusPoint: [0.9, 0.5], deltaTime: 0 }));
        return [...pictures, await show({ autofocusPoint: [0.9, 0.5], autofocusTime: 0 })];
      },
      shot,
      { ...radii, autofocus: true },
    );
    assert.ok(first === resized && first !== jumped);
  });

  for (const end of ['destroyed', 'lost'])
    await check(`nothing is left once the effect is destroyed or its device is lost: ${end}`, async () => {
      const { made, left, message } = await page.evaluate(
        async (settings, isLost) => {
          const device = await harness.newDevice();
          const [colour, depth, output] = [0, 1, 2].map(() => harness.newTexture([64, 64], 'rgba16float', device)) as [
            GPUTexture,
            GPUTexture,
            GPUTexture,
          ];
          const alive = new Set<object>();
          let count = 0;
          for (const name of ['createBuffer', 'createTexture'] as const) {
            const create = device[name].bind(device) as (description: object) => GPUBuffer | GPUTexture;
            const spy = (description: object): object => {
              const object = create(description);
              alive.add(Object.assign(object, { destroy: () => alive.delete(object) }));
              ++count;
              return object;
            };
            Object.assign(device, { [name]: spy });
          }
          const effect = await harness.phasor.DepthOfField.create(device, {
            width: 32,
            height: 32,
            compileOnUse: true,
          });
          effect.resize(64, 64);
          await effect.prepare(settings);
          effect.encode(device.createCommandEncoder(), { colour, depth, output }, settings);
          (isLost ? device : effect).destroy();
          if (isLost) await device.lost;
          return { made: count, left: alive.size, message: await effect.prepare({}).then(() => '', String) };
        },
        radii,
        end === 'lost',
      );
      assert.ok(made > 50);
      assert.equal(left, 0);
      assert.match(message, new RegExp(`was ${end}`));
    });
});
