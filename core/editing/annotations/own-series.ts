import { SeriesGeometry } from '../../series/series-geometry.js';
import type { SeriesLoad } from '../../series/series-load.js';
import { hasImage, type ImageSlice } from '../../series/slice.js';
import { geometryOf } from '../../viewport/shown-series.js';
import type { View } from '../../viewport/view.js';
import type { Shape } from './shape.js';

/** The series that each shape was drawn on. Edits leave a shape's `image` the same object, so they all share an entry. */
const drawnOn = new WeakMap<object, SeriesGeometry>();

/** Series that are among a source's files and are not shown, by UID. */
const unshown = new WeakMap<SeriesLoad, Map<string, SeriesGeometry>>();

const keyOf = ({ image, points }: Shape): object => image ?? points;

export const rememberedSeriesOf = (shape: Shape): SeriesGeometry | undefined => drawnOn.get(keyOf(shape));

export function rememberSeries(shape: Shape, seriesGeometry: SeriesGeometry): Shape {
  drawnOn.set(keyOf(shape), seriesGeometry);
  return shape;
}

export const isDrawnOn = ({ image }: Shape, { metadata, frame }: ImageSlice): boolean =>
  metadata.sopInstanceUid === image?.sopInstanceUid && frame === (image?.frame ?? 0);

/** Careless de-identification gives one Frame of Reference UID to many patients. */
export function isOfOtherPatient(shape: Shape, seriesGeometry: SeriesGeometry): boolean {
  const [own, other] = [rememberedSeriesOf(shape), seriesGeometry].map((each) => each?.slices[0].metadata.patientId);
  return Boolean(own && other && own !== other);
}

/** Whether a shape has a place on a series, be it its own or another in the same frame of reference. */
export const liesIn = (shape: Shape, seriesGeometry: SeriesGeometry | undefined): seriesGeometry is SeriesGeometry =>
  seriesGeometry !== undefined &&
  seriesGeometry.stacks.has(shape.frameOfReference) &&
  !isOfOtherPatient(shape, seriesGeometry);

/** A shape that names no series takes the first that it lies in, and keeps it. */
function isOwn(shape: Shape, seriesGeometry: SeriesGeometry): boolean {
  const { image } = shape;
  const before = rememberedSeriesOf(shape);
  if (!liesIn(shape, seriesGeometry)) return false;
  if (seriesGeometry === before) return true;
  const { seriesUid } = seriesGeometry.slices[0].metadata;
  if ((image?.seriesUid ?? before?.slices[0].metadata.seriesUid ?? seriesUid) !== seriesUid) return false;
  // A volume has the slices of one time point.
  if (seriesGeometry.timePoint === undefined) return true;
  if (image?.frame !== undefined || image?.sopInstanceUid)
    return seriesGeometry.slices.some((slice) => isDrawnOn(shape, slice));
  return (image?.timePoint ?? before?.timePoint ?? seriesGeometry.timePoint) === seriesGeometry.timePoint;
}

export function seriesAmongFiles(load: SeriesLoad, uid: string): SeriesGeometry | undefined {
  if (load.reading || !load.seriesList.some((series) => series.uid === uid)) return undefined;
  const known = unshown.get(load) ?? unshown.set(load, new Map()).get(load)!;
  if (!known.has(uid)) {
    const stack = load.slicesOfSeries(uid);
    known.set(uid, new SeriesGeometry(load, stack.filter(hasImage), load.lostFiles, stack));
  }
  return known.get(uid);
}

export const seriesShownIn = (views: Iterable<View>): SeriesGeometry[] =>
  [...views].flatMap((view) => geometryOf(view) ?? []);

/** The series that a shape was drawn on: as one of `shown`, as it was when last shown, or among their files. */
export function ownSeriesOf(shape: Shape, shown: SeriesGeometry[]): SeriesGeometry | undefined {
  const before = rememberedSeriesOf(shape);
  if (before && shown.includes(before)) return before;
  const amongFiles = (): SeriesGeometry | undefined =>
    shown
      .flatMap(({ series }) => seriesAmongFiles(series, shape.image?.seriesUid ?? '') ?? [])
      .find((seriesGeometry) => isOwn(shape, seriesGeometry));
  const own =
    shown.find((seriesGeometry) => isOwn(shape, seriesGeometry)) ??
    (before && !before.partial ? before : (amongFiles() ?? before));
  if (own) rememberSeries(shape, own);
  return own;
}

/** Whether a shape belongs with some series: it lies in one, or is of its study. */
export function isOfStudies(shape: Shape, shown: SeriesGeometry[]): boolean {
  const studyUid = shape.image?.studyUid;
  return shown.some(
    (seriesGeometry) =>
      (studyUid !== undefined && studyUid === seriesGeometry.slices[0].metadata.studyUid) ||
      // A finding of a report may name neither a place nor a study.
      (!studyUid && !shape.frameOfReference) ||
      liesIn(shape, seriesGeometry),
  );
}
