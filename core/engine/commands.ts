import { DicomError, toDicomError } from '../base/problem.js';

export type CommandOptions = Readonly<Record<string, unknown>>;
export type Command<Target> = (target: Target, options: CommandOptions) => void;

/** Gives a command that takes the place of a registry's own, for one target in one context. */
export type Override<Target> = (name: string, context: string, target: Target) => Command<Target> | undefined;

export const noSuchCommand = (name: string): DicomError =>
  new DicomError('invalid-command', `There is no command named "${name}" here.`);

export const commandFailure = (name: string, thrown: unknown): DicomError =>
  toDicomError(thrown, '', 'invalid-command', `The command "${name}" failed`);

/** Options come from events that anyone can dispatch, so a number is checked before it reaches the view. */
export function numberOption(options: CommandOptions, name: string, fallback?: number): number {
  const value = options[name] ?? fallback;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new DicomError('invalid-command', `The command's "${name}" option must be a number.`);
}
