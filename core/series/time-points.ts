// Sorts the images at repeated positions into volumes. Each volume is called a time point, be it a moment, an echo or a
// b-value. Volumes, masks and measurements all number them as this file does.
import { median } from '../base/typical.js';
import type { Dimensions } from '../image/dimensions.js';
import type { ImageSlice } from './slice.js';

/** One image for each position. Undefined where the series lacks it. */
export type TimePoint = (ImageSlice | undefined)[];

/** The images at each position. */
type Repeats = ImageSlice[][];

type Value = number | string | undefined;
type Property = (slice: ImageSlice) => Value;

const dimension =
  (name: Exclude<keyof Dimensions, 'indices'>): Property =>
  ({ metadata }) =>
    metadata.dimensions?.[name];

const COMPONENTS = ['magnitude', 'phase', 'real', 'imaginary', undefined];

const unit: Property = ({ scale }) => scale.unit;
const component: Property = ({ metadata }) => COMPONENTS.indexOf(metadata.dimensions?.component);
const instanceNumber: Property = ({ metadata }) => metadata.instanceNumber;
const acquiredAt = dimension('acquiredAt');
const acquisitionNumber = dimension('acquisitionNumber');
const bValue = dimension('bValue');

/** Labels have one value throughout a volume. Volumes are in the order of these. */
const ORDERED_LABELS = [
  dimension('temporalPosition'),
  dimension('energyWindow'),
  dimension('beatInterval'),
  dimension('timeSlot'),
  dimension('respiratoryPhase'),
  dimension('cardiacPhase'),
  dimension('echoTime'),
  dimension('echoNumber'),
  component,
  dimension('flipAngle'),
  dimension('repetitionTime'),
];

/** Volumes that differ only in these labels are in the order of their acquisition. */
const UNORDERED_LABELS = [bValue, dimension('direction'), dimension('imageType')];

/** A missing value comes first, as a b-value of 0 is often left out. */
const compareValues = (a: Value, b: Value): number =>
  a === b ? 0 : a === undefined || (b !== undefined && a < b) ? -1 : 1;

const comparing =
  (properties: Property[]) =>
  (a: ImageSlice, b: ImageSlice): number =>
    properties.reduce((order, property) => order || compareValues(property(a), property(b)), 0);

const valuesOf = (slices: ImageSlice[], property: Property): Set<Value> => new Set(slices.map(property));

const variesInPlace = (repeats: Repeats, property: Property): boolean =>
  repeats.some((slices) => valuesOf(slices, property).size > 1);

/** Whether some value is found at most positions. Some writers give each image its own. */
function recurs(repeats: Repeats, property: Property): boolean {
  const counts = new Map<Value, number>();
  for (const slices of repeats)
    for (const value of valuesOf(slices, property)) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts.values()].some((count) => 2 * count > repeats.length);
}

/** A file that came twice counts once. */
function withoutDuplicates(slices: ImageSlice[]): ImageSlice[] {
  const seen = new Set<string>();
  return slices.filter(({ metadata, entry, frame }) => {
    const key = [metadata.sopInstanceUid ?? entry.source.id, frame, metadata.instanceNumber].join();
    return !seen.has(key) && seen.add(key);
  });
}

function splitBy(repeats: Repeats, labels: Property[]): Repeats[] {
  const groups = new Map<string, Repeats>();
  repeats.forEach((slices, position) => {
    for (const slice of slices) {
      const key = JSON.stringify(labels.map((label) => label(slice)));
      if (!groups.has(key))
        groups.set(
          key,
          repeats.map(() => []),
        );
      groups.get(key)![position].push(slice);
    }
  });
  return [...groups.values()];
}

/** Whether a scan ran past midnight while its date stood still, or was removed. Its times are then out of order. */
function wrapsAtMidnight(slices: ImageSlice[]): boolean {
  // The date and the hour, without minutes and seconds.
  const hours = new Set(slices.map((slice) => String(acquiredAt(slice)).split(/[.+-]/)[0].slice(0, -4)));
  return [...hours].some((hour) => hour.endsWith('23') && hours.has(`${hour.slice(0, -2)}00`));
}

/** Whether each volume was finished before the next began. In a gated scan it is not, and the time tells no phase. */
function isSequential(complete: Repeats): boolean {
  const times = complete.map((slices) => slices.map(acquiredAt).sort(compareValues));
  const volumes = times[0].map((_, index) => times.map((own) => own[index]).sort(compareValues));
  return volumes.slice(1).every(([start], index) => compareValues(volumes[index].at(-1), start) <= 0);
}

/**
 * The volumes among images whose labels are equal. They are told apart by clocks: values that grow from one volume to
 * the next, but may differ between the slices of one.
 */
function byClocks(repeats: Repeats, moreClocks: Property[]): TimePoint[] {
  const all = repeats.flat();
  const count = median(repeats.map(({ length }) => length).filter(Boolean));
  const isTimed = !wrapsAtMidnight(all) && isSequential(repeats.filter(({ length }) => length === count));
  const clocks = [
    dimension('frameReferenceTime'),
    ...(isTimed ? [acquiredAt] : []),
    // Where both vary, the trigger time only wavers from beat to beat.
    dimension('inversionTime'),
    dimension('triggerTime'),
    ...moreClocks,
    dimension('stackId'),
    acquisitionNumber,
    instanceNumber,
    acquiredAt,
  ].filter((clock) => variesInPlace(repeats, clock));
  const sorted = repeats.map((slices) => [...slices].sort(comparing(clocks)));

  // A clock that reads the same at every position also tells which time point a position lacks.
  const [clock] = clocks;
  if (clock && count > 1) {
    const readings = valuesOf(all, clock);
    const isExact =
      repeats.every((slices) => valuesOf(slices, clock).size === slices.length) &&
      repeats.some(({ length }) => length === readings.size);
    if (isExact) {
      const byReading = repeats.map((slices) => new Map(slices.map((slice) => [clock(slice), slice])));
      return [...readings].sort(compareValues).map((reading) => byReading.map((slices) => slices.get(reading)));
    }
  }
  // Otherwise that cannot be told, and a guess would show the wrong moment.
  return Array.from({ length: count }, (_, index) =>
    sorted.map((slices) => (slices.length < count ? undefined : slices[index])),
  );
}

const imagesOf = (timePoint: TimePoint): ImageSlice[] => timePoint.filter((slice) => slice !== undefined);

/** Whether two files of one image each say nothing that tells them apart, so that only chance gives their order. */
export function hasTwins(slices: (ImageSlice | undefined)[]): boolean {
  const keys = imagesOf(slices)
    .filter(({ entry }) => entry.images?.length === 1)
    .map((slice) => JSON.stringify([slice.metadata.dimensions, instanceNumber(slice), unit(slice)]));
  return new Set(keys).size < keys.length;
}

/** The order of acquisition if every position tells the same one, else that of the b-values. */
function inOrder(timePoints: TimePoint[], labels: Property[]): TimePoint[] {
  const firsts = new Map(timePoints.map((timePoint) => [timePoint, imagesOf(timePoint)[0]]));
  const sortedBy = (properties: Property[]): TimePoint[] =>
    [...timePoints].sort((a, b) => comparing(properties)(firsts.get(a)!, firsts.get(b)!));
  const differ = (label: Property): boolean => valuesOf([...firsts.values()], label).size > 1;
  if (!UNORDERED_LABELS.some(differ)) return sortedBy(labels);

  const acquisition = [...labels, acquiredAt, acquisitionNumber, instanceNumber];
  const acquired = sortedBy([...acquisition, bValue]);
  const holdsAt = (_: unknown, position: number): boolean =>
    imagesOf(acquired.map((timePoint) => timePoint[position])).every(
      (slice, index, slices) => index === 0 || comparing(acquisition)(slices[index - 1], slice) <= 0,
    );
  return acquired[0].every(holdsAt) ? acquired : sortedBy([...labels, bValue]);
}

/**
 * The volumes that some images make. `positions` has the images at each position, in the order of the stack, which
 * decides where the files say nothing. Duplicates, and images that are too few to make a volume, are in none.
 */
export function timePointsOf(positions: ImageSlice[][]): TimePoint[] {
  const repeats = positions.map(withoutDuplicates);
  const depth = repeats
    .flat()
    .reduce((most, { metadata }) => Math.max(most, metadata.dimensions?.indices?.length ?? 0), 0);
  const indices = Array.from({ length: depth }, (_, at): Property => {
    return ({ metadata }) => metadata.dimensions?.indices?.[at];
  });
  const varying = [...indices, ...ORDERED_LABELS, ...UNORDERED_LABELS].filter((each) => variesInPlace(repeats, each));
  const labels = varying.filter((each) => recurs(repeats, each));
  const clocks = varying.filter((each) => !labels.includes(each));
  const found = splitBy(repeats, [...labels, unit]).flatMap((group) => byClocks(group, clocks));

  const sizes = found.map((timePoint) => imagesOf(timePoint).length);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const kept = found.filter((_, index) => 2 * sizes[index] >= largest);
  return inOrder(
    kept,
    labels.filter((label) => !UNORDERED_LABELS.includes(label)),
  );
}
