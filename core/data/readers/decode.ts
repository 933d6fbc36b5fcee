import { isUtf8 } from 'node:buffer';
import { errorAt } from '../../errors.ts';

export interface DecodedText {
  text: string;
  notes: string[];
}

export const CODE_PAGE_NOTE =
  'Some text is not Unicode, and was read in the Western European code page (windows-1252). Numbers are not affected. ' +
  'If names look wrong, set "data.encoding", for example to "windows-1250", "windows-1251", "gbk" or "shift_jis".';

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.length >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return 'utf-16le';
  if (bytes.length >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return 'utf-16be';
  return undefined;
}

function decodeAs(file: string, bytes: Uint8Array, encoding: string): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    const fault =
      error instanceof RangeError ? `"${encoding}" is not a known encoding` : `the text is not valid ${encoding}`;
    throw errorAt({ file, setting: 'encoding' }, `${fault}. Check "data.encoding", or save the file again as UTF-8.`);
  }
}

/** Decodes each run of non-ASCII bytes on its own, so that a name reads the same on lines saved by different programs. */
export function decodeUnmarked(bytes: Uint8Array): string {
  const western = new TextDecoder('windows-1252');
  return asBuffer(bytes)
    .toString('latin1')
    .replace(/[\x80-\xff]+/g, (run) => {
      const raw = Buffer.from(run, 'latin1');
      return isUtf8(raw) ? raw.toString() : western.decode(raw);
    });
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function decodeText(file: string, bytes: Uint8Array, encoding?: string): DecodedText {
  const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const known = markedEncoding(bytes) ?? (hasUtf8Mark ? undefined : encoding) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  if (known) return { text: decodeAs(file, bytes, known), notes: [] };
  return { text: decodeUnmarked(bytes.subarray(hasUtf8Mark ? 3 : 0)), notes: [CODE_PAGE_NOTE] };
}
