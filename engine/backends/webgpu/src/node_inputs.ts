// Between three.js's nodes and the effect's textures: the colour going in, its jitter, and the alpha coming out.
import { float, max, rtt, vec4, velocity } from 'three/tsl';
import { Vector3, type Camera, type Node, type PassNode, type TextureNode } from 'three/webgpu';

export function asTexture(node: Node): TextureNode {
  if ('isTextureNode' in node) return node as TextureNode;
  return 'isPassNode' in node ? (node as PassNode).getTextureNode() : rtt(node);
}

export function hasTemporalFilter(node: Node): boolean {
  let found = false;
  node.traverse((part) => (found ||= 'isTRAANode' in part || 'isTAAUNode' in part));
  return found;
}

/** How far this frame has moved right and down. While TRAA jitters a camera, `velocity` has its still matrix. */
export function jitterOf(camera: Camera, { width, height }: GPUTexture): [number, number] {
  const still = velocity.projectionMatrix;
  if (!still) return [0, 0];
  const ahead = new Vector3(0, 0, -1);
  const moved = ahead.clone().applyMatrix4(camera.projectionMatrix).sub(ahead.applyMatrix4(still));
  const held = (texels: number): number => Math.max(-1, Math.min(texels, 1));
  return [held((moved.x * width) / 2), held((-moved.y * height) / 2)];
}

/**
 * A lamp's disc is bright, but covers next to nothing, and a canvas shows no more light than its alpha. So light beyond
 * the alpha becomes cover, about as much as sRGB gives it. A pixel that is opaque, or at most white, is unchanged.
 */
export function withLightAsCover(blurred: Node<'vec4'>): Node<'vec4'> {
  const brightest = max(blurred.r, blurred.g, blurred.b).max(1e-6);
  const clear = blurred.a.oneMinus().max(0);
  const excess = brightest.sub(blurred.a).div(clear.max(1e-6)).saturate();
  const alpha = blurred.a.add(clear.mul(excess.mul(3.5).div(excess.mul(2.5).add(1))));
  const gain = brightest.greaterThan(blurred.a).select(alpha.div(brightest).max(1), float(1));
  return vec4(blurred.rgb.mul(gain), alpha);
}
