// Shrinks Naga's WGSL, which has one statement on each line and gives nearly every value a name.

const GENERATED_NAME = /\b(?:phi_\d+_|(?:local|global|member|type|param)(?:_\d*)?)\b/g;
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

/** For each line, the first and the last line of the outermost loop round it, or else the line itself. */
function spansOf(lines: string[]): { first: number; last: number }[] {
  let loop = { first: 0, last: -1 };
  let depth = 0;
  return lines.map((line, at) => {
    if (depth === 0) loop = { first: at, last: at };
    if (depth > 0 || line === 'loop {') depth += line.split('{').length - line.split('}').length;
    loop.last = at;
    return loop;
  });
}

/** Variables of one type become one if the first is done with before the second is needed. None is read unwritten. */
function shareVariables(code: string): string {
  const lines = code.split('\n');
  const spans = spansOf(lines);
  const lives = new Map<string, { type: string; declared: number; first: number; last: number }>();
  for (const [at, line] of lines.entries()) {
    const [, declared, type] = /^var (\w+): ([^=]*);$/.exec(line) ?? [];
    if (declared && type && !declared.startsWith('global'))
      lives.set(declared, { type, declared: at, first: Infinity, last: -1 });
    else
      for (const [name] of line.matchAll(GENERATED_NAME)) {
        const [life, span] = [lives.get(name), spans[at]];
        if (life && span) Object.assign(life, { first: Math.min(life.first, span.first), last: span.last });
      }
  }
  const kept: { name: string; type: string; last: number }[] = [];
  const names = new Map<string, string>();
  for (const [name, { type, declared, first, last }] of [...lives].sort((a, b) => a[1].first - b[1].first)) {
    const free = kept.find((other) => other.type === type && other.last < first);
    if (free) {
      names.set(name, free.name);
      free.last = Math.max(free.last, last);
      lines[declared] = '';
    } else kept.push({ name, type, last });
  }
  return lines.join('\n').replace(GENERATED_NAME, (name) => names.get(name) ?? name);
}

/** Each name starts with one of these capitals, which no word of the language does. */
function nameAt(index: number, capitals: string): string {
  const rest = Math.floor(index / capitals.length);
  return capitals.charAt(index % capitals.length) + (rest ? rest.toString(36) : '');
}

/**
 * A value's name is free again once its block ends. The copies of an inlined function then read alike, which is what
 * gzip needs.
 */
function reuseValueNames(code: string): string {
  const names = new Map<string, string>();
  const outer: number[] = [];
  let inScope = 0;
  return code.replace(/[{}]|\b_e\d+\b/g, (token) => {
    if (token === '{') outer.push(inScope);
    else if (token === '}') inScope = outer.pop() ?? 0;
    else if (!names.has(token)) names.set(token, nameAt(inScope++, 'NOPQRSTUVWXYZ'));
    return names.get(token) ?? token;
  });
}

function shortenOtherNames(code: string): string {
  const names = new Map<string, string>();
  return code.replace(GENERATED_NAME, (name) => {
    const short = names.get(name) ?? nameAt(names.size, 'ABCDEFGHIJKLM');
    names.set(name, short);
    return short;
  });
}

export function minifyWgsl(code: string): string {
  return (
    shortenOtherNames(reuseValueNames(shareVariables(inlineSingleUses(code))))
      .replace(/\bvec(\d)<([fiu])32>/g, 'vec$1$2')
      .replace(/bitcast<u32>\((\d+)i\)/g, '$1u')
      .replace(/\b(vec\d[fiu])\((-?[\d.]+[fiu])(?:, \2)+\)/g, '$1($2)')
      .replace(/\s+/g, ' ')
      // Spaces stay round the operators that could join into another, or open a template.
      .replace(/ ?([(){}[\],;:*/+]) ?/g, '$1')
      .replace(/([^>]) = /g, '$1=')
      .replace(/([^>]) ?= ?\(/g, '$1=(')
  );
}
