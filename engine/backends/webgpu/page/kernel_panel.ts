// Ripple against the count of components: the choice of a kernel, its plot, and the designer behind it.
import { PROFILES, type Profile } from '../src/designer.js';
import type { Kernel } from '../src/index.js';
import type { Design, Reply, Request } from './designer_worker.js';
import { box, download, element, input, on, select } from './dom.js';

const MAX_COMPONENTS = 8;
const FIRST_COMPONENTS = 2;
/** The plot's window on the profile, and its size in the SVG. */
const PLOT = { radius: 2, low: -0.35, high: 1.35, left: 16, width: 300, height: 118 };

function drawPlot({ curve, aim }: Design): void {
  const x = (radius: number): number => PLOT.left + (radius / PLOT.radius) * PLOT.width;
  const y = (value: number): number => ((PLOT.high - value) / (PLOT.high - PLOT.low)) * PLOT.height;
  const line = (kind: string, points: [number, number][]): string =>
    `<polyline class="${kind}" points="${points.map(([radius, value]) => `${x(radius)},${y(value)}`).join(' ')}"/>`;
  const level = (value: number): string =>
    line('grid', [
      [0, value],
      [PLOT.radius, value],
    ]) + `<text x="2" y="${y(value) + 3}">${value}</text>`;
  const label = (radius: number, text: string): string => `<text x="${x(radius)}" y="127">${text}</text>`;
  element('plot', SVGElement).innerHTML =
    level(0) + level(1) + line('aim', aim) + line('kernel', curve) + label(0, 'centre') + label(1, 'rim');
}

export class KernelPanel {
  /** The last one that the designer has finished. */
  kernel: Kernel | undefined;
  private readonly designs = new Map<string, Design>();
  private worker: Worker | undefined;
  private isDesigning = false;
  private components = FIRST_COMPONENTS;

  constructor(private readonly changed: () => void) {
    select('profile').append(...PROFILES.map((name) => new Option(name)));
    for (let count = 1; count <= MAX_COMPONENTS; ++count) {
      const button = Object.assign(document.createElement('input'), { type: 'radio', name: 'components' });
      button.id = `components-${count}`;
      button.checked = count === this.components;
      const label = document.createElement('label');
      label.append(button, String(count));
      box('counts').append(label);
      on(button.id, 'change', () => {
        this.components = count;
        this.show();
      });
    }
    for (const id of ['profile', 'rim']) on(id, 'input', this.show.bind(this));
    on('save-kernel', 'click', this.save.bind(this));
    this.request();
  }

  /** Whoever touches the kernel wants to see it, and only exact mode shows its rings whole. */
  private show(): void {
    input('exact').checked = true;
    this.request();
  }

  private request(): void {
    const request: Request = {
      profile: select('profile').value as Profile,
      components: this.components,
      transition: input('rim').valueAsNumber,
      plotRadius: PLOT.radius,
    };
    box('rim-value').textContent = request.transition.toFixed(2);
    // A design cannot be interrupted, so one that is out of date ends with its worker.
    if (this.isDesigning) {
      this.worker?.terminate();
      this.worker = undefined;
    }
    const key = JSON.stringify(request);
    const known = this.designs.get(key);
    this.isDesigning = !known;
    if (known) {
      this.adopt(known);
      return;
    }
    box('figures').textContent = 'Designing…';
    this.worker ??= new Worker(new URL('designer_worker.js', document.baseURI), { type: 'module' });
    this.worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      this.isDesigning = false;
      if ('error' in reply) {
        box('figures').textContent = reply.error;
      } else {
        this.designs.set(key, reply);
        this.adopt(reply);
      }
    };
    this.worker.postMessage(request);
  }

  private adopt(design: Design): void {
    const count = design.kernel.components.length;
    const ripple = (100 * design.figures.ripple).toPrecision(2);
    box('figures').textContent = `With ${count}, each layer takes ${2 * count} passes, and the ripple is ${ripple} %.`;
    drawPlot(design);
    this.kernel = design.kernel;
    this.changed();
  }

  private save(): void {
    const file = { version: 1, profile: select('profile').value, ...this.kernel };
    download('kernel.json', new Blob([`${JSON.stringify(file, null, 2)}\n`], { type: 'application/json' }));
  }
}
