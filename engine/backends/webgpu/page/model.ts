// A dropped glTF model, stood on the fair's table.
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import * as THREE from 'three/webgpu';
import { TABLE_TOP, makeFair } from './fair.js';
import type { Source } from './source.js';

const LARGEST_SIZE = new THREE.Vector3(0.42, 0.19, 0.42);

/** A dusk sky over a dark ground, with a warm glow where the lamp is. Without one, metal would be black. */
function makeEnvironment(): THREE.Texture {
  const canvas = new OffscreenCanvas(256, 128);
  const pen = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  const sky = pen.createLinearGradient(0, 0, 0, 128);
  for (const [at, colour] of ['#5a6ca8', '#8a86b0', '#e0a088', '#4a3428', '#30221a'].entries())
    sky.addColorStop(at / 4, colour);
  const glow = pen.createRadialGradient(222, 36, 6, 222, 36, 32);
  glow.addColorStop(0, '#fff4e0');
  glow.addColorStop(1, '#fff4e000');
  for (pen.fillStyle of [sky, glow]) pen.fillRect(0, 0, 256, 128);
  const kind = { mapping: THREE.EquirectangularReflectionMapping, colorSpace: THREE.SRGBColorSpace };
  return Object.assign(new THREE.CanvasTexture(canvas), kind);
}

function makeShadowingLight(): THREE.DirectionalLight {
  const light = new THREE.DirectionalLight(0xffe2c0, 2.5);
  light.position.set(-0.5, 0.9, 0.3);
  light.castShadow = true;
  Object.assign(light.shadow.camera, { left: -0.4, right: 0.4, top: 0.4, bottom: -0.4, near: 0.3, far: 2 });
  light.shadow.mapSize.setScalar(1024);
  light.shadow.normalBias = 0.002;
  return light;
}

/** `others` are the files that were dropped with it, among which it finds its buffers and textures. */
export async function openModel(file: File, others: File[]): Promise<Source> {
  const addresses = new Map(others.map((other) => [other.name, URL.createObjectURL(other)]));
  const missing = new Set<string>();
  const manager = new THREE.LoadingManager().setURLModifier((address) => {
    if (/^(blob|data):/.test(address)) return address;
    const name = decodeURIComponent(address.split('/').at(-1) ?? '');
    if (!addresses.has(name)) missing.add(name);
    return addresses.get(name) ?? 'data:,';
  });
  const draco = new DRACOLoader().setDecoderPath('draco/');
  const loader = new GLTFLoader(manager).setMeshoptDecoder(MeshoptDecoder).setDRACOLoader(draco);
  const [parsed] = await Promise.allSettled([loader.parseAsync(await file.arrayBuffer(), '')]);
  draco.dispose();
  for (const address of addresses.values()) URL.revokeObjectURL(address);
  if (missing.size > 0) throw new Error(`${file.name} also needs ${[...missing].join(', ')}. Drop them all together.`);
  if (parsed.status === 'rejected') {
    const why = /KTX2/i.test(String(parsed.reason))
      ? 'Its textures are in KTX2, which this page does not open.'
      : 'It is damaged, or is not a glTF 2.0 model.';
    throw new Error(`${file.name} could not be read. ${why}`);
  }

  const { scene: model, animations } = parsed.value;
  const bounds = new THREE.Box3().setFromObject(model);
  const scale = Math.min(...LARGEST_SIZE.clone().divide(bounds.getSize(new THREE.Vector3())));
  if (!Number.isFinite(scale)) throw new Error(`${file.name} has nothing to show.`);
  const stand = new THREE.Group().add(model);
  stand.scale.setScalar(scale);
  stand.position.copy(bounds.getCenter(new THREE.Vector3()).setY(bounds.min.y).multiplyScalar(-scale));
  stand.position.y += TABLE_TOP;
  const mixer = new THREE.AnimationMixer(model);
  if (animations[0]) mixer.clipAction(animations[0]).play();

  model.traverse((part) => (part.castShadow = part.receiveShadow = true));
  const fair = makeFair(stand);
  fair.scene.add(makeShadowingLight()).environment = makeEnvironment();
  return {
    ...fair,
    pose(camera, seconds) {
      fair.pose(camera, seconds);
      mixer.setTime(seconds);
    },
  };
}
