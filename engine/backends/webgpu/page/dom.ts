// The page's elements, its line of status, and saving a file.

export function element<T extends Element>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} named ${id}`);
  return found;
}

export const box = (id: string): HTMLElement => element(id, HTMLElement);
export const input = (id: string): HTMLInputElement => element(id, HTMLInputElement);
export const select = (id: string): HTMLSelectElement => element(id, HTMLSelectElement);

export function say(text: string): void {
  box('status').textContent = text;
  box('status').classList.remove('fault');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function complain(error: unknown): void {
  say(messageOf(error));
  box('status').classList.add('fault');
}

/** Runs `action` on an event of an element, and shows its error if it fails. */
export function on(id: string, event: string, action: () => void | Promise<void>): void {
  box(id).addEventListener(event, () => {
    (async () => action())().catch(complain);
  });
}

export function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), { download: name, href: URL.createObjectURL(content) });
  link.click();
  const longEnoughMs = 60_000;
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, longEnoughMs);
}
