// Something to look at: the fair, a model or a photograph.
import { Light, Mesh, Raycaster, Texture, Vector2 } from 'three/webgpu';
import type { PerspectiveCamera, Scene, Vector3 } from 'three/webgpu';

/** From 0 to 1, rightwards and downwards. */
export type Point = readonly [x: number, y: number];

export interface Source {
  scene: Scene;
  /** The distance that is sharp at first. The slider gives the horizon's blur at this focus. */
  focus: number;
  /** What the camera looks at, if it can go round it. */
  centre?: Vector3;
  /** A photograph has a size of its own, and is already tone-mapped. */
  photograph?: { width: number; height: number; setBlackIsNear(isNear: boolean): void };
  /** Places the camera, and whatever moves. */
  pose(camera: PerspectiveCamera, seconds: number): void;
  /** Along the view axis; infinite for the sky. */
  distanceAt(camera: PerspectiveCamera, point: Point): number;
  dispose(): void;
}

export function castRay(scene: Scene, camera: PerspectiveCamera, [x, y]: Point): number {
  const caster = new Raycaster();
  caster.setFromCamera(new Vector2(2 * x - 1, 1 - 2 * y), camera);
  const hit = caster.intersectObject(scene)[0];
  return hit ? -hit.point.applyMatrix4(camera.matrixWorldInverse).z : Infinity;
}

export function disposeScene(scene: Scene): void {
  scene.environment?.dispose();
  scene.traverse((object) => {
    if (object instanceof Light) object.dispose();
    if (!(object instanceof Mesh)) return;
    const { geometry, material } = object as Mesh;
    geometry.dispose();
    for (const each of [material].flat()) {
      for (const member of Object.values(each)) if (member instanceof Texture) member.dispose();
      each.dispose();
    }
  });
}
