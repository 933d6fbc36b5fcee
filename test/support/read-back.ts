import { strFromU8, unzipSync } from 'fflate';
import mammoth from 'mammoth';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import readWorkbook from 'read-excel-file/node';

// Readers that share no code with the product's writers.

export async function readPdf(bytes) {
  const pdf = await getDocument({ data: new Uint8Array(bytes), verbosity: 0 }).promise;
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const items = (await page.getTextContent()).items.filter(({ str }) => str.trim());
    pages.push({
      text: items
        .map(({ str }) => str)
        .join(' ')
        .replace(/\s+/g, ' '),
      width: page.view[2],
      rightmost: Math.max(...items.map(({ transform, width }) => (transform[1] === 0 ? transform[4] + width : 0))),
    });
  }
  return {
    pages,
    text: pages.map(({ text }) => text).join(' '),
    outline: await pdf.getOutline(),
    info: (await pdf.getMetadata()).info,
  };
}

export async function readWordText(bytes) {
  const { value } = await mammoth.convertToHtml(
    { buffer: Buffer.from(bytes) },
    { convertImage: mammoth.images.imgElement(() => ({ src: '' })) },
  );
  const entities = { lt: '<', gt: '>', amp: '&', quot: '"' };
  return value
    .replace(/<[^>]+>/g, ' ')
    .replace(/&(\w+);/g, (_, name) => entities[name])
    .replace(/\s+/g, ' ');
}

/** Rows by sheet name. */
export async function readSheets(bytes) {
  return Object.fromEntries((await readWorkbook(Buffer.from(bytes))).map(({ sheet, data }) => [sheet, data]));
}

/** Every part of an Office file that is not a picture, as text. */
export function officeParts(bytes) {
  return Object.fromEntries(
    Object.entries(unzipSync(bytes)).map(([name, part]) => [name, name.endsWith('.png') ? '' : strFromU8(part)]),
  );
}
