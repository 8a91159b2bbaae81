// three.js's own depth of field, made to blur each distance by as much as a lens does.
import { dof } from 'three/addons/tsl/display/DepthOfFieldNode.js';
import { float, uniform } from 'three/tsl';
import type { Node, PassNode } from 'three/webgpu';

export class TheirDof {
  readonly node: Node<'vec4'>;
  private readonly nearness = uniform(1);
  /** The difference in nearness at which the blur is greatest. */
  private readonly reach = uniform(1);
  private readonly scale = uniform(1);

  /**
   * Their blur is a smoothstep of the distance from the focus, and a lens's is linear in one over the distance. So they
   * get a focus of 0, a range of 1, and a depth that undoes the smoothstep.
   */
  constructor(scenePass: PassNode) {
    const defocus = this.nearness.add(float(1).div(scenePass.getViewZNode())).div(this.reach);
    const unsmoothed = float(0.5).sub(defocus.abs().min(1).mul(-2).add(1).asin().div(3).sin());
    const viewZ = unsmoothed.mul(defocus.sign()).negate();
    this.node = dof(scenePass.getTextureNode(), viewZ, 0, 1, this.scale) as unknown as Node<'vec4'>;
  }

  /** Nothing is taken to be nearer than `nearest`. */
  match(focus: number, infinityRadius: number, nearest: number): void {
    this.nearness.value = 1 / focus;
    this.reach.value = Math.max(1 / focus, 1 / nearest - 1 / focus);
    // Their two passes each spread by this many pixels.
    this.scale.value = (infinityRadius * focus * this.reach.value) / 2;
  }
}
