import type { SourceRole } from '../../core/file-roles.ts';
import { useApp } from '../stores/app.ts';

/** Sends a chosen or dropped file to the core. Its size is checked before it is read into memory. */
export async function importFile(role: SourceRole, [file, ...others]: File[]): Promise<void> {
  const app = useApp();
  if (others.length > 0) throw new Error('Drop one file at a time, each on the study that it holds.');
  await app.request('checkFileSize', { name: file.name, size: file.size });
  await app.request('importFile', { role, name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
}
