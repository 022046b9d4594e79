import { groupAlike } from '../base/lists.js';
import { DicomError, type Warning } from '../base/problem.js';
import { largestOf } from '../base/typical.js';
import { normalOf, type Plane } from '../geometry/plane.js';
import { addScaled, subtract, type Vec3 } from '../geometry/vector.js';
import { isSpatial } from '../image/image-plane.js';
import { positionsOf, type StackPosition } from '../series/slice-positions.js';
import type { ImageSlice } from '../series/slice.js';
import { hasTwins, timePointsOf } from '../series/time-points.js';

/** One position of a volume. */
export interface VolumePosition {
  position: Vec3;
  /** One for each time point. Undefined where that slice is missing. */
  slices: (ImageSlice | undefined)[];
}

export interface VolumeLayout {
  plane: Plane;
  /** In order along the plane's normal. */
  positions: VolumePosition[];
  timePoints: number;
  /** Some position has no slice for one of the time points. */
  lacksTimePoints: boolean;
  warnings: Warning[];
  /** Set if there is only one position, which is not enough to cut other planes from. */
  flat?: DicomError;
}

const noVolume = (reason: string): DicomError =>
  new DicomError('not-a-volume', `This series is not a volume: ${reason}. Show it in a dicom-viewport.`);

/** Whether two slices' pixels line up to a small part of one, right across the image. */
function sameGrid({ plane: a }: ImageSlice, { plane: b }: ImageSlice): boolean {
  const slack = 0.25 / Math.max(a.columns, a.rows, 250);
  const near = (x: Vec3, y: Vec3): boolean => Math.hypot(...subtract(x, y)) < 2 * slack;
  const alike = (x: number, y: number): boolean => Math.abs(x / y - 1) < slack;
  const sameSize = a.columns === b.columns && a.rows === b.rows;
  return (
    sameSize &&
    near(a.right, b.right) &&
    near(a.down, b.down) &&
    alike(a.pixelWidth, b.pixelWidth) &&
    alike(a.pixelHeight, b.pixelHeight)
  );
}

const sameUnit = (a: ImageSlice, b: ImageSlice): boolean => a.scale.unit === b.scale.unit;

/** A volume has one unit. Images in another unit are a further volume if they repeat positions, as in a field map. */
function positionsInOneUnit(grid: ImageSlice[], normal: Vec3, lostFiles: boolean): StackPosition<ImageSlice>[] {
  const stack = positionsOf(grid, normal, lostFiles);
  const mixesUnits = stack.some(({ slices }) => slices.some((slice) => !sameUnit(slice, slices[0])));
  return mixesUnits ? stack : positionsOf(largestOf(groupAlike(grid, sameUnit)), normal, lostFiles);
}

function volumePositionsOf(stack: StackPosition<ImageSlice>[]): VolumePosition[] {
  const timePoints = timePointsOf(stack.map(({ slices }) => slices));
  return stack.map(({ slices: [first] }, index) => {
    const slices = timePoints.map((timePoint) => timePoint[index]);
    return { position: (slices[0] ?? first).plane.origin, slices };
  });
}

/** Fills each hole with empty positions. They lie so that the slices beside the hole show as far as they reach. */
function withHoles(positions: VolumePosition[], stack: StackPosition<ImageSlice>[]): VolumePosition[] {
  return positions.flatMap((volumePosition, index) => {
    const { offset, after, missingAfter } = stack[index];
    if (missingAfter === 0) return volumePosition;
    const next = stack[index + 1];
    const size = next.offset - offset;
    const first = 2 * after;
    const step = (size - 2 * next.before - first) / Math.max(1, missingAfter - 1);
    const stride = subtract(positions[index + 1].position, volumePosition.position);
    const empty = Array.from({ length: missingAfter }, (_, k) => ({
      position: addScaled(volumePosition.position, stride, (first + k * step) / size),
      slices: volumePosition.slices.map(() => undefined),
    }));
    return [volumePosition, ...empty];
  });
}

/**
 * The volume among a series' images. Throws if there is none. `lostFiles` says that some could not be read, so that wide
 * gaps are where they belong. A lone position will do, as a layer can use one.
 */
export function layOut(images: ImageSlice[], lostFiles: boolean): VolumeLayout {
  const spatial = images.filter(({ metadata }) => isSpatial(metadata) && metadata.pixelSpacing);
  const grey = spatial.filter(({ metadata }) => metadata.kind === 'grey');
  if (spatial.length === 0) throw noVolume('its images have no position or spacing in the patient');
  if (grey.length === 0) throw noVolume('its images are in colour');
  const grid = largestOf(groupAlike(grey, sameGrid));
  const [{ plane }] = grid;
  const stack = positionsInOneUnit(grid, normalOf(plane), lostFiles);
  const positions = volumePositionsOf(stack);
  const why =
    images.length === 1
      ? 'it has only one image'
      : grid.length > 1
        ? 'its images are all at one position'
        : 'its images differ in size or orientation';
  const flat = positions.length === 1 ? noVolume(why) : undefined;

  const warnings: Warning[] = [];
  const warn = (code: Warning['code'], message: string, more?: Partial<Warning>): void =>
    void warnings.push({ code, message, source: '', ...more });
  const timePoints = positions[0].slices.length;
  const short = positions.filter(({ slices }) => slices.includes(undefined));
  if (short.length > 0) {
    warn('partial-volume', `${short.length} of the positions lack a time point, and are marked as missing.`, {
      misleading: true,
    });
  }
  if (!flat && positions.some(({ slices }) => hasTwins(slices))) {
    const message = `This series has ${timePoints} time points, but its files do not say which is which. A volume may mix them.`;
    warn('time-points', message, { misleading: true });
  } else if (timePoints > 1) {
    warn('time-points', `This series has ${timePoints} time points, and one is shown at a time.`);
  }
  const unused = images.length - timePoints * (positions.length - short.length);
  if (unused > 0 && short.length === 0) {
    warn(
      'partial-volume',
      `${unused} of the ${images.length} images are repeats or do not fit the volume, and are left out.`,
    );
  }

  const gaps = stack.slice(1).map(({ offset }, index) => offset - stack[index].offset);
  const least = Math.min(...gaps);
  const most = Math.max(...gaps);
  if (stack.some(({ missingAfter }) => missingAfter > 0)) {
    if (!lostFiles)
      warn('partial-volume', 'The series has a stretch without slices, which is hatched.', { misleading: true });
  } else if (most > 1.1 * least) {
    const range = [least, most].map((gap) => Number(gap.toPrecision(3))).join(' to ');
    warn(
      'uneven-spacing',
      `The slices are ${range} mm apart. Each is at its own position; what lies between is interpolated.`,
    );
  }
  return {
    plane,
    positions: withHoles(positions, stack),
    timePoints,
    lacksTimePoints: short.length > 0,
    warnings,
    flat,
  };
}
