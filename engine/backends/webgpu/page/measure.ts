// Times both effects on this device, as the time of a frame with each, less that of a frame with neither.
import { GPUTimer, REVISION } from 'three/webgpu';
import type { Effect, SettingsAt, Size, Stage } from './stage.js';

const EFFECTS: Effect[] = ['sharp', 'phasor', 'three'];
/** The effects take turns, so that a change of the GPU's clock touches all alike. A slow device stops early. */
const ROUNDS = { least: 3, most: 60, milliseconds: 5000 };

/** Browsers round timestamps coarsely, so a mean is finer than a median. This one leaves out the slowest fifth. */
function trimmedMean(times: number[]): number {
  const kept = times.sort((a, b) => a - b).slice(0, Math.ceil(0.8 * times.length));
  return kept.reduce((sum, time) => sum + time) / kept.length;
}

function describeAdapter({ adapterInfo: info }: GPUDevice): string {
  const name = [info.vendor, info.architecture, info.device, info.description].filter(Boolean).join(' ');
  const isSoftware = info.isFallbackAdapter || /swiftshader|llvmpipe/i.test(name);
  return (name || 'not named by the browser') + (isSoftware ? ' (software, not a GPU)' : '');
}

/** Returns a table in Markdown. */
export async function measure(stage: Stage, size: Size, settingsAt: SettingsAt, lens: string): Promise<string> {
  const { device } = stage;
  const timer = device.features.has('timestamp-query') ? new GPUTimer(stage.renderer) : undefined;
  const timeFrame = async (draw: () => void): Promise<number> => {
    const start = performance.now();
    timer?.begin();
    draw();
    const [stamps] = await Promise.all([timer?.end(), device.queue.onSubmittedWorkDone()]);
    return stamps?.delta ?? performance.now() - start;
  };
  await stage.prepare(size, settingsAt);
  for (const effect of EFFECTS) await stage.render(effect, size, 0, timeFrame); // The first frame compiles.

  const times: Record<Effect, number[]> = { sharp: [], phasor: [], three: [] };
  const end = performance.now() + ROUNDS.milliseconds;
  for (let round = 0; round < ROUNDS.least || (round < ROUNDS.most && performance.now() < end); ++round)
    for (const effect of EFFECTS) times[effect].push(await stage.render(effect, size, 0, timeFrame));

  const bare = trimmedMean(times.sharp);
  const rows = [
    ['adapter', describeAdapter(device)],
    ['Phasor', `${(trimmedMean(times.phasor) - bare).toFixed(2)} ms`],
    [`three.js r${REVISION}`, `${(trimmedMean(times.three) - bare).toFixed(2)} ms`],
    ['the scene alone', `${bare.toFixed(2)} ms`],
    ['size', `${size.width}x${size.height}, 4 samples`],
    ['lens', lens],
    ['clock', `${timer ? 'timestamp queries' : "the page's, which is rough"}, over ${times.sharp.length} frames`],
    ['browser', navigator.userAgent],
  ];
  return ['| depth of field | measured |', '| --- | --- |', ...rows.map((row) => `| ${row.join(' | ')} |`)].join('\n');
}
