// Runs in the browser: a device with the default limits, and frames of the built package on it.
import * as phasor from '../../../engine/backends/webgpu/src/index.js';

/** The names of files that hold four floats for each pixel of colour, and one for each of depth. */
export interface Surface {
  colour: string;
  depth: string;
}

export interface Shot extends Surface {
  width: number;
  height: number;
  sheet?: Surface;
}

async function newDevice(): Promise<GPUDevice> {
  const device = await (await navigator.gpu.requestAdapter())?.requestDevice();
  if (!device) throw new Error('there is no WebGPU');
  return device;
}

const device = await newDevice();

function newTexture(size: [number, number], format: GPUTextureFormat, on = device): GPUTexture {
  const { TEXTURE_BINDING, STORAGE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
  return on.createTexture({ size, format, usage: TEXTURE_BINDING | STORAGE_BINDING | COPY_SRC | COPY_DST });
}

async function upload({ width, height }: Shot, file: string, format: GPUTextureFormat): Promise<GPUTexture> {
  const bytes = await (await fetch(file)).arrayBuffer();
  const texture = newTexture([width, height], format);
  device.queue.writeTexture({ texture }, bytes, { bytesPerRow: bytes.byteLength / height }, [width, height]);
  return texture;
}

/** Draws distances to every sample of a depth buffer, as 1 / distance. That is reversed depth with no far plane. */
function toDepthBuffer(distances: GPUTexture): GPUTexture {
  const [format, sampleCount] = ['depth32float', 4] as const;
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT;
  const buffer = device.createTexture({ size: [distances.width, distances.height], format, sampleCount, usage });
  const module = device.createShaderModule({
    code: `@group(0) @binding(0) var distances: texture_2d<f32>;
      @vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
        return vec4f(f32(i & 1) * 4 - 1, f32(i >> 1) * 4 - 1, 0, 1);
      }
      @fragment fn copy(@builtin(position) place: vec4f) -> @builtin(frag_depth) f32 {
        return 1 / textureLoad(distances, vec2i(place.xy), 0).r;
      }`,
  });
  const pipeline = device.createRenderPipeline({
    layout: 'auto',
    vertex: { module },
    fragment: { module, targets: [] },
    depthStencil: { format, depthWriteEnabled: true, depthCompare: 'always' },
    multisample: { count: sampleCount },
  });
  const encoder = device.createCommandEncoder();
  const depthStencilAttachment = { view: buffer.createView(), depthLoadOp: 'load', depthStoreOp: 'store' } as const;
  const pass = encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment });
  const entries = [{ binding: 0, resource: distances.createView() }];
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.draw(3);
  pass.end();
  device.queue.submit([encoder.finish()]);
  return buffer;
}

async function frameOf(shot: Shot, depthSamples = 1): Promise<phasor.Frame & { output: GPUTexture }> {
  const surface = async ({ colour, depth }: Surface): Promise<{ colour: GPUTexture; depth: GPUTexture }> => ({
    colour: await upload(shot, colour, 'rgba32float'),
    depth: await upload(shot, depth, 'r32float'),
  });
  const { colour, depth } = await surface(shot);
  return {
    colour,
    depth: depthSamples > 1 ? toDepthBuffer(depth) : depth,
    output: newTexture([shot.width, shot.height], 'rgba16float'),
    sheet: shot.sheet && (await surface(shot.sheet)),
  };
}

/** Four floats for each pixel, in base 64. */
async function read(texture: GPUTexture): Promise<string> {
  const { width, height } = texture;
  const bytesPerRow = Math.ceil((8 * width) / 256) * 256;
  const buffer = device.createBuffer({
    size: bytesPerRow * height,
    usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
  });
  const encoder = device.createCommandEncoder();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const halves = buffer.getMappedRange();
  const floats = new Float32Array(4 * width * height);
  for (let y = 0; y < height; ++y) floats.set(new Float16Array(halves, y * bytesPerRow, 4 * width), 4 * width * y);
  return new Uint8Array(floats.buffer).toBase64();
}

/** Encodes a frame for each of the settings, all into one encoder, and returns their pictures. */
async function render(
  shot: Shot,
  options: Partial<phasor.Options>,
  ...allSettings: phasor.Settings[]
): Promise<string[]> {
  const { width, height } = shot;
  const effect = await phasor.DepthOfField.create(device, { width, height, compileOnUse: true, ...options });
  const encoder = device.createCommandEncoder();
  const outputs: GPUTexture[] = [];
  for (const settings of allSettings) {
    if (settings.apertureImage) settings.apertureImage.pixels = Float32Array.from(settings.apertureImage.pixels);
    const frame = await frameOf(shot, options.depthSamples);
    await effect.prepare(settings, { withSheet: shot.sheet !== undefined });
    if (!effect.encode(encoder, frame, settings)) throw new Error('the pipelines were not ready');
    outputs.push(frame.output);
  }
  device.queue.submit([encoder.finish()]);
  effect.destroy();
  return Promise.all(outputs.map(read));
}

const harness = { phasor, device, newDevice, newTexture, frameOf, read, render };
export type Harness = typeof harness;
Object.assign(globalThis, { harness });
