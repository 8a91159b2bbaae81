// Hands settings to the core by name. This checks their types, and the core their values.
import { check } from './error.js';
import type { Settings } from './settings.js';
import { CHOICES, FAMILIES, LIST_LENGTHS, SWITCHES } from './table.generated.js';
import type { Wasm } from './wasm.js';

const RECT_MEMBERS = { x: 'offset.x', y: 'offset.y', width: 'extent.width', height: 'extent.height' };
const COMPONENT_MEMBERS = ['envelope', 'frequency', 'cos', 'sin'];

export function asNumber(name: string, value: unknown): number {
  check(typeof value === 'number', `${name} must be a number`);
  return value;
}

/** One that a C function can take as it is. */
export function asCount(name: string, value: unknown): number {
  const count = asNumber(name, value);
  check(Number.isInteger(count) && count >= 0 && count < 2 ** 31, `${name} must be a whole number, 0 or more`);
  return count;
}

export function asChoice(name: string, value: unknown, choices: readonly string[]): number {
  const index = choices.findIndex((choice) => choice === value);
  check(index >= 0, `${name} must be one of ${choices.join(', ')}`);
  return index;
}

function asObject(name: string, value: unknown): Record<string, unknown> {
  check(typeof value === 'object' && value !== null, `${name} must be an object`);
  return value as Record<string, unknown>;
}

function asList(name: string, value: unknown, length: number): number[] {
  const list = value as Partial<ArrayLike<unknown>> | null;
  check(list?.length === length, `${name} must be a list of ${length} numbers`);
  return Array.from({ length }, (_, index) => asNumber(`${name}[${index}]`, list[index]));
}

/** For each component, its four numbers. */
export function numbersOfComponents(components: unknown): number[] {
  check(Array.isArray(components), 'kernel.components must be a list, or a count beside a family');
  return components.flatMap((given, index) => {
    const name = `kernel.components[${index}]`;
    return COMPONENT_MEMBERS.map((member) => asNumber(`${name}.${member}`, asObject(name, given)[member]));
  });
}

/** A phasor_settings in the module's memory. */
export class NamedSettings {
  readonly address: number;

  constructor(private readonly wasm: Wasm) {
    this.address = wasm.call('settings_create');
  }

  /** What is left out, undefined or null gets its default. */
  replace(settings: Settings): void {
    this.wasm.call('settings_reset', this.address);
    const { projection, clearDepth, ...others } = asObject('settings', settings);
    if (projection != null) {
      const matrix = Float32Array.from(asList('projection', projection, 16));
      this.expect('set_projection', matrix, asNumber('clearDepth', clearDepth ?? 1));
    }
    for (const [name, value] of Object.entries(others)) if (value != null) this.set(name, value);
  }

  private set(name: string, value: unknown): void {
    const choices = (CHOICES as Record<string, readonly string[]>)[name];
    const length = LIST_LENGTHS[name];
    if (name === 'kernel') {
      this.setKernel(asObject(name, value));
    } else if (name === 'apertureImage') {
      this.setAperture(asObject(name, value));
    } else if (name === 'lens') {
      this.setLens(asObject(name, value));
    } else if (name === 'frameWindow') {
      for (const [member, inC] of Object.entries(RECT_MEMBERS))
        this.setNumber(`${name}.${inC}`, asNumber(`${name}.${member}`, asObject(name, value)[member]));
    } else if (SWITCHES.includes(name)) {
      check(typeof value === 'boolean', `${name} must be true or false`);
      this.setNumber(name, Number(value));
    } else if (length !== undefined) {
      for (const [index, number] of asList(name, value, length).entries()) this.setNumber(`${name}[${index}]`, number);
    } else {
      this.setNumber(name, choices ? asChoice(name, value, choices) : asNumber(name, value));
    }
  }

  private setNumber(name: string, value: number): void {
    const inC = name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
    this.expect('set_number', inC, value);
  }

  private setLens(lens: Record<string, unknown>): void {
    // Any member turns the lens on, so an empty one is the default lens.
    this.setNumber('lens.metresPerUnit', 1);
    for (const [member, value] of Object.entries(lens))
      if (value != null) this.setNumber(`lens.${member}`, asNumber(`lens.${member}`, value));
  }

  private setKernel({ family, components }: Record<string, unknown>): void {
    if (family !== undefined) {
      const count = asCount('kernel.components', components);
      this.expect('set_builtin_kernel', asChoice('kernel.family', family, FAMILIES), count);
    } else {
      const numbers = Float64Array.from(numbersOfComponents(components));
      this.expect('set_kernel', numbers, numbers.length / COMPONENT_MEMBERS.length);
    }
  }

  private setAperture({ width, height, pixels }: Record<string, unknown>): void {
    check(pixels instanceof Float32Array, 'apertureImage.pixels must be a Float32Array');
    const size = [asCount('apertureImage.width', width), asCount('apertureImage.height', height)];
    this.expect('set_aperture', ...size, pixels, pixels.length);
  }

  private expect(name: string, ...given: (number | string | Float32Array | Float64Array)[]): void {
    this.wasm.expect(`settings_${name}`, this.address, ...given);
  }
}
