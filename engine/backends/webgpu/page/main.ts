// Starts the live page, or says why it cannot, and shows pictures.
import { box, messageOf } from './dom.js';

try {
  if (!('gpu' in navigator)) throw new Error('It has no WebGPU.');
  if (!(await navigator.gpu.requestAdapter())) throw new Error('It has WebGPU, but found no GPU that it may use.');
  await (await import('./app.js')).start();
} catch (error) {
  box('why-not').textContent = messageOf(error);
  box('live').hidden = true;
  box('stills').hidden = false;
}
