import { CancelledError, InputError, messageOf, type Place } from './errors.ts';

/** An error as it crosses between processes, where only plain data survive. */
export interface WireError {
  kind: 'input' | 'cancelled' | 'internal';
  message: string;
  place?: Place;
}

export function toWireError(error: unknown): WireError {
  if (error instanceof InputError) return { kind: 'input', message: error.message, place: error.place };
  return { kind: error instanceof CancelledError ? 'cancelled' : 'internal', message: messageOf(error) };
}

export function fromWireError({ kind, message, place }: WireError): Error {
  if (kind === 'input') return new InputError(message, place);
  return kind === 'cancelled' ? new CancelledError() : new Error(message);
}
