import { DicomError, type Warning } from '../base/problem.js';
import { offsetFrom, type Plane } from '../geometry/plane.js';
import { addScaled, subtract, type Vec3 } from '../geometry/vector.js';
import { isSpatial } from '../image/image-plane.js';
import { HOLE, median } from '../series/order.js';
import type { ImageSlice } from '../series/slice.js';
import { hasTwins, timePointsOf } from '../series/time-points.js';

/** Millimetres within which slices are repeats of one position. */
const SAME_PLACE = 0.01;

/** One position of a volume. */
export interface Station {
  position: Vec3;
  /** One for each time point. Undefined where that slice is missing. */
  slices: (ImageSlice | undefined)[];
}

export interface VolumeLayout {
  plane: Plane;
  /** In order along the plane's normal. */
  stations: Station[];
  timePoints: number;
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

function largestGroup(slices: ImageSlice[], areAlike: (a: ImageSlice, b: ImageSlice) => boolean): ImageSlice[] {
  const groups: ImageSlice[][] = [];
  for (const slice of slices) {
    const group = groups.find(([other]) => areAlike(other, slice));
    if (group) group.push(slice);
    else groups.push([slice]);
  }
  return groups.reduce((largest, group) => (group.length > largest.length ? group : largest));
}

/** Gathers the slices at each position, in the order of the stack. */
function positionsOf(slices: ImageSlice[], plane: Plane): ImageSlice[][] {
  const placed = slices
    .map((slice, order) => ({ slice, order, offset: offsetFrom(plane, slice.plane.origin) }))
    .sort((a, b) => a.offset - b.offset);
  const clusters: (typeof placed)[] = [];
  for (const item of placed) {
    const last = clusters.at(-1);
    if (last && item.offset - last[0].offset < SAME_PLACE) last.push(item);
    else clusters.push([item]);
  }
  return clusters.map((cluster) => cluster.sort((a, b) => a.order - b.order).map(({ slice }) => slice));
}

const sameUnit = (a: ImageSlice, b: ImageSlice): boolean => a.scale.unit === b.scale.unit;

/** A volume has one unit. Images in another unit are a further volume if they repeat positions, as in a field map. */
function stationsOf(grid: ImageSlice[], plane: Plane): Station[] {
  let positions = positionsOf(grid, plane);
  if (positions.every((slices) => slices.every((slice) => sameUnit(slice, slices[0]))))
    positions = positionsOf(largestGroup(grid, sameUnit), plane);
  const timePoints = timePointsOf(positions);
  return positions.map(([first], index) => {
    const slices = timePoints.map((timePoint) => timePoint[index]);
    return { position: (slices[0] ?? first).plane.origin, slices };
  });
}

/** Puts empty stations in the gaps where slices belong: those far wider than usual, or with files lost, any that stands out. */
function withHoles(stations: Station[], gaps: number[], lostFiles: boolean): Station[] {
  const usual = median(gaps);
  return stations.flatMap((station, index) => {
    const gap = gaps[index];
    const near = gaps.slice(Math.max(0, index - 3), index + 4).sort((a, b) => a - b);
    const spacing = lostFiles ? near[(near.length - 1) >> 1] : usual;
    if (!(gap > (lostFiles ? 1.5 : HOLE) * spacing)) return station;
    const parts = Math.min(Math.round(gap / spacing), 1000);
    const stride = subtract(stations[index + 1].position, station.position);
    const holes = Array.from({ length: parts - 1 }, (_, hole) =>
      addScaled(station.position, stride, (hole + 1) / parts),
    );
    return [station, ...holes.map((position) => ({ position, slices: station.slices.map(() => undefined) }))];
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
  const grid = largestGroup(grey, sameGrid);
  const [{ plane }] = grid;
  let stations = stationsOf(grid, plane);
  const why =
    images.length === 1
      ? 'it has only one image'
      : grid.length > 1
        ? 'its images are all at one position'
        : 'its images differ in size or orientation';
  const flat = stations.length === 1 ? noVolume(why) : undefined;

  const warnings: Warning[] = [];
  const warn = (code: Warning['code'], message: string, more?: Partial<Warning>): void =>
    void warnings.push({ code, message, source: '', ...more });
  const timePoints = stations[0].slices.length;
  const short = stations.filter(({ slices }) => slices.includes(undefined));
  if (short.length > 0) {
    warn('partial-volume', `${short.length} of the positions lack a time point, and are marked as missing.`, {
      misleading: true,
    });
  }
  if (!flat && stations.some(({ slices }) => hasTwins(slices))) {
    const message = `This series has ${timePoints} time points, but its files do not say which is which. A volume may mix them.`;
    warn('time-points', message, { misleading: true });
  } else if (timePoints > 1) {
    warn('time-points', `This series has ${timePoints} time points, and one is shown at a time.`);
  }
  const unused = images.length - timePoints * (stations.length - short.length);
  if (unused > 0 && short.length === 0) {
    warn(
      'partial-volume',
      `${unused} of the ${images.length} images are repeats or do not fit the volume, and are left out.`,
    );
  }

  const gaps = stations
    .slice(1)
    .map(({ position }, index) => offsetFrom({ ...plane, origin: stations[index].position }, position));
  const least = Math.min(...gaps);
  const most = Math.max(...gaps);
  const found = stations.length;
  stations = withHoles(stations, gaps, lostFiles);
  if (stations.length > found) {
    if (!lostFiles)
      warn('partial-volume', 'The series has a stretch without slices, which is hatched.', { misleading: true });
  } else if (most > 1.1 * least) {
    const range = [least, most].map((gap) => Number(gap.toPrecision(3))).join(' to ');
    warn(
      'uneven-spacing',
      `The slices are ${range} mm apart. Each is at its own position; what lies between is interpolated.`,
    );
  }
  return { plane, stations, timePoints, warnings, flat };
}
