/** Unpacks `packed[start..end]` into the whole of `row`. */
export type Decompress = (packed: Buffer, start: number, end: number, row: Buffer) => void;

const WRONG = 'a compressed row does not unpack to the length of a row';

/** The byte that the commands 5 to 7 and 13 to 15 repeat: "@", a space or zero. */
const FILLERS = [0x40, 0x20, 0x00];

/** COMPRESS=CHAR: run lengths. The high half of a control byte is the command, and the low half part of its count. */
export const unpackRuns: Decompress = (packed, start, end, row) => {
  let from = start;
  let to = 0;
  while (from < end) {
    const command = packed[from] >> 4;
    const low = packed[from++] & 0x0f;
    let count: number;
    let filler: number | undefined;
    if (command <= 1) count = 64 + 4096 * command + 256 * low + packed[from++];
    else if (command === 2) count = 96 + low;
    else if (command === 3) throw new Error(WRONG);
    else if (command === 4) {
      count = 18 + 256 * low + packed[from++];
      filler = packed[from++];
    } else if (command <= 7) {
      count = 17 + 256 * low + packed[from++];
      filler = FILLERS[command - 5];
    } else if (command <= 11) count = 1 + 16 * (command - 8) + low;
    else if (command === 12) {
      count = 3 + low;
      filler = packed[from++];
    } else {
      count = 2 + low;
      filler = FILLERS[command - 13];
    }
    const stop = to + count;
    if (!(stop <= row.length)) throw new Error(WRONG);
    if (filler === undefined) while (to < stop) row[to++] = packed[from++];
    else while (to < stop) row[to++] = filler;
  }
  if (from !== end || to !== row.length) throw new Error(WRONG);
};

/** COMPRESS=BINARY: Ross's method. Sixteen bits say which of the next items are commands, and which are plain bytes. */
export const unpackRoss: Decompress = (packed, start, end, row) => {
  let from = start;
  let to = 0;
  let flags = 0;
  for (let bit = 0; from < end; bit >>= 1) {
    if (bit === 0) {
      flags = 256 * packed[from++] + packed[from++];
      bit = 0x8000;
      if (from >= end) break;
    }
    if (!(flags & bit)) {
      row[to++] = packed[from++];
      continue;
    }
    const command = packed[from] >> 4;
    const low = packed[from++] & 0x0f;
    if (command <= 1) {
      const stop = to + (command === 0 ? 3 + low : 19 + low + 16 * packed[from++]);
      const filler = packed[from++];
      if (!(stop <= row.length)) throw new Error(WRONG);
      while (to < stop) row[to++] = filler;
    } else {
      const back = 3 + low + 16 * packed[from++];
      const stop = to + (command === 2 ? 16 + packed[from++] : command);
      if (!(back <= to && stop <= row.length)) throw new Error(WRONG);
      for (; to < stop; to++) row[to] = row[to - back];
    }
  }
  if (from !== end || to !== row.length) throw new Error(WRONG);
};
