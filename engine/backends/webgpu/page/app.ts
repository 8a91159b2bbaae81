// The live page: it reads the controls, and draws a frame whenever something has changed.
import type { Quality } from '../src/index.js';
import { makeDraggable } from './divider.js';
import { box, complain, download, element, input, on, say, select } from './dom.js';
import { makeFair } from './fair.js';
import { acceptFiles } from './files.js';
import { Focusing } from './focusing.js';
import type { KernelPanel } from './kernel_panel.js';
import { LOOKS, type Look } from './looks.js';
import { measure } from './measure.js';
import { Orbit } from './orbit.js';
import { snippetOf } from './snippet.js';
import type { Point, Source } from './source.js';
import { Stage, type SettingsAt, type Size, type View } from './stage.js';

const HINT = 'Click to focus, or use the arrow keys. Drag to turn, and scroll to zoom.';
const COMPILING = 'Compiling shaders…';
/** The horizon's blur at f/1, as a share of the height, for the fair's lens of 45 mm at its first focus. */
const BLUR_AT_F1 = 0.084;
const MOST_PIXELS = { shown: 1920 * 1080, saved: 4096 * 3072 };
/** A click on the sky focuses this far away. */
const FARTHEST_FOCUS = 1000;
const FOCUS_PULL_SECONDS = 0.15;
const SLOW_MILLISECONDS = 300;

function within(mostPixels: number, width: number, height: number): Size {
  const scale = Math.min(1, Math.sqrt(mostPixels / (width * height)));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

class App {
  private readonly orbit = new Orbit(box('canvas'), this.followOrbit.bind(this));
  private zoom = 1;
  private readonly focusing = new Focusing(this.focusOn.bind(this));
  /** One over the distance of focus: as it is, and as it is to become. */
  private nearness: { now: number; wanted: number };
  private seconds = 0;
  private isStale = true;
  /** Frames, saving and measuring all use the one canvas, so they take turns. */
  private turns = Promise.resolve();

  constructor(
    private readonly stage: Stage,
    private readonly kernels: KernelPanel,
  ) {
    kernels.onChange = this.redraw.bind(this);
    stage.orbit = this.orbit;
    makeDraggable(box('divider'), input('split'));
    this.nearness = { now: 1 / stage.source.focus, wanted: 1 / stage.source.focus };
    select('look').append(...LOOKS.map(({ name }) => new Option(name)));
    input('moving').checked = !matchMedia('(prefers-reduced-motion: reduce)').matches;
    on('controls', 'input', this.redraw.bind(this));
    on('look', 'input', () => void (input('exact').checked = false));
    on('black-is-near', 'input', () => {
      stage.source.photograph?.setBlackIsNear(input('black-is-near').checked);
      this.focusOn(this.focusing.point);
    });
    on('reset', 'click', () => this.show(makeFair()));
    on('save', 'click', () => this.inTurn(() => this.save()));
    on('measure', 'click', () => this.inTurn(() => this.measure()));
    on('copy', 'click', () => navigator.clipboard.writeText(element('report', HTMLTextAreaElement).value));
    on('copy-code', 'click', () => navigator.clipboard.writeText(box('code').textContent));
    acceptFiles((source) => void this.show(source));
    new ResizeObserver(this.redraw.bind(this)).observe(box('stage'));
  }

  /** A frame starts only when the last has finished, so a slow device falls behind by one at most. */
  async run(): Promise<never> {
    await this.drawFrame(0);
    box('controls').inert = false;
    say(HINT);
    for (let before = performance.now(); ;) {
      const elapsed = (performance.now() - before) / 1000;
      before = performance.now();
      const isMoving = input('moving').checked && !this.stage.source.photograph;
      this.seconds += isMoving ? Math.min(elapsed, 1) : 0;
      if (isMoving || this.isStale) await this.inTurn(() => this.drawFrame(elapsed)).catch(complain);
      // A frame waits for the browser's next by itself, unless it fails first.
      if (performance.now() - before < 1) await new Promise(requestAnimationFrame);
    }
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.turns.then(work);
    this.turns = turn.catch(() => undefined);
    return turn;
  }

  private redraw(): void {
    this.isStale = true;
    box('picture').ariaBusy = 'true';
  }

  /** As the camera moves in or out, what was sharp stays so. */
  private followOrbit(): void {
    const moved = (this.orbit.zoom - this.zoom) * this.stage.source.focus;
    this.zoom = this.orbit.zoom;
    for (const when of ['now', 'wanted'] as const)
      this.nearness[when] = 1 / Math.max(1 / this.nearness[when] + moved, 2 * this.stage.camera.near);
    this.redraw();
  }

  private focusOn(point: Point): void {
    const distance = Math.min(this.stage.source.distanceAt(this.stage.camera, point), FARTHEST_FOCUS);
    this.nearness.wanted = 1 / distance;
    say(
      this.stage.source.photograph
        ? HINT
        : `Focused at ${distance < FARTHEST_FOCUS ? `${distance.toPrecision(2)} m` : 'infinity'}.`,
    );
    this.redraw();
  }

  private show(source: Source): Promise<void> {
    return this.inTurn(() => {
      this.stage.replaceSource(source);
      this.focusing.reset();
      this.orbit.reset(source.centre !== undefined);
      input('black-is-near').checked = false;
      box('photograph-rows').hidden = !source.photograph;
      box('reset').hidden = false;
      const focus = source.photograph ? source.distanceAt(this.stage.camera, this.focusing.point) : source.focus;
      this.nearness = { now: 1 / focus, wanted: 1 / focus };
      say(COMPILING); // three.js compiles a new scene's materials as it first draws them.
      this.redraw();
      return Promise.resolve();
    });
  }

  private get look(): Look {
    return LOOKS[select('look').selectedIndex] as Look;
  }

  private get fStop(): number {
    return 2 ** (input('stops').valueAsNumber / 2);
  }

  private get view(): View {
    const other = select('compare').value as 'nothing' | 'three' | 'sharp';
    return other === 'nothing' ? 'phasor' : `beside ${other}`;
  }

  /** The aperture stays as it is through a focus pull, so the horizon's blur follows the nearness of the focus. */
  private readonly settingsAt: SettingsAt = (height) => {
    const { look, stage, nearness } = this;
    const aperture = (BLUR_AT_F1 / this.fStop) * height * look.strength * stage.source.focus;
    return {
      ...look.optics,
      ...(input('exact').checked
        ? { exact: true, kernel: this.kernels.kernel }
        : look.aperture),
      quality: select('quality').value as Quality,
      focus: 1 / nearness.now,
      infinityRadius: aperture * nearness.now,
      highlightBoost: stage.source.photograph ? input('boost').valueAsNumber : 0,
    };
  };

  /** Fits the canvas to its place, and brings the labels up to date. Returns the size to draw at. */
  private layOut(): Size {
    const room = { width: box('stage').clientWidth, height: box('stage').clientHeight - box('status').offsetHeight };
    const shape = this.stage.source.photograph ?? room;
    const scale = Math.min(room.width / shape.width, room.height / shape.height);
    const [width, height] = [Math.floor(shape.width * scale), Math.floor(shape.height * scale)];
    Object.assign(box('canvas').style, { width: `${width}px`, height: `${height}px` });
    box('divider').hidden = box('split-row').hidden = this.view === 'phasor';
    box('other-name').textContent = this.view === 'beside three' ? 'three.js' : 'sharp';
    box('f-stop').textContent = `f/${this.fStop.toPrecision(2)}`;
    box('boost-value').textContent = `× ${1 + input('boost').valueAsNumber}`;
    this.stage.split.value = input('split').valueAsNumber / 100;
    return within(MOST_PIXELS.shown, width * devicePixelRatio, height * devicePixelRatio);
  }

  private async drawFrame(elapsed: number): Promise<void> {
    const { nearness, stage } = this;
    nearness.now += (nearness.wanted - nearness.now) * (1 - Math.exp(-elapsed / FOCUS_PULL_SECONDS));
    if (Math.abs(nearness.wanted - nearness.now) < 0.002) nearness.now = nearness.wanted;
    this.isStale = nearness.now !== nearness.wanted;
    const size = this.layOut();
    box('code').textContent = snippetOf(this.settingsAt(size.height));
    const waiting = setTimeout(say, SLOW_MILLISECONDS, COMPILING);
    await stage.prepare(size, this.settingsAt).finally(() => {
      clearTimeout(waiting);
    });
    await stage.render(this.view, size, this.seconds, (draw) => {
      draw();
    });
    await stage.device.queue.onSubmittedWorkDone();
    if (box('status').textContent === COMPILING) say(HINT);
    box('picture').ariaBusy = String(this.isStale);
  }

  /** A photograph is saved at its own size. */
  private async save(): Promise<void> {
    const { photograph } = this.stage.source;
    const size = photograph ? within(MOST_PIXELS.saved, photograph.width, photograph.height) : this.layOut();
    await this.stage.prepare(size, this.settingsAt);
    const picture = await this.stage.render('phasor', size, this.seconds, (draw) => {
      draw();
      return new Promise<Blob | null>((resolve) => {
        element('canvas', HTMLCanvasElement).toBlob(resolve);
      });
    });
    this.redraw();
    if (!picture) throw new Error('The browser could not make a picture of this size.');
    download('phasor.png', picture);
    say(`Saved phasor.png, of ${size.width} × ${size.height} pixels.`);
  }

  private async measure(): Promise<void> {
    say('Measuring, for some seconds…');
    const size = select('measure-size').value === 'shown' ? this.layOut() : { width: 1920, height: 1080 };
    const method = input('exact').checked
      ? `exact, ${this.kernels.kernel?.components.length ?? 0} components`
      : select('quality').value;
    const radius = this.settingsAt(size.height).infinityRadius.toFixed(0);
    const lens = `${this.look.name}, ${method}, ${radius} px at the horizon`;
    const report = element('report', HTMLTextAreaElement);
    box('canvas').style.visibility = 'hidden'; // It would flicker.
    try {
      report.value = await measure(this.stage, size, this.settingsAt, lens);
    } finally {
      box('canvas').style.visibility = '';
      this.redraw();
    }
    report.hidden = box('copy').hidden = false;
    report.scrollIntoView({ block: 'nearest' });
    say('Measured. The table is under "Speed on this device".');
  }
}

/** Rejects if the page cannot start, or once the device is lost. */
export async function start(kernels: KernelPanel): Promise<never> {
  say(COMPILING);
  const stage = await Stage.create(element('canvas', HTMLCanvasElement), makeFair());
  const lost = stage.device.lost.then(({ message }) => Promise.reject(new Error(`The GPU was lost. ${message}`)));
  return Promise.race([new App(stage, kernels).run(), lost]);
}
