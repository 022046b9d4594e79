import { withoutSecrets } from './secrets.js';

export const LEVELS = ['debug', 'info', 'warn', 'error', 'off'] as const;

export type LogLevel = (typeof LEVELS)[number];

/** Messages and their data must hold no tokens and no patient names. */
export type Logger = Record<Exclude<LogLevel, 'off'>, (message: string, data?: object) => void>;

type Write = (level: keyof Logger, name: string, message: string, data?: object) => void;

interface Logging {
  levels: Map<string, LogLevel>;
  /** The loggers that `?debug=` names. */
  debugged: string[];
  write: Write;
}

export const toConsole: Write = (level, name, message, data) =>
  console[level]('%s', `[dicom-elements ${name}] ${withoutSecrets(message)}`, ...(data ? [data] : []));

// Global, so that a page that includes the script twice has one log.
const PAGE_LOGGING = Symbol.for('dicom-elements.logging.1');

export const logging = ((globalThis as { [PAGE_LOGGING]?: Logging })[PAGE_LOGGING] ??= {
  levels: new Map([['', 'warn']]),
  debugged: new URLSearchParams(globalThis.location?.search).get('debug')?.split(',') ?? [],
  write: toConsole,
});

/** Sets the level of a logger and of those below it: `loaders` covers `loaders.codecs`, and `''` covers all. */
export function setLogLevel(name: string, level: LogLevel): void {
  if (!LEVELS.includes(level)) throw new TypeError(`A log level must be one of ${LEVELS.join(', ')}.`);
  logging.levels.set(name, level);
}

export const covers = (category: string, name: string): boolean => !category || `${name}.`.startsWith(`${category}.`);

function levelOf(name: string): LogLevel {
  return logging.levels.get(name) ?? levelOf(name.slice(0, Math.max(0, name.lastIndexOf('.'))));
}

/** Whole milliseconds since a reading of `performance.now()`. */
export const since = (start: number): number => Math.round(performance.now() - start);

export function getLogger(name: string): Logger {
  const at =
    (level: keyof Logger) =>
    (message: string, data?: object): void => {
      if (LEVELS.indexOf(level) >= LEVELS.indexOf(levelOf(name)) || logging.debugged.some((each) => covers(each, name)))
        logging.write(level, name, message, data);
    };
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
