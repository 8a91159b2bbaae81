// Choosing the point of focus, by the pointer or by the arrow keys.
import { box } from './dom.js';
import type { Point } from './source.js';

/** In pixels. A longer one is a drag, which turns the camera. */
const LONGEST_CLICK = 5;
const KEY_STEP = 0.04;
const KEYS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Focusing {
  point: Point = [0.5, 0.5];

  constructor(private readonly chosen: (point: Point) => void) {
    const canvas = box('canvas');
    let pressed = { x: 0, y: 0 };
    canvas.addEventListener('pointerdown', ({ x, y }) => (pressed = { x, y }));
    canvas.addEventListener('click', (event) => {
      if (Math.hypot(event.x - pressed.x, event.y - pressed.y) > LONGEST_CLICK) return;
      this.choose(event.offsetX / canvas.clientWidth, event.offsetY / canvas.clientHeight);
    });
    canvas.addEventListener('keydown', (event) => {
      const step = KEYS[event.key];
      if (!step) return;
      event.preventDefault();
      this.choose(this.point[0] + KEY_STEP * step[0], this.point[1] + KEY_STEP * step[1]);
    });
  }

  /** Goes back to the centre, and hides the mark. */
  reset(): void {
    this.point = [0.5, 0.5];
    box('focus-point').hidden = true;
  }

  private choose(x: number, y: number): void {
    this.point = [Math.min(Math.max(x, 0), 1), Math.min(Math.max(y, 0), 1)];
    const mark = box('focus-point');
    mark.hidden = false;
    mark.style.left = `${100 * this.point[0]}%`;
    mark.style.top = `${100 * this.point[1]}%`;
    this.chosen(this.point);
  }
}
