import { DicomError } from '../base/problem.js';
import { addScaled, clamp, dot, scale, subtract, type Vec3 } from '../geometry/vector.js';
import { isFloat, type PixelArray } from '../image/frame.js';
import type { SliceData, Volume, VolumeModifier } from '../image/volume.js';

function check(condition: boolean, rule: string): void {
  if (!condition) throw new DicomError('invalid-modifier', `A volume modifier cannot be applied: ${rule}.`);
}

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 1;

/** A modifier that changes each slice's values and leaves the geometry alone. */
export function mapSlices(change: (slice: SliceData, volume: Volume) => SliceData): VolumeModifier {
  return (volume) => ({
    ...volume,
    slices: volume.slices.map((slice) => ({ ...slice, load: async () => change(await slice.load(), volume) })),
  });
}

function averageBlocks(pixels: PixelArray, { columns, rows }: Volume, i: number, j: number): PixelArray {
  const width = Math.ceil(columns / i);
  const height = Math.ceil(rows / j);
  const out = new (pixels.constructor as new (length: number) => PixelArray)(width * height);
  const whole = !isFloat(pixels);
  for (let y = 0; y < height; y++) {
    const bottom = Math.min(rows, (y + 1) * j);
    for (let x = 0; x < width; x++) {
      const right = Math.min(columns, (x + 1) * i);
      let sum = 0;
      for (let row = y * j; row < bottom; row++) {
        for (let column = x * i; column < right; column++) sum += pixels[row * columns + column];
      }
      const mean = sum / ((bottom - y * j) * (right - x * i));
      out[y * width + x] = whole ? Math.round(mean) : mean;
    }
  }
  return out;
}

/** Averages blocks of `i` columns by `j` rows. Each new pixel sits at the centre of its block. */
export function decimateInPlane(i: number, j: number = i): VolumeModifier {
  check(isCount(i) && isCount(j), 'decimation factors must be whole numbers from 1');
  return (volume) => {
    if (i === 1 && j === 1) return volume;
    const { columns, rows, right, down, pixelWidth, pixelHeight } = volume;
    const shift = addScaled(scale(right, ((i - 1) / 2) * pixelWidth), down, ((j - 1) / 2) * pixelHeight);
    const { slices } = mapSlices((data) => ({ ...data, pixels: averageBlocks(data.pixels, volume, i, j) }))(volume);
    return {
      ...volume,
      columns: Math.ceil(columns / i),
      rows: Math.ceil(rows / j),
      pixelWidth: pixelWidth * i,
      pixelHeight: pixelHeight * j,
      slices: slices.map((slice) => ({ ...slice, position: addScaled(slice.position, shift, 1) })),
    };
  };
}

/** Keeps every `step`th slice from `start` up to, but not including, `end`. The others are never loaded. */
export function sliceRange(start: number, end: number = Infinity, step: number = 1): VolumeModifier {
  check(Number.isInteger(start) && start >= 0 && end > start && isCount(step), 'a slice range must run upwards from 0');
  return (volume) => ({ ...volume, slices: volume.slices.slice(start, end).filter((_, index) => index % step === 0) });
}

/** Keeps only what a window shows, in 8 bits, which halves the memory of a CT. Values keep their unit. */
export function applyWindow(center: number, width: number): VolumeModifier {
  check(Number.isFinite(center) && width > 0 && width < Infinity, "a window's width must be above 0");
  const low = center - width / 2;
  const step = width / 255;
  const quantize = mapSlices(({ pixels, slope, intercept }) => {
    const levels = new Uint8Array(pixels.length);
    for (let i = 0; i < pixels.length; i++)
      levels[i] = clamp((pixels[i] * slope + intercept - low) / step, 0, 255) + 0.5;
    return { pixels: levels, slope: step, intercept: low };
  });
  return (volume) => ({ ...quantize(volume), window: { center, width } });
}

/** For each orientation, the patient directions along a row, down a column, and from slice to slice. */
const AXES: Record<'axial' | 'coronal' | 'sagittal', Vec3[]> = {
  axial: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  coronal: [
    [1, 0, 0],
    [0, 0, -1],
    [0, 1, 0],
  ],
  sagittal: [
    [0, 1, 0],
    [0, 0, -1],
    [1, 0, 0],
  ],
};

/** Loads every slice once for all the calls that overlap, and holds none afterwards. */
function sharedLoader({ slices }: Volume): () => Promise<SliceData[]> {
  let pending: Promise<SliceData[]> | undefined;
  let last: WeakRef<SliceData[]> | undefined;
  return () => {
    const kept = last?.deref();
    if (kept) return Promise.resolve(kept);
    return (pending ??= Promise.all(slices.map((slice) => slice.load()))
      .then((all) => {
        last = new WeakRef(all);
        return all;
      })
      .finally(() => (pending = undefined)));
  };
}

/**
 * Reorders the voxels, without resampling, so that the slices are as near to an orientation as the grid allows. Later
 * modifiers, and `orientation="acquisition"`, then go by the new axes. The slices must be evenly spaced.
 */
export function reorient(orientation: keyof typeof AXES): VolumeModifier {
  check(Object.hasOwn(AXES, orientation), 'the orientation must be axial, coronal or sagittal');
  return (volume) => {
    const { columns, rows, slices } = volume;
    const first = slices[0].position;
    const gap = scale(subtract(slices.at(-1)!.position, first), 1 / (slices.length - 1));
    const even = slices.every(({ position }, k) => Math.hypot(...subtract(position, addScaled(first, gap, k))) < 0.05);
    check(even, 'only evenly spaced slices can be reoriented');

    const free = [
      { step: scale(volume.right, volume.pixelWidth), count: columns, stride: 1 },
      { step: scale(volume.down, volume.pixelHeight), count: rows, stride: columns },
      { step: gap, count: slices.length, stride: columns * rows },
    ];
    let origin = first;
    let start = 0;
    const [x, y, z] = AXES[orientation].map((wanted) => {
      const closeness = ({ step }: (typeof free)[0]): number => Math.abs(dot(step, wanted)) / Math.hypot(...step);
      const axis = free.sort((a, b) => closeness(b) - closeness(a)).shift()!;
      if (dot(axis.step, wanted) > 0) return axis;
      origin = addScaled(origin, axis.step, axis.count - 1);
      start += axis.stride * (axis.count - 1);
      return { ...axis, step: scale(axis.step, -1), stride: -axis.stride };
    });

    const loadAll = sharedLoader(volume);
    const gather = async (index: number): Promise<SliceData> => {
      const all = await loadAll();
      const [{ slope, intercept, pixels: model }] = all;
      const alike = all.every(
        (d) => d.slope === slope && d.intercept === intercept && d.pixels.constructor === model.constructor,
      );
      const pixels = new (alike ? (model.constructor as typeof Float32Array) : Float32Array)(x.count * y.count);
      for (let row = 0, to = 0; row < y.count; row++) {
        for (
          let column = 0, at = start + index * z.stride + row * y.stride;
          column < x.count;
          column++, at += x.stride
        ) {
          const from = all[Math.floor(at / model.length)];
          const stored = from.pixels[at % model.length];
          pixels[to++] = alike ? stored : stored * from.slope + from.intercept;
        }
      }
      return alike ? { pixels, slope, intercept } : { pixels, slope: 1, intercept: 0 };
    };
    const pixelWidth = Math.hypot(...x.step);
    const pixelHeight = Math.hypot(...y.step);
    return {
      ...volume,
      columns: x.count,
      rows: y.count,
      right: scale(x.step, 1 / pixelWidth),
      down: scale(y.step, 1 / pixelHeight),
      pixelWidth,
      pixelHeight,
      slices: Array.from({ length: z.count }, (_, k) => ({
        position: addScaled(origin, z.step, k),
        load: () => gather(k),
      })),
    };
  };
}
