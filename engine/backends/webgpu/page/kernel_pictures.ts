// A kernel as a plot and as a disc. Neither needs a GPU.
import { kernelAt } from '../src/designer.js';
import type { Design } from './designer_worker.js';
import { element } from './dom.js';

/** The plot's window on the profile, and its size in the SVG. */
export const PLOT = { radius: 2, low: -0.35, high: 1.35, left: 16, width: 300, height: 118 };

export function drawPlot({ curve, aim }: Design): void {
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

/** Over a dim ground, so that rings below zero show too. */
export function drawDisc({ kernel }: Design): void {
  const canvas = element('disc', HTMLCanvasElement);
  const side = canvas.width;
  const picture = new ImageData(side, side);
  for (let at = 0; at < side * side; ++at) {
    const distance = Math.hypot((at % side) + 0.5 - side / 2, Math.floor(at / side) + 0.5 - side / 2);
    const light = 0.06 + 0.55 * kernelAt(kernel, (1.7 * distance) / (side / 2));
    const code = 255 * Math.max(light, 0) ** (1 / 2.2);
    picture.data.set([code, 0.86 * code, 0.62 * code, 255], 4 * at);
  }
  canvas.getContext('2d')?.putImageData(picture, 0, 0);
}
