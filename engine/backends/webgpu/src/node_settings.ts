// What a three.js program may set, and how that becomes the effect's settings for one frame.
import { Vector3, type Camera, type Object3D, type PerspectiveCamera } from 'three/webgpu';
import type { Lens, Settings } from './settings.js';
import { RANGES } from './table.generated.js';

/** A value, or a `uniform()` that holds it. A pair of numbers may be a Vector2. */
type Live<T> = T | { value: T } | (T extends ArrayLike<number> ? Pair | { value: Pair } : never);
type AllLive<T> = { [Name in keyof T]: Live<T[Name]> };
interface Pair {
  x: number;
  y: number;
}

/** Radii are in pixels of the canvas, whatever the size of the scene pass. */
export interface NodeSettings extends AllLive<Omit<Settings, 'focus' | 'lens'>> {
  /** A distance along the view axis, or a thing or a place in the world to keep sharp. */
  focus?: Live<number | Object3D | Vector3>;
  /** It decides the blur unless `infinityRadius` is set. The camera gives the focal length and the sensor. */
  lens?: AllLive<Lens>;
}

type Values = Record<string, unknown>;

const RADII = ['infinityRadius', 'nearLimit', 'farLimit'];

function isPerspective(camera: Camera): camera is PerspectiveCamera {
  return 'isPerspectiveCamera' in camera;
}

function valueNow(given: unknown, camera: Camera): unknown {
  if (typeof given !== 'object' || given === null) return given;
  if ('isNode' in given && 'value' in given) return valueNow(given.value, camera);
  if ('isObject3D' in given) return valueNow((given as unknown as Object3D).getWorldPosition(new Vector3()), camera);
  if ('isVector3' in given) return -new Vector3().copy(given as Vector3).applyMatrix4(camera.matrixWorldInverse).z;
  if ('isVector2' in given) return Array.from(given as unknown as Iterable<number>);
  return given;
}

export class SettingsReader {
  private readonly warned = new Set<string>();

  /** `scale` is the pass's pixels for each of the canvas's. */
  read(given: NodeSettings, camera: Camera, scale: number): Settings {
    const values = this.valuesNow({ ...given }, camera);
    for (const name of RADII) if (typeof values[name] === 'number') values[name] *= scale;
    this.holdInRanges(values);
    const settings = values as Settings;

    if (settings.infinityRadius !== undefined) {
      // The autofocus keeps the aperture, so focusing nearer would blur the horizon by more than was asked for.
      const limit = Math.min(settings.infinityRadius, RANGES.farLimit?.[1] ?? Infinity);
      return { ...(settings.autofocus && { farLimit: limit }), ...settings, lens: undefined };
    }
    const lens: Lens = {
      ...(isPerspective(camera) && { focalLengthMm: camera.getFocalLength(), sensorWidthMm: camera.getFilmWidth() }),
      ...this.holdInRanges(this.valuesNow({ ...given.lens }, camera)),
    };
    // A lens forms no image of what is within its focal length.
    const nearest = (1.01 * (lens.focalLengthMm ?? 50)) / 1000 / (lens.metresPerUnit ?? 1);
    if (typeof settings.focus === 'number') settings.focus = this.held('focus', settings.focus, nearest, Infinity);
    return { ...settings, lens };
  }

  private valuesNow(given: Values, camera: Camera): Values {
    const entries = Object.entries(given).filter(([, value]) => value != null);
    return Object.fromEntries(entries.map(([name, value]) => [name, valueNow(value, camera)]));
  }

  /** An animation overshoots, and a followed thing passes behind the camera. Neither may stop the picture. */
  private holdInRanges(values: Values): Values {
    for (const [name, value] of Object.entries(values)) {
      const range = RANGES[name];
      const hold = (one: unknown): unknown => (range && typeof one === 'number' ? this.held(name, one, ...range) : one);
      values[name] = Array.isArray(value) ? value.map(hold) : hold(value);
    }
    return values;
  }

  private held(name: string, value: number, low: number, high: number): number {
    const held = value > low ? Math.min(value, high) : low;
    if (held !== value && !this.warned.has(name)) {
      this.warned.add(name);
      console.warn(`Phasor: ${name} is ${value}, so ${held} is used. This is said only once.`);
    }
    return held;
  }
}
