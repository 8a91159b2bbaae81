// Rewrites valid SPIR-V that Naga 30 misreads into SPIR-V of the same meaning that it reads well.

/** Numbers from the SPIR-V specification. */
const OP = {
  typePointer: 32,
  variable: 59,
  load: 61,
  store: 62,
  accessChain: 65,
  decorate: 71,
  memberDecorate: 72,
  copyObject: 83,
  firstAtomicUpdate: 234,
  lastAtomicUpdate: 242,
  label: 248,
};
const NON_WRITABLE = 24;
const HEADER_WORDS = 5;
const ID_BOUND_WORD = 3;

/** An opcode, and then its operands. */
type Instruction = [opcode: number, ...operands: number[]];

function parse(words: Uint32Array): Instruction[] {
  const instructions: Instruction[] = [];
  for (let at = HEADER_WORDS; at < words.length;) {
    const first = words[at] ?? 0;
    instructions.push([first & 0xffff, ...words.subarray(at + 1, at + (first >>> 16))]);
    at += first >>> 16;
  }
  return instructions;
}

/** glslang marks the members of a read-only buffer, and Naga looks only at its variable. */
function markReadOnlyBuffers(code: Instruction[]): Instruction[] {
  const having = (opcode: number): Instruction[] => code.filter((instruction) => instruction[0] === opcode);
  const blocks = having(OP.memberDecorate).flatMap(([, block, , mark]) => (mark === NON_WRITABLE ? [block] : []));
  const pointers = having(OP.typePointer).flatMap(([, id, , to]) => (blocks.includes(to) ? [id] : []));
  const marks = having(OP.variable).flatMap(([, type, id = 0]): Instruction[] =>
    pointers.includes(type) ? [[OP.decorate, id, NON_WRITABLE]] : [],
  );
  const place = code.findIndex(([opcode]) => opcode === OP.decorate);
  return [...code.slice(0, place), ...marks, ...code.slice(place)];
}

/**
 * Naga carries a value out of a loop in a variable. It cannot do that for a pointer, and forgets to for the operand of
 * an atomic. So each of those is made afresh in the block that uses it.
 */
function keepOperandsInTheirBlocks(code: Instruction[], newId: () => number): Instruction[] {
  const chains = new Map<number, { instruction: Instruction; block: number }>();
  const repaired: Instruction[] = [];
  let block = 0;
  const here = (pointer: number): number => {
    const chain = chains.get(pointer);
    if (!chain || chain.block === block) return pointer;
    const [, type = 0, , base = 0, ...indices] = chain.instruction;
    const id = newId();
    repaired.push([OP.accessChain, type, id, here(base), ...indices]);
    return id;
  };
  for (const instruction of code) {
    const [opcode, first = 0, result = 0] = instruction;
    const isAtomic = opcode >= OP.firstAtomicUpdate && opcode <= OP.lastAtomicUpdate;
    if (opcode === OP.label) block = first;
    if (opcode === OP.store) instruction[1] = here(first);
    if (opcode === OP.load || opcode === OP.accessChain || isAtomic) instruction[3] = here(instruction[3] ?? 0);
    if (opcode === OP.accessChain) chains.set(result, { instruction, block });
    if (isAtomic) {
      const copy = newId();
      repaired.push([OP.copyObject, first, copy, instruction.pop() ?? 0]);
      instruction.push(copy);
    }
    repaired.push(instruction);
  }
  return repaired;
}

export function repairForNaga(bytes: Uint8Array): Uint32Array {
  const words = new Uint32Array(Uint8Array.from(bytes).buffer);
  const header = [...words.subarray(0, HEADER_WORDS)];
  let bound = header[ID_BOUND_WORD] ?? 0;
  const code = keepOperandsInTheirBlocks(markReadOnlyBuffers(parse(words)), () => bound++);
  header[ID_BOUND_WORD] = bound;
  const body = code.flatMap(([opcode, ...operands]) => [((operands.length + 1) << 16) | opcode, ...operands]);
  return Uint32Array.from([...header, ...body]);
}
