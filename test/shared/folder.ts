import { resolve } from 'node:path';

export function sharedPath(...parts) {
  if (!process.env.BASE_HTA_SHARED)
    throw new Error('Set BASE_HTA_SHARED to the folder that holds reference/ and public-data/.');
  return resolve(process.env.BASE_HTA_SHARED, ...parts);
}
