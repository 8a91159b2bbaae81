// How much a shader's variables take, by WGSL's rules for sizes.

/** Safari refuses more than this in one function, and more than this of private variables. */
const MOST_BYTES = 8192;

interface Layout {
  size: number;
  alignment: number;
}

function roundUp(size: number, step: number): number {
  return Math.ceil(size / step) * step;
}

function layoutOf(type: string, code: string): Layout {
  if (/^([fiu]32|bool)$/.test(type)) return { size: 4, alignment: 4 };
  const [, lanes] = /^vec(\d)/.exec(type) ?? [];
  if (lanes) return { size: 4 * Number(lanes), alignment: lanes === '2' ? 8 : 16 };
  const [, columns, rows] = /^mat(\d)x(\d)/.exec(type) ?? [];
  if (rows) return layoutOf(`array<vec${rows}f,${columns}>`, code);
  const [, element, count] = /^array<(.*),(\d+)>$/.exec(type) ?? [];
  if (element) {
    const { size, alignment } = layoutOf(element, code);
    return { size: Number(count) * roundUp(size, alignment), alignment };
  }
  const [, members] = new RegExp(`struct ${type}\\{(.*?)\\}`).exec(code) ?? [];
  if (members === undefined) throw new Error(`the size of ${type} is not known`);
  let [size, alignment] = [0, 1];
  for (const [, memberType = ''] of members.matchAll(/:(.*?),(?=\w+:|$)/g)) {
    const member = layoutOf(memberType, code);
    size = roundUp(size, member.alignment) + member.size;
    alignment = Math.max(alignment, member.alignment);
  }
  return { size: roundUp(size, alignment), alignment };
}

/** Of minified code that has one function. */
export function variableBytes(code: string): { function: number; private: number } {
  const sum = (declarations: RegExp, text: string): number =>
    Array.from(text.matchAll(declarations), ([, type = '']) => layoutOf(type.trim(), code).size).reduce(
      (total, size) => total + size,
      0,
    );
  return {
    function: sum(/\bvar \w+:([^;=]*)/g, code.slice(code.indexOf('fn main'))),
    private: sum(/\bvar<private> ?\w+:([^;=]*)/g, code),
  };
}

export function requireRoomInSafari(code: string): void {
  for (const [space, bytes] of Object.entries(variableBytes(code)))
    if (bytes > MOST_BYTES) throw new Error(`its ${space} variables take ${bytes} bytes, which Safari refuses`);
}
