// Takes the files that are dropped on the page or picked, and makes a source of them.
import { box, complain, input, on, say } from './dom.js';
import type { Source } from './source.js';

/** A picture that came alone waits here for its partner. */
let waiting: File | undefined;

async function open(files: File[]): Promise<Source | undefined> {
  const model = files.find((file) => /\.(glb|gltf)$/i.test(file.name));
  const [first, second, third] = files.length === 1 && waiting ? [waiting, ...files] : files;
  waiting = undefined;
  if (model) return (await import('./model.js')).openModel(model, files);
  if (third) throw new Error('Give two pictures: a photograph, and its depth map.');
  if (first && second) return (await import('./photograph.js')).openPhotograph(first, second);
  if (first && !first.type.startsWith('image/'))
    throw new Error(`${first.name} is neither a glTF model nor a picture.`);
  waiting = first;
  if (first) say(`${first.name} is here. Now drop its depth map, or the photograph that it is the map of.`);
  return undefined;
}

export function acceptFiles(show: (source: Source) => void): void {
  const take = async (files: File[]): Promise<void> => {
    if (files.length > 0) say(`Opening ${files.map(({ name }) => name).join(', ')}…`);
    const source = await open(files);
    if (source) show(source);
  };
  on('open', 'click', () => {
    box('files').click();
  });
  on('files', 'change', async () => {
    const files = [...(input('files').files ?? [])];
    input('files').value = '';
    await take(files);
  });
  for (const name of ['dragover', 'dragleave', 'drop'] as const)
    addEventListener(name, (event) => {
      event.preventDefault();
      document.body.classList.toggle('dropping', name === 'dragover');
      if (name === 'drop') take([...(event.dataTransfer?.files ?? [])]).catch(complain);
    });
}
