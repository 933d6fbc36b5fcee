import * as z from 'zod';

const id = z.int();

/** A `client` and a `worker` message each bring a port. */
export const toCoreSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('client') }),
  z.strictObject({ type: z.literal('worker'), id }),
  z.strictObject({ type: z.literal('workerExited'), id }),
  z.strictObject({ type: z.literal('open'), path: z.string() }),
  z.strictObject({ type: z.literal('quit') }),
]);
export type ToCore = z.infer<typeof toCoreSchema>;

export const toMainSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('spawnWorker'), id }),
  z.strictObject({ type: z.literal('killWorker'), id }),
  z.strictObject({
    type: z.literal('state'),
    project: z.string().optional(),
    recent: z.array(z.string()),
    isBusy: z.boolean(),
  }),
  z.strictObject({ type: z.literal('openFailed'), message: z.string() }),
  z.strictObject({ type: z.literal('closed') }),
]);
export type ToMain = z.infer<typeof toMainSchema>;
export type CoreState = Extract<ToMain, { type: 'state' }>;
