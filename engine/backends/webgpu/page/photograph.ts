// A dropped photograph with its depth map, drawn as a quad that writes depth.
import {
  cameraFar,
  cameraNear,
  float,
  mix,
  positionGeometry,
  texture,
  uniform,
  uv,
  vec4,
  viewZToPerspectiveDepth,
} from 'three/tsl';
import * as THREE from 'three/webgpu';
import { disposeScene, type Source } from './source.js';

/** The map is read as disparity, which is 1 / distance, from this far up to about 1 m. */
const FARTHEST = 100;
/** Every WebGPU device takes a texture of this side. */
const LARGEST_SIDE = 8192;

interface Picture {
  name: string;
  pixels: ImageData;
}

async function decode(file: File): Promise<Picture> {
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Error(`${file.name} is neither a glTF model nor a picture that this browser can read.`);
  });
  const { width, height } = bitmap;
  if (Math.max(width, height) > LARGEST_SIDE) throw new Error(`${file.name} is over ${LARGEST_SIDE} px on a side.`);
  const context = new OffscreenCanvas(width, height).getContext('2d');
  if (!context) throw new Error(`${file.name} is too large for this browser.`);
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return { name: file.name, pixels: context.getImageData(0, 0, width, height) };
}

/** Lower for the likelier depth map: by its name, and then by how grey and how smooth it is. */
function likenessToPhotograph({ name, pixels: { data } }: Picture): number {
  let sum = 0;
  for (let at = 4; at < data.length; at += 4) {
    const [red, green, blue, before] = [data[at] ?? 0, data[at + 1] ?? 0, data[at + 2] ?? 0, data[at - 4] ?? 0];
    sum += Math.abs(red - green) + Math.abs(green - blue) + Math.abs(red - before);
  }
  return sum / data.length - (/depth|disp/i.test(name) ? 1000 : 0);
}

function toTexture({ data, width, height }: ImageData): THREE.DataTexture {
  const made = new THREE.DataTexture(new Uint8Array(data.buffer), width, height);
  made.needsUpdate = true;
  return made;
}

/** The two may come in either order. */
export async function openPhotograph(first: File, second: File): Promise<Source> {
  const [a, b] = await Promise.all([decode(first), decode(second)]);
  const [{ pixels: colour }, { pixels: map }] = likenessToPhotograph(a) >= likenessToPhotograph(b) ? [a, b] : [b, a];
  if (Math.abs(Math.log(colour.width / colour.height / (map.width / map.height))) > 0.05)
    throw new Error(`${a.name} and ${b.name} have different shapes, so one is not the other's depth map.`);

  // Depth is never interpolated, since a depth between two surfaces belongs to neither.
  const depthTexture = toTexture(map);
  const colourTexture = Object.assign(toTexture(colour), {
    colorSpace: THREE.SRGBColorSpace,
    generateMipmaps: true,
    minFilter: THREE.LinearMipmapLinearFilter,
    magFilter: THREE.LinearFilter,
  });
  const blackIsNear = uniform(0);
  const value = texture(depthTexture, uv().flipY()).r;
  const nearness = mix(value, value.oneMinus(), blackIsNear).add(1 / FARTHEST);
  const material = new THREE.MeshBasicNodeMaterial();
  material.vertexNode = vec4(positionGeometry.xy, 0.5, 1);
  material.colorNode = texture(colourTexture, uv().flipY()).rgb;
  material.depthNode = viewZToPerspectiveDepth(float(-1).div(nearness), cameraNear, cameraFar);
  const quad = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material);
  quad.frustumCulled = false;
  const scene = new THREE.Scene().add(quad);

  return {
    scene,
    focus: 1.5,
    photograph: {
      width: colour.width,
      height: colour.height,
      setBlackIsNear(isNear) {
        blackIsNear.value = Number(isNear);
      },
    },
    pose: () => undefined,
    distanceAt(_, [x, y]) {
      const index = Math.round(y * (map.height - 1)) * map.width + Math.round(x * (map.width - 1));
      return 1 / (Math.abs(blackIsNear.value - (map.data[4 * index] ?? 0) / 255) + 1 / FARTHEST);
    },
    dispose() {
      disposeScene(scene);
      colourTexture.dispose();
      depthTexture.dispose();
    },
  };
}
