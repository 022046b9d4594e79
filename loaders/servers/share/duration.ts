import { DicomError } from '../../../core/base/problem.js';
import { toNumber } from '../../../core/base/text/typed-values.js';

const SECONDS: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

const DURATION = /^([\d.,]+)\s*([smhdw]|(?:sec|second|min|minute|hour|day|week)s?)?$/i;

/** Ten years. Orthanc's plugin reads the duration as a 32-bit number. */
const LONGEST = 3653 * SECONDS.d;

/** The whole seconds of `90m`, `7d`, `2 weeks` or a bare number of seconds. Never 0, which Orthanc's plugin takes as "for ever". */
export function secondsOf(duration: string | number): number {
  const [, amount, unit = ''] = DURATION.exec(String(duration).trim()) ?? [];
  // A lone capital M often means months.
  const seconds = unit === 'M' ? NaN : Math.floor(toNumber(amount) * SECONDS[unit.toLowerCase().charAt(0)]);
  if (seconds >= 1 && seconds <= LONGEST) return seconds;
  const message = `A link cannot expire in "${duration}". Give a time from 1s to ten years, such as 30m, 12h or 7d.`;
  throw new DicomError('cannot-share', message);
}
