import { InputError } from '../errors.ts';
import { sha256 } from './chain.ts';
import type { Project } from './project.ts';

/** Returns the hash under which the bytes are stored. */
export function putBlob(project: Project, bytes: Uint8Array): string {
  const hash = sha256(bytes);
  if (!project.get('SELECT 1 FROM blobs WHERE sha256 = ?', hash)) project.insertBlob(hash, bytes);
  return hash;
}

/** Checks the bytes against their hash, so that altered numbers are never shown as a run's. */
export function getBlob(project: Project, hash: string): Buffer {
  const row = project.get<{ bytes: Buffer }>('SELECT bytes FROM blobs WHERE sha256 = ?', hash);
  if (row && sha256(row.bytes) === hash) return row.bytes;
  throw new InputError(`${project.path}: stored data have been altered or damaged. Restore the project from a copy.`);
}

export function packColumns(columns: Record<string, Float64Array>): Buffer {
  return Buffer.concat(
    Object.values(columns).map((column) => new Uint8Array(column.buffer, column.byteOffset, column.byteLength)),
  );
}

export function unpackColumns(names: readonly string[], bytes: Uint8Array): Record<string, Float64Array> {
  const size = bytes.length / names.length;
  // Copied, because a Buffer need not start on a multiple of eight bytes.
  return Object.fromEntries(
    names.map((name, k) => [name, new Float64Array(new Uint8Array(bytes.subarray(k * size, (k + 1) * size)).buffer)]),
  );
}
