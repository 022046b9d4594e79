import type { LogLevel } from './logger.js';
import { withoutSecrets } from './secrets.js';

/** One entry of the log, as plain JSON. */
export interface LogRecord {
  /** ISO 8601, in UTC. */
  time: string;
  level: Exclude<LogLevel, 'off'>;
  /** The logger's dotted name. */
  name: string;
  message: string;
  data?: Record<string, unknown>;
}

const REMOVED = '[removed]';

const MAX_TEXT = 2000;
const MAX_MEMBERS = 50;
const MAX_DEPTH = 4;

const PRIVATE_KEY = /token|secret|password|authorization|cookie|credential|api.?key|patient|birth|.name$|accession/i;

/** Credentials as a header has them, a JSON Web Token, and a person's name as DICOM writes it. */
const PRIVATE_TEXT = /\b(?:Bearer|Basic) +[\w.~+/=-]{8,}|\beyJ[\w-]+\.[\w.-]+|[^\s"^]+\^[^\s"]*/g;

export const scrubText = (text: string): string =>
  withoutSecrets(text.slice(0, MAX_TEXT)).replace(PRIVATE_TEXT, REMOVED);

/** A copy of limited size and depth, so that a record keeps no object in memory and cannot follow a cycle. */
function scrub(value: unknown, depth: number): unknown {
  if (value === null || ['undefined', 'number', 'boolean'].includes(typeof value)) return value;
  if (typeof value !== 'object' || value instanceof Error || value instanceof URL)
    return scrubText((value as Error).toString());
  if (value instanceof Date) return value.toJSON();
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return `[${value.byteLength} bytes]`;
  if (depth === MAX_DEPTH) return '…';
  if (Array.isArray(value)) return value.slice(0, MAX_MEMBERS).map((item) => scrub(item, depth + 1));
  const members = Object.entries(value).slice(0, MAX_MEMBERS);
  return Object.fromEntries(
    members.map(([key, member]) => [key, PRIVATE_KEY.test(key) ? REMOVED : scrub(member, depth + 1)]),
  );
}

export function toRecord(level: LogRecord['level'], name: string, message: string, data?: object): LogRecord {
  const record = { time: new Date().toISOString(), level, name, message: scrubText(message) };
  return data ? { ...record, data: scrub(data, 0) as LogRecord['data'] } : record;
}

/** Always one line, so that the text of a message cannot look like a second record. */
export function formatRecord({ time, level, name, message, data }: LogRecord): string {
  const parts = [time, level.toUpperCase().padEnd(5), name, message, data === undefined ? '' : JSON.stringify(data)];
  return parts
    .join(' ')
    .trimEnd()
    .replace(/[\r\n]+/g, ' ');
}
