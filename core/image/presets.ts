import { t } from '../base/text/translate.js';
import type { Vec2 } from '../geometry/vector.js';
import { isFloat, type Frame } from './frame.js';
import type { ImageMetadata } from './image-metadata.js';
import type { ValueScale } from './value-scale.js';
import type { Voi } from './voi.js';

export interface Preset {
  /** The value for the `preset` attribute. */
  name: string;
  label: string;
}

export interface WindowChoice {
  preset?: string;
  windowCenter?: number;
  windowWidth?: number;
}

/** An image as far as its window depends on it. */
export interface Windowed {
  metadata: ImageMetadata;
  scale: ValueScale;
  frame: Frame;
}

const STANDARD: [name: string, label: string, unit: string, center: number, width: number][] = [
  ['soft-tissue', 'Soft tissue', 'HU', 40, 400],
  ['lung', 'Lung', 'HU', -600, 1500],
  ['bone', 'Bone', 'HU', 400, 1800],
  ['brain', 'Brain', 'HU', 40, 80],
  ['liver', 'Liver', 'HU', 60, 160],
  ['mediastinum', 'Mediastinum', 'HU', 50, 350],
  ['angiography', 'Angiography', 'HU', 300, 600],
  ['suv-5', 'SUV 0–5', 'SUVbw', 2.5, 5],
  ['suv-10', 'SUV 0–10', 'SUVbw', 5, 10],
];

const FULL_RANGE: Preset = { name: 'full-range', label: 'Full range' };

export function isPresetName(name: string): boolean {
  return (
    [FULL_RANGE.name, 'mr'].includes(name) || /^file-[1-9]\d*$/.test(name) || STANDARD.some(([known]) => known === name)
  );
}

/** LINEAR's half-unit offsets suit whole values only. */
function linearShape({ frame, scale }: Windowed): Voi['shape'] {
  const whole = !isFloat(frame.pixels) && Number.isInteger(scale.slope) && Number.isInteger(scale.intercept);
  return whole && scale.unit !== 'SUVbw' ? 'LINEAR' : 'LINEAR_EXACT';
}

const shapeOf = (image: Windowed): Voi['shape'] => image.metadata.voiFunction ?? linearShape(image);

/** The file's windows, then its tables, then the standard windows for its unit. */
function namedWindows(image: Windowed): (Voi & { name: string; label: () => string })[] {
  // Windows apply to grey images only (PS3.3 C.11.2.1.2.2).
  if (image.metadata.kind !== 'grey') return [];
  const { windows = [], voiLuts = [] } = image.metadata;
  const { factor, unit } = image.scale;
  const shape = shapeOf(image);
  const own = [
    ...windows.map((window) => ({ ...window, shape })),
    ...voiLuts.map((lut) => {
      const width = lut.entries.length;
      return { center: lut.first + width / 2, width, ...lut.window, label: lut.label, shape: lut };
    }),
  ];
  return [
    ...own.map(({ center, width, label, shape }, index) => ({
      name: `file-${index + 1}`,
      label: () => t('File: {name}', { name: label || t('window {number}', { number: index + 1 }) }),
      center: center * factor,
      width: width * factor,
      shape,
    })),
    ...STANDARD.filter((preset) => preset[2] === unit).map(([name, label, , center, width]) => ({
      name,
      label: () => label,
      center,
      width,
      shape: linearShape(image),
    })),
  ];
}

export function presetsOf(image: Windowed): Preset[] {
  return [...namedWindows(image).map(({ name, label }) => ({ name, label: label() })), { ...FULL_RANGE }];
}

function fullRange(image: Windowed, dataRange: () => Vec2): Voi {
  const { kind } = image.metadata;
  const [low, high] = kind === 'grey' ? dataRange() : [0, kind === 'rgb' ? 2 ** image.frame.bits - 1 : 255];
  if (low > high) return { center: 0.5, width: 1, shape: 'LINEAR_EXACT' };
  const shape = linearShape(image);
  const width = high - low + (shape === 'LINEAR' ? 1 : 0) || 1;
  return { center: low + width / 2, width, shape };
}

/** The window in force. A preset that the image lacks gives way to its default. `dataRange` is asked only if needed. */
export function chooseVoi(image: Windowed, choice: WindowChoice, dataRange: () => Vec2): Voi {
  const { preset, windowCenter: center, windowWidth: width } = choice;
  if (center !== undefined && width !== undefined) return { center, width, shape: shapeOf(image) };
  const windows = preset === FULL_RANGE.name ? [] : namedWindows(image);
  const named = (wanted?: string): Voi | undefined => windows.find(({ name }) => name === wanted);
  const base = named(preset) ?? named('file-1') ?? fullRange(image, dataRange);
  if (center === undefined && width === undefined) return { center: base.center, width: base.width, shape: base.shape };
  return { center: center ?? base.center, width: width ?? base.width, shape: shapeOf(image) };
}
