import * as z from 'zod';
import type { Session } from './session.ts';

export interface AppRequest<Schema extends z.ZodType, Output> {
  schema: Schema;
  handle(session: Session, input: z.output<Schema>): Output;
}

/** A request: the fields that it must have, and what the core does with them. */
export function defineRequest<Shape extends z.ZodRawShape, Output>(
  shape: Shape,
  handle: (session: Session, input: z.output<z.ZodObject<Shape>>) => Output,
): AppRequest<z.ZodObject<Shape>, Output> {
  return { schema: z.strictObject(shape), handle };
}

export const idField = z.int().min(1);
export const pathField = z.string().min(1).max(4096);
export const textField = z.string().max(10_000);
