// Shrinks Naga's WGSL, which has one statement on each line and gives nearly every value a name.

const GENERATED_NAME = /\b(?:_e\d+|phi_\d+_|(?:local|global|member|type|param)(?:_\d*)?)\b/g;
const VALUE_NAME = /\b_e\d+\b/g;

/**
 * Moves a value that is used once into the statement that uses it. It passes only other values on its way, so no store,
 * atomic or change of block can lie between the two places.
 */
function inlineSingleUses(code: string): string {
  const mentions = new Map<string, number>();
  for (const [name] of code.matchAll(VALUE_NAME)) mentions.set(name, (mentions.get(name) ?? 0) + 1);
  const lines: string[] = [];
  const movable = new Map<string, { line: number; value: string }>();
  for (const original of code.split('\n')) {
    const line = original.trim().replace(VALUE_NAME, (name) => {
      const found = movable.get(name);
      if (!found) return name;
      lines[found.line] = '';
      return /^[\w(]/.test(found.value) ? found.value : `(${found.value})`;
    });
    const [, name, value] = /^let (_e\d+) = (.*);$/.exec(line) ?? [];
    if (name === undefined || value === undefined || value.includes('atomic')) movable.clear();
    else if (mentions.get(name) === 2) movable.set(name, { line: lines.length, value });
    lines.push(line);
  }
  return lines.join('\n');
}

/** Names are given out in order, each with a capital, which no word of the language has at its start. */
function shortenNames(code: string): string {
  const capitals = 26;
  const names = new Map<string, string>();
  return code.replace(GENERATED_NAME, (name) => {
    const rest = Math.floor(names.size / capitals);
    const short =
      names.get(name) ?? String.fromCharCode(65 + (names.size % capitals)) + (rest ? rest.toString(36) : '');
    names.set(name, short);
    return short;
  });
}

export function minifyWgsl(code: string): string {
  return (
    shortenNames(inlineSingleUses(code))
      .replace(/\bvec(\d)<([fiu])32>/g, 'vec$1$2')
      .replace(/\s+/g, ' ')
      // Spaces stay round the operators that could join into another, or open a template.
      .replace(/ ?([(){}[\],;:*/+]) ?/g, '$1')
      .replace(/([^>]) = /g, '$1=')
  );
}
