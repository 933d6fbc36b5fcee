import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

/** Has LibreOffice open each file, and save it in the scratch folder's `out`. */
export function convertInOffice(files, format, scratch) {
  const profile = `-env:UserInstallation=${pathToFileURL(scratch.path('profile'))}`;
  execFileSync('soffice', [profile, '--headless', '--convert-to', format, '--outdir', scratch.path('out'), ...files], {
    stdio: 'ignore',
  });
}

/** An economic model's workbook with its switches set, and every stored result removed, so that each must be computed. */
export function withSwitches(bytes, switches) {
  const parts = unzipSync(bytes);
  let xml = strFromU8(parts['xl/worksheets/sheet1.xml']).replace(/(<\/f>)<v>[^<]*<\/v>/g, '$1');
  for (const [cell, value] of Object.entries(switches)) {
    const text = String(value).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    const content = typeof value === 'number' ? `><v>${value}</v>` : ` t="inlineStr"><is><t>${text}</t></is>`;
    xml = xml.replace(new RegExp(`<c r="${cell}".*?</c>`), () => `<c r="${cell}"${content}</c>`);
  }
  return zipSync({ ...parts, 'xl/worksheets/sheet1.xml': strToU8(xml) });
}
