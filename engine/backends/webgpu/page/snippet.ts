// The lines that give a three.js program the lens that is on the screen.
import type { Settings } from '../src/index.js';

function literal(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value === 'number') return String(Number(value.toPrecision(3)));
  // A kernel's large weights cancel, so they keep all of their digits.
  return JSON.stringify(value).replaceAll('"', '');
}

function isNothing(value: unknown): boolean {
  return Array.isArray(value) ? value.every(isNothing) : !value;
}

export function snippetOf(settings: Settings): string {
  const shown = Object.entries(settings).filter(([, value]) => !isNothing(value));
  return `import { PhasorNode } from 'phasor-dof/three';
const scenePass = pass(scene, camera);
const dof = new PhasorNode(renderer, scenePass, camera, {
${shown.map(([name, value]) => `  ${name}: ${literal(value)},\n`).join('')}});
const pipeline = new THREE.RenderPipeline(renderer, dof);
renderer.setAnimationLoop(() => pipeline.render());`;
}
