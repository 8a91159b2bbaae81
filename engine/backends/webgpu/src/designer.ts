// The kernel designer, and the measures of a kernel. A design can take seconds, so a page runs it in a worker.
import { asChoice, asCount, asNumber, numbersOfComponents } from './named_settings.js';
import type { BuiltinKernel, Kernel } from './settings.js';
import { FAMILIES } from './table.generated.js';
import { Wasm, compileBase64 } from './wasm.js';

export const PROFILES = ['disc', 'ring', 'soap', 'soft', 'gaussian'] as const;
export type Profile = (typeof PROFILES)[number];

export interface Brief {
  /** Default `disc`. */
  profile?: Profile;
  /** 1 to 8. */
  components: number;
  /** The width of the rim, from 0.05 to 1. Default 0.2. */
  transition?: number;
  /** An error below zero counts this many times over. Default 1, which is equal ripple. */
  negativeWeight?: number;
}

export interface Figures {
  /** The largest error off the rim. */
  ripple: number;
  /** Where the kernel falls through half of its level. */
  halfRadius: number;
  mostNegative: number;
  largestWeight: number;
}

const MAX_COMPONENTS = 8;
const COMPONENT_NUMBERS = 4;

/** The sum of the components at a radius, where the profile ends at 1. */
export function kernelAt(kernel: Kernel, radius: number): number {
  const square = radius * radius;
  return kernel.components.reduce(
    (sum, { envelope, frequency, cos, sin }) =>
      sum + Math.exp(-envelope * square) * (cos * Math.cos(frequency * square) + sin * Math.sin(frequency * square)),
    0,
  );
}

function receiveKernel(count: number, fill: (numbers: Float64Array) => void): Kernel {
  const numbers = new Float64Array(1 + MAX_COMPONENTS * COMPONENT_NUMBERS);
  fill(numbers);
  const components = Array.from({ length: count }, (_, index) => {
    const [envelope = 0, frequency = 0, cos = 0, sin = 0] = numbers.subarray(1 + index * COMPONENT_NUMBERS);
    return { envelope, frequency, cos, sin };
  });
  return { transition: numbers[0] ?? 0, components };
}

function asProfile(profile: Profile): Profile {
  asChoice('profile', profile, PROFILES);
  return profile;
}

export class Designer {
  private constructor(private readonly wasm: Wasm) {}

  /** While a design runs, `progress` gets the share of it that is done. */
  static async load(progress: (fraction: number) => void = () => undefined): Promise<Designer> {
    const module = await compileBase64((await import('generated/designer.wasm')).default);
    return new Designer(await Wasm.instantiate(module, { progress }));
  }

  builtin({ family, components }: BuiltinKernel): Kernel {
    const choice = [asChoice('family', family, FAMILIES), asCount('components', components)];
    return receiveKernel(components, (numbers) => {
      this.wasm.expect('web_builtin', ...choice, numbers);
    });
  }

  /** Minimises the largest error. The same brief gives the same kernel. */
  design({ profile = 'disc', components, transition = 0.2, negativeWeight = 1 }: Brief): Kernel {
    const brief = [
      asProfile(profile),
      asCount('components', components),
      asNumber('transition', transition),
      asNumber('negativeWeight', negativeWeight),
    ];
    return receiveKernel(components, (numbers) => {
      this.wasm.expect('web_design', ...brief, numbers);
    });
  }

  measure(kernel: Kernel, profile: Profile = 'disc'): Figures {
    const numbers = Float64Array.of(
      asNumber('transition', kernel.transition),
      ...numbersOfComponents(kernel.components),
    );
    const figures = new Float64Array(4);
    this.wasm.expect('web_measure', asProfile(profile), kernel.components.length, numbers, figures);
    const [ripple = 0, halfRadius = 0, mostNegative = 0, largestWeight = 0] = figures;
    return { ripple, halfRadius, mostNegative, largestWeight };
  }

  /** What a kernel for this profile should be, at a radius from 0 to 1. */
  profileAt(profile: Profile, radius: number): number {
    const value = new Float64Array(1);
    this.wasm.expect('web_profile_at', asProfile(profile), radius, value);
    return value[0] ?? 0;
  }
}
