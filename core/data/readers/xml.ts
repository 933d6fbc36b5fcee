import { SaxesParser } from 'saxes';

export interface XmlHandlers {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  /** `text` is what stood directly before the closing tag. */
  close?(name: string, text: string): void;
  isDone?(): boolean;
}

const CHUNK = 1 << 16;

/** Streams an XML part. Element names lose their namespace prefix, which writers choose freely. */
export function scanXml(bytes: Uint8Array, handlers: XmlHandlers): void {
  const parser = new SaxesParser();
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let text = '';
  parser.on('opentag', (tag) => {
    text = '';
    handlers.open?.(local(tag.name), tag.attributes);
  });
  parser.on('text', (part) => (text += part));
  parser.on('cdata', (part) => (text += part));
  parser.on('closetag', (tag) => handlers.close?.(local(tag.name), text));
  const decoder = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8');
  for (let start = 0; start < bytes.length; start += CHUNK) {
    parser.write(decoder.decode(bytes.subarray(start, start + CHUNK), { stream: true }));
    if (handlers.isDone?.()) return;
  }
  parser.close();
}
