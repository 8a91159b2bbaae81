// Ripple against the count of components: the choice of a kernel, its plot, and the designer behind it.
import { PROFILES, type Profile } from '../src/designer.js';
import type { Kernel } from '../src/index.js';
import type { Design, Reply, Request } from './designer_worker.js';
import { box, download, element, input, on, select } from './dom.js';
import { PLOT, drawDisc, drawPlot } from './kernel_pictures.js';

const MAX_COMPONENTS = 8;
const FIRST_COMPONENTS = 2;

export class KernelPanel {
  /** The last one that the designer has finished. */
  kernel: Kernel | undefined;
  onChange: (() => void) | undefined;
  private readonly designs = new Map<string, Design>();
  private worker: Worker | undefined;
  private components = FIRST_COMPONENTS;

  constructor() {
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
    on('stop', 'click', () => {
      this.stop();
      box('figures').textContent = 'Stopped. The last kernel that was finished still shows.';
    });
    this.request();
  }

  /** The designer does not listen while it works, so it ends with its worker. */
  private stop(): void {
    if (box('designing').hidden) return;
    box('designing').hidden = true;
    this.worker?.terminate();
    this.worker = undefined;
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
    this.stop();
    const key = JSON.stringify(request);
    const known = this.designs.get(key);
    if (known) {
      this.adopt(known);
      return;
    }
    box('figures').textContent = 'Designing…';
    box('designing').hidden = false;
    const progress = element('progress', HTMLProgressElement);
    progress.value = 0;
    this.worker ??= new Worker(new URL('designer_worker.js', document.baseURI), { type: 'module' });
    this.worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
      box('designing').hidden = !('fraction' in reply);
      if ('fraction' in reply) {
        progress.value = reply.fraction;
      } else if ('error' in reply) {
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
    drawDisc(design);
    this.kernel = design.kernel;
    this.onChange?.();
  }

  private save(): void {
    const file = { version: 1, profile: select('profile').value, ...this.kernel };
    download('kernel.json', new Blob([`${JSON.stringify(file, null, 2)}\n`], { type: 'application/json' }));
  }
}
