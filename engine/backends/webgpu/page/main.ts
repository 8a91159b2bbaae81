// Starts the live page, or says why it cannot, and shows what needs no GPU.
import { makeDraggable } from './divider.js';
import { box, input, messageOf } from './dom.js';
import { KernelPanel } from './kernel_panel.js';

const kernels = new KernelPanel();
try {
  if (!('gpu' in navigator)) throw new Error('It has no WebGPU.');
  if (!(await navigator.gpu.requestAdapter())) throw new Error('It has WebGPU, but found no GPU that it may use.');
  await (await import('./app.js')).start(kernels);
} catch (error) {
  box('why-not').textContent = messageOf(error);
  box('live').hidden = box('exact-row').hidden = true;
  box('stills').hidden = false;
  box('kernels-without-gpu').append(box('kernels'));
  makeDraggable(box('still-divider'), input('still-split'));
}
