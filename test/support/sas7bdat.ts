// A writer of sas7bdat in every layout that the reader takes. It shares no code with the reader.

const MAGIC = Buffer.from(`${'00'.repeat(12)}c2ea8160b31411cfbd92080009c7318c181f1011`, 'hex');
const HEADER_SIZE = 1024;

function runAt(row, at, most) {
  let run = 1;
  while (run < most && row[at + run] === row[at]) run++;
  return run;
}

function packRuns(row) {
  const out = [];
  for (let at = 0; at < row.length;) {
    let count = runAt(row, at, 4000);
    const filler = [0x40, 0x20, 0].indexOf(row[at]);
    if (count >= 18 && filler >= 0) out.push(0x50 + 16 * filler + ((count - 17) >> 8), (count - 17) & 255);
    else if (count >= 18) out.push(0x40 + ((count - 18) >> 8), (count - 18) & 255, row[at]);
    else if (count >= 3 && filler >= 0) out.push(0xd0 + 16 * filler + count - 2);
    else if (count >= 3) out.push(0xc0 + count - 3, row[at]);
    else {
      while (at + count < row.length && count < 4000 && runAt(row, at + count, 3) < 3) count++;
      out.push(...(count > 64 ? [(count - 64) >> 8, (count - 64) & 255] : [0x80 + count - 1]));
      out.push(...row.subarray(at, at + count));
    }
    at += count;
  }
  return Buffer.from(out);
}

function packRoss(row) {
  const items = [];
  for (let at = 0; at < row.length;) {
    const run = runAt(row, at, 4000);
    const earlier = at >= 3 && at + 3 <= row.length ? row.subarray(0, at).indexOf(row.subarray(at, at + 3)) : -1;
    let match = 0;
    while (earlier >= 0 && match < 271 && earlier + match < at && row[earlier + match] === row[at + match]) match++;
    const back = at - earlier - 3;
    if (run >= 19) items.push([0x10 + ((run - 19) & 15), (run - 19) >> 4, row[at]]);
    else if (run >= 3) items.push([run - 3, row[at]]);
    else if (match >= 16) items.push([0x20 + (back & 15), back >> 4, match - 16]);
    else if (match >= 3) items.push([16 * match + (back & 15), back >> 4]);
    else items.push([row[at]]);
    at += run >= 3 ? run : Math.max(match, 1);
  }
  const out = [];
  for (let first = 0; first < items.length; first += 16) {
    const group = items.slice(first, first + 16);
    const flags = group.reduce((bits, item, k) => (item.length > 1 ? bits | (0x8000 >> k) : bits), 0);
    out.push(flags >> 8, flags & 255, ...group.flat());
  }
  return Buffer.from(out);
}

/** Text may be given as bytes, and a special missing value as `{ missing: 'A' }`. `deleted` holds indices of rows. */
export function sas7bdatOf(
  [columns, ...rows],
  {
    word = 8,
    isBigEndian = false,
    compression = 'none',
    deleted = [],
    encoding = 20,
    formats = {},
    widths = {},
    pageSize = 4096,
  } = {},
) {
  const put = (bytes, at, size, value) => {
    const used = Math.min(size, 6);
    if (isBigEndian) bytes.writeUIntBE(value, at + size - used, used);
    else bytes.writeUIntLE(value, at, used);
  };
  const isText = columns.map((_, k) => rows.some((row) => typeof row[k] === 'string' || Buffer.isBuffer(row[k])));
  const lengths = columns.map(
    (name, k) =>
      widths[name] ?? (isText[k] ? rows.reduce((most, row) => Math.max(most, Buffer.byteLength(row[k] ?? '')), 1) : 8),
  );
  const offsets = lengths.map((_, k) => lengths.slice(0, k).reduce((a, b) => a + b, 0));
  const rowLength = offsets.at(-1) + lengths.at(-1);
  const number = Buffer.alloc(8);
  const bytesOf = (row) => {
    const bytes = Buffer.alloc(rowLength, ' ');
    row.forEach((value, k) => {
      if (isText[k]) return Buffer.from(value ?? '').copy(bytes, offsets[k]);
      if (typeof value === 'number') number.writeDoubleBE(value);
      else number.set([255, 255, 255 - '_.ABCDEFGHIJKLMNOPQRSTUVWXYZ'.indexOf(value?.missing ?? '.'), 0, 0, 0, 0, 0]);
      const kept = number.subarray(0, lengths[k]);
      return (isBigEndian ? kept : kept.reverse()).copy(bytes, offsets[k]);
    });
    return bytes;
  };

  const subheader = (signature, length, fields) => {
    const bytes = Buffer.alloc(length);
    if (word === 8 && signature >= 0xffff0000) bytes.fill(255, 0, 8);
    put(bytes, isBigEndian && signature >= 0xffff0000 ? word - 4 : 0, 4, signature);
    for (const [at, size, value] of fields) put(bytes, at, size, value);
    return bytes;
  };
  let text = Buffer.from(
    `${'\0'.repeat(12)}${{ none: '        ', runs: 'SASYZCRL', binary: 'SASYZCR2' }[compression]}`,
  );
  const reference = (at, string) => {
    const bytes = Buffer.from(string);
    text = Buffer.concat([text, bytes]);
    return [
      [at + 2, 2, text.length - bytes.length],
      [at + 4, 2, bytes.length],
    ];
  };
  const list = (signature, size, fieldsOf) => {
    const length = 2 * word + 12 + size * columns.length;
    return subheader(signature, length, [
      [word, 2, length - 4 - 2 * word],
      ...columns.flatMap((name, k) => fieldsOf(word + 8 + size * k, name, k)),
    ]);
  };
  const names = list(0xffffffff, 8, reference);
  const places = list(0xfffffffc, word + 8, (at, _, k) => [
    [at, word, offsets[k]],
    [at + word, 4, lengths[k]],
    [at + word + 6, 1, isText[k] ? 2 : 1],
  ]);
  const formatted = columns.map((name) =>
    subheader(0xfffffbfe, 40 + 3 * word, reference(22 + 3 * word, formats[name] ?? '')),
  );
  const texts = subheader(0xfffffffd, text.length + 2 * word + 8, []);
  text.copy(texts, word);
  put(texts, word, 2, texts.length - 4 - 2 * word);
  const tableLength = word === 8 ? 808 : 480;
  const table = subheader(0xf7f7f7f7, tableLength, [
    [5 * word, word, rowLength],
    [6 * word, word, rows.length],
    [7 * word, word, deleted.length],
    [tableLength - 116, 2, 12],
    [tableLength - 114, 2, 8],
  ]);
  const description = [
    table,
    subheader(0xf6f6f6f6, 3 * word, [[word, word, columns.length]]),
    texts,
    names,
    places,
    ...formatted,
  ];

  const pack = { runs: packRuns, binary: packRoss }[compression];
  const blocks = description.map((bytes) => ({ bytes, storage: 0, type: 0 }));
  rows.forEach((row, k) => {
    if (!pack) return;
    const plain = bytesOf(row);
    const packed = pack(plain);
    const isPacked = packed.length < plain.length || deleted.includes(k);
    blocks.push({ bytes: isPacked ? packed : plain, storage: deleted.includes(k) ? 5 : isPacked ? 4 : 0, type: 1 });
  });

  const pages = [];
  for (let block = 0, row = pack ? rows.length : 0; block < blocks.length || row < rows.length;) {
    const page = Buffer.alloc(pageSize);
    let front = 4 * word + 8;
    let back = pageSize;
    const firstBlock = block;
    for (; block < blocks.length && front + 3 * word + blocks[block].bytes.length <= back; block++, front += 3 * word) {
      const { bytes, storage, type } = blocks[block];
      back -= bytes.length;
      bytes.copy(page, back);
      put(page, front, word, back);
      put(page, front + word, word, bytes.length);
      page.set([storage, type], front + 2 * word);
    }
    front += front % 8;
    const fitting = block < blocks.length ? 0 : Math.max(0, Math.floor((back - front - 4) / (rowLength + 1 / 8)));
    const count = Math.min(fitting, rows.length - row);
    let kind = block === firstBlock ? 0x100 : count > 0 ? 0x200 : 0;
    for (let k = 0; k < count; k++, row++) {
      bytesOf(rows[row]).copy(page, front + k * rowLength);
      if (!deleted.includes(row)) continue;
      kind |= 0x80;
      page[front + count * rowLength + 2 + (k >> 3)] |= 0x80 >> (k % 8);
    }
    if (kind & 0x200) put(pages[0] ?? page, pageSize - tableLength + 15 * word, word, count);
    put(page, 3 * word, word, 2);
    put(page, 4 * word, 2, kind);
    put(page, 4 * word + 2, 2, block - firstBlock + count);
    put(page, 4 * word + 4, 2, block - firstBlock);
    pages.push(page);
  }

  const header = Buffer.concat([MAGIC], HEADER_SIZE);
  const sizes = word === 8 ? 200 : 196;
  header.set([word === 8 ? 0x33 : 0x22, 0, 0, word === 8 ? 0x33 : 0x22, 0, isBigEndian ? 0 : 1, 0, 0x31], 32);
  header[70] = encoding;
  header.write('SAS FILESYNTHETIC', 84);
  put(header, sizes, 4, HEADER_SIZE);
  put(header, sizes + 4, 4, pageSize);
  put(header, sizes + 8, word, pages.length);
  header.write('9.0401M0', sizes + 16 + word);
  return Buffer.concat([header, ...pages]);
}
