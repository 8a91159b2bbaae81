/** What Phasor throws for a bad argument, or for what the device cannot do. The message names the cause. */
export class PhasorError extends Error {
  override name = 'PhasorError';
}

export function check(condition: boolean, message: string): asserts condition {
  if (!condition) throw new PhasorError(message);
}

/** Gives the core's message the names that this package uses for what C spells otherwise. */
export function inOwnWords(message: string): string {
  return message
    .replace(/a context with PHASOR_FEATURE_(\w+)/, (_, name: string) => `the feature '${name.toLowerCase()}'`)
    .replace("the context's ", '')
    .replace('max_extent', "the effect's size")
    .replace('phasor_resize', 'resize')
    .replace('sheet_viewport', 'sheet.viewport')
    .replace(/\.offset(?=\.)|\.extent/g, '')
    .replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}
