import type { Vec2 } from '../geometry/vector.js';
import { storedRange, type Frame, type PixelArray } from '../image/frame.js';
import { toValue } from '../image/value-scale.js';
import type { SliceData } from '../image/volume.js';
import type { ImageSlice } from '../series/slice.js';
import type { Voxels } from './voxels.js';

/** A frame as a slice of a volume, on the frame's own pixels. The cache already counts their memory. */
class AcquiredData implements SliceData {
  readonly pixels: PixelArray;
  // Private, so that a modifier which spreads this object into a new one does not copy them.
  readonly #frame: Frame;
  readonly #padding: Vec2 | undefined;

  constructor(
    frame: Frame,
    readonly slope: number,
    readonly intercept: number,
    padding: Vec2 | undefined,
  ) {
    this.pixels = frame.pixels;
    this.#frame = frame;
    this.#padding = padding;
  }

  /** The least and greatest stored value, without the padding. */
  storedRange(): Vec2 {
    return storedRange(this.#frame, this.#padding);
  }
}

const dataOfFrames = new WeakMap<Frame, { slope: number; data: SliceData }>();

/** A frame as a slice of a volume. It shares the frame's pixels, unless they have to go through a table. */
export function sliceDataOf({ scale, metadata }: ImageSlice, frame: Frame): SliceData {
  const { slope, intercept, lut } = scale;
  const known = dataOfFrames.get(frame);
  if (known?.slope === slope) return known.data;
  const data = lut
    ? { pixels: Float32Array.from(frame.pixels, (stored) => toValue(scale, stored)), slope: 1, intercept: 0 }
    : new AcquiredData(frame, slope, intercept, metadata.padding);
  dataOfFrames.set(frame, { slope, data });
  return data;
}

/** Whether the data is an acquired frame's own. */
export const isAcquired = (data: SliceData): data is AcquiredData => data instanceof AcquiredData;

const derivedRanges = new WeakMap<SliceData, Vec2>();

function storedRangeOf(data: SliceData): Vec2 {
  if (isAcquired(data)) return data.storedRange();
  const range = derivedRanges.get(data) ?? storedRange({ pixels: data.pixels, bits: 0 });
  derivedRanges.set(data, range);
  return range;
}

/** The least and greatest value of what has been loaded. */
export function valueRangeOf({ slices }: Voxels): Vec2 {
  let low = Infinity;
  let high = -Infinity;
  for (const { data } of slices) {
    if (!data) continue;
    const stored = storedRangeOf(data);
    const ends = stored[0] > stored[1] ? [] : stored.map((value) => value * data.slope + data.intercept);
    low = Math.min(low, ...ends);
    high = Math.max(high, ...ends);
  }
  return [low, high];
}

/** A percentile (`share` is 0 to 1) of a sample of the voxels. Voxels with the least value are background, and are left out. */
export function percentileOf(voxels: Voxels, share: number): number {
  const [low, high] = valueRangeOf(voxels);
  const { slices, plane } = voxels;
  const stride = Math.ceil((slices.length * plane.columns * plane.rows) / 100_000) | 1;
  const values: number[] = [];
  for (const { data } of slices) {
    for (let i = 0; data && i < data.pixels.length; i += stride) {
      const value = data.pixels[i] * data.slope + data.intercept;
      if (value > low) values.push(value);
    }
  }
  return Float64Array.from(values).sort()[Math.floor(share * values.length)] ?? high;
}
