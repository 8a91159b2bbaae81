// Dragging turns the camera round the subject, and the wheel or a pinch moves it in and out.
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { PerspectiveCamera, Spherical, type Vector3 } from 'three/webgpu';

/** The controls move a stand-in, whose turn and distance are then laid over the source's own pose. */
export class Orbit {
  private readonly controls: OrbitControls;

  constructor(canvas: HTMLElement, changed: () => void) {
    const standIn = new PerspectiveCamera();
    standIn.position.z = 1;
    const limits = { minDistance: 0.5, maxDistance: 4, minPolarAngle: 0.3, maxPolarAngle: Math.PI / 2 + 0.05 };
    this.controls = Object.assign(new OrbitControls(standIn, canvas), limits, { enablePan: false, rotateSpeed: 0.4 });
    this.controls.addEventListener('change', changed);
  }

  get zoom(): number {
    return this.controls.getDistance();
  }

  reset(isEnabled: boolean): void {
    this.controls.reset();
    this.controls.enabled = isEnabled;
  }

  move(camera: PerspectiveCamera, centre: Vector3): void {
    const place = new Spherical().setFromVector3(camera.position.sub(centre));
    place.radius *= this.zoom;
    place.theta += this.controls.getAzimuthalAngle();
    place.phi += this.controls.getPolarAngle() - Math.PI / 2;
    camera.position.setFromSpherical(place).add(centre);
    camera.lookAt(centre);
  }
}
