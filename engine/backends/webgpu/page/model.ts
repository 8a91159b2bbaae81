// A dropped glTF model, stood on the fair's table.
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { AnimationMixer, Box3, Group, LoadingManager, Vector3 } from 'three/webgpu';
import { messageOf } from './dom.js';
import { makeFair } from './fair.js';
import type { Source } from './source.js';

const LARGEST_SIZE = new Vector3(0.42, 0.19, 0.42);

/** `others` are the files that were dropped with it, among which it finds its buffers and textures. */
export async function openModel(file: File, others: File[]): Promise<Source> {
  const addresses = new Map(others.map((other) => [other.name, URL.createObjectURL(other)]));
  const missing = new Set<string>();
  const manager = new LoadingManager().setURLModifier((address) => {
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
  if (parsed.status === 'rejected') throw new Error(`${file.name} could not be read: ${messageOf(parsed.reason)}`);

  const { scene: model, animations } = parsed.value;
  const bounds = new Box3().setFromObject(model);
  const scale = Math.min(...LARGEST_SIZE.clone().divide(bounds.getSize(new Vector3())));
  if (!Number.isFinite(scale)) throw new Error(`${file.name} has nothing to show.`);
  const stand = new Group().add(model);
  stand.scale.setScalar(scale);
  stand.position.copy(bounds.getCenter(new Vector3()).setY(bounds.min.y).multiplyScalar(-scale));
  const mixer = new AnimationMixer(model);
  if (animations[0]) mixer.clipAction(animations[0]).play();

  const fair = makeFair(stand);
  return {
    ...fair,
    pose(camera, seconds) {
      fair.pose(camera, seconds);
      mixer.setTime(seconds);
    },
  };
}
