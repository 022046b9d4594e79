import { LEVELS, toConsole, type LogLevel } from './logger.js';
import { formatRecord, type LogRecord } from './record.js';

/** A record passes if it returns true. */
export type LogFilter = (record: LogRecord) => boolean;

export interface LogOutput {
  write(record: LogRecord): void;
}

export interface OutputOptions {
  /** The lowest level that this output takes. The logger's own level applies first. */
  level?: LogLevel;
  filter?: LogFilter;
}

export interface MemoryOutput extends LogOutput {
  /** Oldest first. */
  readonly records: LogRecord[];
  /** The records as a text file, for a user to download. */
  report(): Blob;
  clear(): void;
}

export const passes = (record: LogRecord, { level = 'debug', filter }: OutputOptions): boolean =>
  LEVELS.indexOf(record.level) >= LEVELS.indexOf(level) && (filter?.(record) ?? true);

export function checkedCount(name: string, value: number, most: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new RangeError(`A log output's "${name}" must be a whole number from 1 to ${most}.`);
}

export function consoleOutput(options: OutputOptions = {}): LogOutput {
  return {
    write(record) {
      if (passes(record, options)) toConsole(record.level, record.name, record.message, record.data);
    },
  };
}

/** Keeps the last `limit` records. */
export function memoryOutput({ limit = 1000, ...options }: OutputOptions & { limit?: number } = {}): MemoryOutput {
  checkedCount('limit', limit, 100_000);
  const kept: LogRecord[] = [];
  return {
    write(record) {
      if (passes(record, options) && kept.push(record) > limit) kept.shift();
    },
    get records() {
      return [...kept];
    },
    report: () =>
      new Blob(
        kept.map((record) => `${formatRecord(record)}\n`),
        { type: 'text/plain;charset=utf-8' },
      ),
    clear: () => void kept.splice(0),
  };
}
