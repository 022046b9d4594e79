import { covers, LEVELS, logging, setLogLevel, toConsole, type LogLevel } from './logger.js';
import { consoleOutput, type LogFilter, type LogOutput } from './outputs.js';
import { toRecord } from './record.js';

export interface LoggingConfig {
  /** By logger name. `''` is the root. */
  levels?: Record<string, LogLevel>;
  /** A record must pass them all. */
  filters?: LogFilter[];
  /** The outputs of each logger and of the loggers below it, by name. The default is the console for all. */
  outputs?: Record<string, LogOutput[]>;
  /** False ignores `?debug=` in the page's URL. */
  url?: boolean;
}

const namedInUrl = logging.debugged;

function check({ levels = {}, filters = [], outputs = {} }: LoggingConfig): void {
  const refuse = (why: string): never => {
    throw new TypeError(`The logging configuration was ignored: ${why}.`);
  };
  const isListOf = <Item>(list: Item[], test: (item: Item) => unknown): boolean =>
    Array.isArray(list) && list.every(test);
  for (const [name, level] of Object.entries(levels))
    if (!LEVELS.includes(level)) refuse(`the level of "${name}" must be one of ${LEVELS.join(', ')}`);
  if (!isListOf(filters, (filter) => typeof filter === 'function')) refuse('filters must be a list of functions');
  for (const [name, list] of Object.entries(outputs))
    if (!isListOf(list, (output) => typeof output?.write === 'function'))
      refuse(`the outputs of "${name}" must be a list of objects with a write method`);
}

/** Replaces all levels, filters and outputs. What it leaves out goes back to its default. */
export function configureLogging(config: LoggingConfig = {}): void {
  check(config);
  const { levels, filters = [], outputs = { '': [consoleOutput()] }, url = true, ...unknown } = config;
  for (const name of Object.keys(unknown))
    toConsole('warn', 'core.logging', `"${name}" is ignored: the settings are levels, filters, outputs and url.`);
  logging.levels.clear();
  for (const [name, level] of Object.entries<LogLevel>({ '': 'warn', ...levels })) setLogLevel(name, level);
  logging.debugged = url ? namedInUrl : [];

  const routes = Object.entries(outputs);
  let writing = false;
  let complained = false;
  // Logging must never be what breaks a viewer.
  const guarded = (work: () => void): void => {
    try {
      work();
    } catch {
      if (!complained) toConsole('error', 'core.logging', 'A filter or an output threw, so records are being lost.');
      complained = true;
    }
  };
  logging.write = (level, name, message, data) => {
    // Without this guard, an output that logs something would call itself for ever.
    if (writing) return;
    writing = true;
    guarded(() => {
      const record = toRecord(level, name, message, data);
      if (!filters.every((filter) => filter(record))) return;
      const targets = new Set(routes.flatMap(([category, list]) => (covers(category, name) ? list : [])));
      for (const output of targets) guarded(() => output.write(record));
    });
    writing = false;
  };
}
