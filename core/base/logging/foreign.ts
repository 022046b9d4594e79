import { getLogger, type Logger } from './logger.js';
import { scrubText } from './record.js';

type Method = 'debug' | 'error' | 'info' | 'log' | 'trace' | 'warn';

/**
 * Stands in for a library's `console`; the build hands it over. Libraries quote the values that they object to, which may be
 * a patient's, so only the first argument is kept, and without what it quotes.
 */
export function foreignConsole(name: string): Record<Method, (first: unknown) => void> {
  const at =
    (level: keyof Logger) =>
    (first: unknown): void =>
      getLogger(name)[level](
        scrubText(String(first))
          .replace(/"[^"]*"/g, '"…"')
          .replace(/\bvalue .* of /s, 'value … of '),
      );
  const debug = at('debug');
  return { debug, log: debug, trace: debug, info: at('info'), warn: at('warn'), error: at('error') };
}
