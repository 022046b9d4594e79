import { normalOf, samePositionWithin, worldToPixel } from '../../../core/geometry/plane.js';
import { addScaled, dot, subtract, type Vec3 } from '../../../core/geometry/vector.js';
import { coordinatesOf } from '../../../core/labelmap/grid-coordinates.js';
import { areAlike, imagesOn, SAME_SLICE, sliceAt, thicknessAt } from '../../../core/labelmap/target.js';
import { gridOf, type VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import { HOLE } from '../../../core/series/slice-positions.js';
import type { MaskTarget } from './exchange.js';
import { checkSliceCount } from './limits.js';
import type { FramePlace } from './seg-places.js';

/** A grid for some frames, and the slice of it that each is. */
export interface FrameGrid {
  grid: VoxelGrid;
  slices: Map<FramePlace, number>;
}

/** The frames at one position. */
export interface FramePosition {
  height: number;
  places: FramePlace[];
}

const originOf = ({ places }: FramePosition): Vec3 => places[0].plane.origin;
const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);

/** Frames in order along their normal. Undefined if they are not one stack: turned, of other sizes, or side by side. */
export function framePositionsOf(places: FramePlace[]): FramePosition[] | undefined {
  const [{ plane }] = places;
  if (!places.every((place) => areAlike(plane, place.plane))) return undefined;
  const normal = normalOf(plane);
  const framePositions: FramePosition[] = [];
  const sorted = places.map((place) => ({ place, height: dot(subtract(place.plane.origin, plane.origin), normal) }));
  for (const { place, height } of sorted.sort((a, b) => a.height - b.height)) {
    const framePosition = framePositions.at(-1);
    if (!framePosition || height - framePosition.height >= samePositionWithin(plane))
      framePositions.push({ height, places: [place] });
    else if (Math.hypot(...worldToPixel(framePosition.places[0].plane, place.plane.origin)) < 0.05)
      framePosition.places.push(place);
    else return undefined;
  }
  return framePositions;
}

function frameGridOf(
  framePositions: FramePosition[],
  grid: VoxelGrid,
  sliceOf: (framePosition: number) => number,
): FrameGrid {
  return {
    grid,
    slices: new Map(framePositions.flatMap(({ places }, at) => places.map((place) => [place, sliceOf(at)]))),
  };
}

/**
 * Frames that each lie in a slice of the target, as thick as that slice. Undefined if they do not, or if the file says
 * that its slices are thicker or thinner, and no two frames in neighbouring slices belie it.
 */
export function gridOnTarget(framePositions: FramePosition[], target: MaskTarget): FrameGrid | undefined {
  const ks = framePositions.map(({ places }) => sliceAt(target.grid, places[0].plane));
  if (!ks.every((k) => k !== undefined) || new Set(ks).size < ks.length) return undefined;
  const images = imagesOn(target.grid, target);
  const agrees = ({ places: [{ spacing, thickness, borrowed }] }: FramePosition, at: number): boolean => {
    // Writers copy the images' thickness, which may be more or less than their spacing.
    const sizes = [thicknessAt(target.grid, ks[at]), images[ks[at]]?.metadata.sliceThickness ?? NaN];
    const stated = spacing ?? thickness;
    return borrowed || !stated || sizes.some((size) => Math.abs(stated / size - 1) < 0.1);
  };
  if (!ks.some((k, at) => Math.abs(k - ks[at - 1]) === 1) && !framePositions.every(agrees)) return undefined;

  const [{ plane }] = framePositions[0].places;
  const flipped = dot(normalOf(plane), coordinatesOf(target.grid).normal) < 0;
  const reaches = ks
    .map((k) => target.grid.reaches[k])
    .map(([before, after]): [number, number] => (flipped ? [after, before] : [before, after]));
  return frameGridOf(
    framePositions,
    { ...gridOf([plane]), positions: framePositions.map(originOf), reaches },
    (at) => at,
  );
}

/** The frames on a grid of their own. A SEG leaves out empty frames, so the slices between them are put back. */
export function ownGrid(framePositions: FramePosition[]): FrameGrid {
  const [{ plane, spacing, thickness }] = framePositions[0].places;
  const gaps = framePositions.slice(1).map(({ height }, at) => height - framePositions[at].height);
  const fits = (step: number): boolean =>
    gaps.every((gap) => gap > step / 2 && Math.abs(gap / step - Math.round(gap / step)) <= SAME_SLICE);
  const nearest = least(gaps);
  // Frames that are many times their thickness apart are no neighbours.
  const isFar = thickness !== undefined && nearest > HOLE * thickness;
  const varies = framePositions.some(({ places }) => places[0].thickness !== thickness);
  const steps = varies ? [] : [spacing, isFar ? thickness : nearest];
  const step = steps.find((each) => each && each < Infinity && fits(each));

  const counts = gaps.map((gap) => (step ? Math.round(gap / step) : 1));
  checkSliceCount(counts.reduce((sum, count) => sum + count, 1));
  const positions = [originOf(framePositions[0])];
  const slices = [0];
  counts.forEach((count, at) => {
    const from = originOf(framePositions[at]);
    const to = originOf(framePositions[at + 1]);
    for (let part = 1; part < count; part++) positions.push(addScaled(from, subtract(to, from), part / count));
    slices.push(positions.push(to) - 1);
  });
  const grid = gridOf(
    positions.map((origin) => ({ ...plane, origin })),
    step ?? thickness,
  );
  if (isFar && !step && !varies) grid.reaches.fill([thickness / 2, thickness / 2]);
  return frameGridOf(framePositions, grid, (at) => slices[at]);
}
