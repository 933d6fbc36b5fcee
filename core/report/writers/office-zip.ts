import { strFromU8, strToU8, unzipSync, Zip, ZipDeflate, ZipPassThrough } from 'fflate';

/** A zip entry's time is local, so it is built from local parts: the same in every time zone. */
export const FIXED_TIME = new Date(2000, 0, 1);

/** Rewrites one part of the package, in as many pieces as it likes. */
export type PartEdit = (xml: string) => Iterable<string>;

/** Packs an Office file again with fixed dates, so that the same content gives the same bytes. Yields as it goes. */
export function* repack(bytes: Uint8Array, date: Date, edits: Record<string, PartEdit> = {}): Generator<Uint8Array> {
  const stamp = `${date.toISOString().slice(0, 19)}Z`;
  const allEdits: Record<string, PartEdit | undefined> = {
    'docProps/core.xml': (xml) => [xml.replace(/(<dcterms:(?:created|modified)[^>]*>)[^<]*/g, `$1${stamp}`)],
    ...edits,
  };
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  const parts = Object.entries(unzipSync(bytes)).filter(([name]) => !name.endsWith('/'));
  for (const [name, content] of parts.sort(([a], [b]) => (a < b ? -1 : 1))) {
    const entry = Object.assign(name.endsWith('.png') ? new ZipPassThrough(name) : new ZipDeflate(name, { level: 2 }), {
      mtime: FIXED_TIME,
    });
    zip.add(entry);
    const edit = allEdits[name];
    for (const piece of edit ? edit(strFromU8(content)) : [content]) {
      entry.push(typeof piece === 'string' ? strToU8(piece) : piece);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(0), true);
  }
  zip.end();
  yield* ready.splice(0);
}
