import { clamp, type Vec2 } from '../geometry/vector.js';
import { storedRange, type Frame } from './frame.js';
import type { ImageMetadata, LookupTable } from './image-metadata.js';

/** From stored values to the values that probes report and windows are given in. */
export interface ValueScale {
  slope: number;
  intercept: number;
  /** Comes before the slope. */
  lut?: LookupTable;
  unit: string;
  /** From the file's own unit to `unit`, already part of the slope. The file's windows need it too. */
  factor: number;
  /** Why a PET image is not in SUV. */
  noSuv?: string;
}

export function lookUp({ first, entries }: LookupTable, input: number): number {
  return entries[clamp(Math.round(input) - first, 0, entries.length - 1)];
}

export function valueScaleOf(metadata: ImageMetadata, earliestAcquisition: number): ValueScale {
  if (metadata.kind !== 'grey') return { slope: 1, intercept: 0, unit: '', factor: 1 };
  const { modalityLut: lut, pet, unit = '' } = metadata;
  const { slope = 1, intercept = 0 } = lut ? {} : metadata;
  const suv = pet?.suv(earliestAcquisition);
  if (!suv || 'reason' in suv) return { slope, intercept, lut, unit, factor: 1, noSuv: suv?.reason };
  return { slope: slope * suv.factor, intercept: intercept * suv.factor, lut, unit: 'SUVbw', factor: suv.factor };
}

export function toValue({ slope, intercept, lut }: ValueScale, stored: number): number {
  return (lut ? lookUp(lut, stored) : stored) * slope + intercept;
}

/** The least and greatest value of a frame, padding left out. The least is Infinity if nothing else is there. */
export function valueRange(frame: Frame, metadata: ImageMetadata, scale: ValueScale): Vec2 {
  const [low, high] = storedRange(frame, metadata.padding);
  if (low > high) return [low, high];
  const range: Vec2 = [Infinity, -Infinity];
  const include = (stored: number): void => {
    const value = toValue(scale, stored);
    range[0] = Math.min(range[0], value);
    range[1] = Math.max(range[1], value);
  };
  include(low);
  include(high);
  if (scale.lut) {
    // A table need not be monotonic.
    const { first, entries } = scale.lut;
    for (let stored = Math.max(low, first); stored < Math.min(high, first + entries.length); stored++) include(stored);
  }
  return range;
}
