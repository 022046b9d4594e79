import type { Vec2 } from '../geometry/vector.js';
import { storedRange, type Frame } from '../image/frame.js';
import { toValue } from '../image/value-scale.js';
import type { SliceData } from '../image/volume.js';
import type { ImageSlice } from '../series/slice.js';
import type { Voxels } from './voxels.js';

const dataOfFrames = new WeakMap<Frame, { slope: number; data: SliceData }>();
const framesOfData = new WeakMap<SliceData, { frame: Frame; padding?: Vec2 }>();

/** A frame as a slice of a volume. It shares the frame's pixels, unless they have to go through a table. */
export function sliceDataOf({ scale, metadata }: ImageSlice, frame: Frame): SliceData {
  const { slope, intercept, lut } = scale;
  if (dataOfFrames.get(frame)?.slope !== slope) {
    const data = lut
      ? { pixels: Float32Array.from(frame.pixels, (stored) => toValue(scale, stored)), slope: 1, intercept: 0 }
      : { pixels: frame.pixels, slope, intercept };
    dataOfFrames.set(frame, { slope, data });
    if (!lut) framesOfData.set(data, { frame, padding: metadata.padding });
  }
  return dataOfFrames.get(frame)!.data;
}

/** Whether the data is an acquired frame's own. */
export const isAcquired = (data: SliceData): boolean => framesOfData.has(data);

const derivedFrames = new WeakMap<SliceData, { frame: Frame }>();

/** The least and greatest value of what has been loaded. */
export function valueRangeOf({ sheets }: Voxels): Vec2 {
  let low = Infinity;
  let high = -Infinity;
  for (const { data } of sheets) {
    if (!data) continue;
    if (!isAcquired(data) && !derivedFrames.has(data))
      derivedFrames.set(data, { frame: { pixels: data.pixels, bits: 0 } });
    const { frame, padding }: { frame: Frame; padding?: Vec2 } = framesOfData.get(data) ?? derivedFrames.get(data)!;
    const stored = storedRange(frame, padding);
    const ends = stored[0] > stored[1] ? [] : stored.map((value) => value * data.slope + data.intercept);
    low = Math.min(low, ...ends);
    high = Math.max(high, ...ends);
  }
  return [low, high];
}

/** The value that a share of the voxels above the least one lie under, from a sample of them. */
export function percentileOf(voxels: Voxels, share: number): number {
  const [low, high] = valueRangeOf(voxels);
  const { sheets, plane } = voxels;
  const stride = Math.ceil((sheets.length * plane.columns * plane.rows) / 100_000) | 1;
  const values: number[] = [];
  for (const { data } of sheets) {
    for (let i = 0; data && i < data.pixels.length; i += stride) {
      const value = data.pixels[i] * data.slope + data.intercept;
      if (value > low) values.push(value);
    }
  }
  return Float64Array.from(values).sort()[Math.floor(share * values.length)] ?? high;
}
