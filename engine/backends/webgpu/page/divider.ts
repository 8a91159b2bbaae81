// A line across a picture that can be dragged. A slider holds its place, so that the keyboard can move it too.

export function makeDraggable(divider: HTMLElement, slider: HTMLInputElement): void {
  const place = (): void => {
    divider.parentElement?.style.setProperty('--split', `${slider.value}%`);
  };
  divider.addEventListener('pointerdown', (event) => {
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener('pointermove', (event) => {
    const picture = divider.parentElement?.getBoundingClientRect();
    if (!picture || !divider.hasPointerCapture(event.pointerId)) return;
    slider.valueAsNumber = (100 * (event.clientX - picture.left)) / picture.width;
    slider.dispatchEvent(new Event('input', { bubbles: true }));
  });
  slider.addEventListener('input', place);
  place();
}
