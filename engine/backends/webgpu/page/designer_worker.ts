// Designs one kernel away from the page's thread.
import { Designer, kernelAt, type Brief, type Figures } from '../src/designer.js';
import type { Kernel } from '../src/index.js';

export interface Design {
  kernel: Kernel;
  figures: Figures;
  /** Pairs of a radius and a value: of the kernel, and of the profile that it aims at. */
  curve: [number, number][];
  aim: [number, number][];
}

export type Request = Required<Omit<Brief, 'negativeWeight'>> & { plotRadius: number };
export type Reply = Design | { error: string } | { fraction: number };

const PLOT_STEPS = 240;
/** The built-in discs of equal ripple were designed with this rim. */
const BUILTIN_TRANSITION = 0.2;
const loading = Designer.load((fraction) => {
  postMessage({ fraction } satisfies Reply);
});

function sample(end: number, valueAt: (radius: number) => number): [number, number][] {
  return Array.from({ length: PLOT_STEPS + 1 }, (_, i) => [(end * i) / PLOT_STEPS, valueAt((end * i) / PLOT_STEPS)]);
}

async function answer({ profile, components, transition, plotRadius }: Request): Promise<Design> {
  const designer = await loading;
  const kernel =
    profile === 'disc' && transition === BUILTIN_TRANSITION
      ? designer.builtin({ family: 'equal-ripple', components })
      : designer.design({ profile, components, transition });
  return {
    kernel,
    figures: designer.measure(kernel, profile),
    curve: sample(plotRadius, (radius) => kernelAt(kernel, radius)),
    aim: [...sample(1, (radius) => designer.profileAt(profile, radius)), [1 + transition, 0], [plotRadius, 0]],
  };
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  void answer(data)
    .catch((error: unknown): Reply => ({ error: String(error) }))
    .then((reply) => {
      postMessage(reply);
    });
});
