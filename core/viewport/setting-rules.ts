import { splitNumbers, toNumber, toWord } from '../base/text/typed-values.js';
import { cross, normalize, type Vec2, type Vec3 } from '../geometry/vector.js';
import { COLORMAPS, colorsIn, type Colormap } from '../image/colormaps.js';
import { isPresetName } from '../image/presets.js';
import { MODES, ORIENTATIONS, type Crop } from '../volume/volume-settings.js';
import type { SettingName, Settings } from './settings.js';

/** How to read a value as a person or a framework would give it. `parse` returns undefined for an invalid one. */
export interface Rule<Value> {
  expected: string;
  parse(input: unknown): Value | undefined;
}

function number(expected: string, isValid: (value: number) => boolean = () => true): Rule<number> {
  return {
    expected,
    parse(input) {
      const value = toNumber(input);
      return Number.isFinite(value) && isValid(value) ? value : undefined;
    },
  };
}

/** `length` numbers. With `repeat`, one number stands for all of them. */
function list<List extends number[]>(
  expected: string,
  length: number,
  each: Rule<number>,
  repeat: boolean = false,
): Rule<List> {
  return {
    expected,
    parse(input) {
      const parts: unknown = typeof input === 'string' ? splitNumbers(input, length) : input;
      if (!Array.isArray(parts) || !(parts.length === length || (repeat && parts.length === 1))) return undefined;
      const values = Array.from({ length }, (_, index) => each.parse(parts[index % parts.length]));
      return values.includes(undefined) ? undefined : (values as List);
    },
  };
}

const either = <A, B>(a: Rule<A>, b: Rule<B>): Rule<A | B> => ({
  expected: `${a.expected}, or ${b.expected}`,
  parse: (input) => a.parse(input) ?? b.parse(input),
});

const where = <Value>(rule: Rule<Value>, isValid: (value: Value) => boolean): Rule<Value> => ({
  ...rule,
  parse(input) {
    const value = rule.parse(input);
    return value !== undefined && isValid(value) ? value : undefined;
  },
});

export function oneOf<Word extends string>(words: readonly Word[]): Rule<Word> {
  return { expected: `one of ${words.join(', ')}`, parse: (input) => words.find((word) => word === toWord(input)) };
}

const finite = number('a number');
const positive = number('a number above 0', (value) => value > 0);
const fractions = list<Vec2>('two fractions, such as "0.5 0.5"', 2, finite, true);
const fraction = number('a number from 0 to 1', (value) => value >= 0 && value <= 1);
const index = number('a whole number from 0', (value) => Number.isInteger(value) && value >= 0);

/** As in HTML, any text switches it on. The exception is "false", which templates write to switch it off. */
const flag: Rule<boolean> = {
  expected: 'true or false',
  parse: (input) => (typeof input === 'string' ? toWord(input) !== 'false' : Boolean(input)),
};

export const SETTING_RULES: { [Name in SettingName]-?: Rule<NonNullable<Settings[Name]>> } = {
  series: { expected: 'a series UID', parse: (input) => (typeof input === 'string' ? input.trim() : undefined) },
  slice: index,
  preset: {
    expected: 'the name of a preset, such as lung, bone or file-2',
    parse(input) {
      const name = toWord(input)
        .replace(/[\s_]+/g, '-')
        .replace(/^ct-/, '');
      return isPresetName(name) ? name : undefined;
    },
  },
  windowCenter: finite,
  windowWidth: positive,
  invert: flag,
  colormap: {
    expected: `${oneOf(COLORMAPS).expected}, or two or more CSS colours`,
    parse(input) {
      const colors = colorsIn(toWord(input));
      // A canvas cannot work out a colour that depends on an element.
      const isColor = (color: string): boolean =>
        globalThis.CSS?.supports('color', color) && !/var|current|inherit|initial|unset|revert/.test(color);
      if (colors.length > 1) return colors.every(isColor) ? (colors.join(' ') as Colormap) : undefined;
      return oneOf(COLORMAPS).parse(toWord(input).replace('grey', 'gray'));
    },
  },
  interpolation: oneOf(['linear', 'nearest']),
  hideOverlays: flag,
  zoom: positive,
  imageArea: list('two fractions above 0, such as "0.5 0.5"', 2, positive, true),
  imagePoint: fractions,
  canvasPoint: fractions,
  rotation: finite,
  flipHorizontal: flag,
  flipVertical: flag,
  // Which tools there are is for the engine's registry to say.
  tool: { expected: 'the name of a tool', parse: toWord },
  playing: flag,
  frameRate: positive,
  renderer: oneOf(['auto', 'cpu', 'gpu']),
  referenceLines: flag,
  orientation: either(
    oneOf(ORIENTATIONS),
    where(list<Crop>('six numbers: a normal, then a direction for up', 6, finite), ([a, b, c, d, e, f]) => {
      return Math.hypot(...cross(normalize([a, b, c]), normalize([d, e, f]))) > 1e-3;
    }),
  ),
  point: list('three numbers', 3, finite),
  mode: oneOf(MODES),
  slab: number('millimetres, from 0', (value) => value >= 0),
  timePoint: index,
  crop: where(list<Crop>('three pairs of fractions, each from and to', 6, fraction), (ends) =>
    [0, 2, 4].every((at) => ends[at] < ends[at + 1]),
  ),
  decimation: either(
    oneOf(['auto'] as const),
    list<Vec3>('three whole numbers from 1', 3, where(index, Boolean), true),
  ),
  opacity: fraction,
};

/**
 * Reads several settings. Null and undefined unset one, as does empty text, except where it means a flag that is on or the
 * series without a UID. `onInvalid` hears of invalid values, which are unset too.
 */
export function parseSettings(
  inputs: Partial<Record<SettingName, unknown>>,
  onInvalid: (name: SettingName, expected: string) => void,
  tools?: { names: string[] },
): Settings {
  const entries = Object.entries(inputs).map(([key, input]) => {
    const name = key as SettingName;
    const rule: Rule<unknown> = name === 'tool' && tools ? oneOf(tools.names) : SETTING_RULES[name];
    if (
      input === null ||
      input === undefined ||
      (typeof input === 'string' && !input.trim() && rule !== flag && name !== 'series')
    )
      return [name, undefined];
    const value = rule.parse(input);
    if (value === undefined) onInvalid(name, rule.expected);
    return [name, value];
  });
  return Object.fromEntries(entries) as Settings;
}
