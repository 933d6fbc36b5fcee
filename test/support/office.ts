import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';

/** Has LibreOffice open each file, and save it in the scratch folder's `out`. */
export function convertInOffice(files, format, scratch) {
  const profile = `-env:UserInstallation=${pathToFileURL(scratch.path('profile'))}`;
  execFileSync('soffice', [profile, '--headless', '--convert-to', format, '--outdir', scratch.path('out'), ...files], {
    stdio: 'ignore',
  });
}
