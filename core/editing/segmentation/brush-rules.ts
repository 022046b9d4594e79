import { splitNumbers, toNumber } from '../../base/text/typed-values.js';
import type { Vec2 } from '../../geometry/vector.js';
import type { Brush } from './mask-store.js';

const isBlank = (value: unknown): boolean => value === null || value === undefined || value === '';

/** NaN unless it is from `least` to `most`. A decimal comma will do. */
export function numberWithin(value: unknown, least: number, most: number): number {
  const number = toNumber(String(value).replace(/(mm|px)\s*$/i, ''));
  return number >= least && number <= most ? number : NaN;
}

function range(value: unknown): Vec2 | undefined {
  const parts = (Array.isArray(value) ? value : splitNumbers(String(value), 2)).map(toNumber);
  return parts.length === 2 && parts[0] <= parts[1] ? (parts as Vec2) : undefined;
}

/** The settings among `given` that are valid. One that is blank goes back to its default. */
export function parseBrush(
  given: Readonly<Record<string, unknown>>,
  onInvalid: (name: string, expected: string) => void,
): Partial<Brush> {
  const brush: Partial<Brush> = {};
  const take = <Name extends keyof Brush>(
    name: Name,
    fallback: Brush[Name],
    expected: string,
    parse: (value: unknown) => Brush[Name] | undefined,
  ): void => {
    if (!(name in given)) return;
    const value = isBlank(given[name]) ? fallback : parse(given[name]);
    const valid = isBlank(given[name]) || (value !== undefined && !Number.isNaN(value));
    brush[name] = valid ? value : fallback;
    if (!valid) onInvalid(name, expected);
  };
  take('size', 10, 'a number of millimetres from 0.01 to 500', (value) => numberWithin(value, 0.01, 500));
  take('shape', 'circle', 'circle or sphere', (value) =>
    (['circle', 'sphere'] as const).find((shape) => shape === String(value).trim().toLowerCase()),
  );
  take('threshold', undefined, 'two numbers, the lower first', range);
  take('tolerance', undefined, 'a number from 0', (value) => numberWithin(value, 0, Infinity));
  take('overlap', false, 'true or false', Boolean);
  return brush;
}
