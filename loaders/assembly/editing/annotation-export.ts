import { onDemand } from '../../../core/base/lazy.js';
import { DicomError, type Problem } from '../../../core/base/problem.js';
import { measurerOf } from '../../../core/editing/annotations/measurer.js';
import { isOfStudies, ownSeriesOf, seriesShownIn } from '../../../core/editing/annotations/own-series.js';
import { provenanceOf } from '../../../core/editing/annotations/provenance.js';
import type { Shape } from '../../../core/editing/annotations/shape.js';
import { targetOfShape, targetsOfSeries } from '../../../core/editing/calibration-keys.js';
import type { SavedPart } from '../../../core/editing/saved-shapes.js';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import { openImageOf } from '../../../core/series/frame-of-reference.js';
import type { SeriesGeometry } from '../../../core/series/series-geometry.js';
import { imagesOfScope } from '../../../core/viewport/shown-series.js';
import type { View } from '../../../core/viewport/view.js';
import { writeCsv } from '../../formats/annotations/csv.js';
import type { Measured } from '../../formats/annotations/exchange.js';
import { writeJson } from '../../formats/annotations/json.js';

export type AnnotationFormat = 'json' | 'csv' | 'sr';

export interface AnnotationExportOptions {
  /** Only the annotations with these ids. */
  ids?: string[];
  /** False leaves out of a report what only OHIF and Cornerstone3D need, and makes each label its Tracking Identifier. */
  ohif?: boolean;
}

export interface Exported {
  blob: Blob;
  warnings: Problem[];
  /** Records that the file has been stored. */
  markSaved(this: void): void;
}

export const FILE_NAMES = { json: 'annotations.json', csv: 'measurements.csv', sr: 'measurements.dcm' };

export const asSkipped = (message: string): Problem => ({ code: 'skipped-annotation', message, source: '' });

const seriesInSight = (view: View): SeriesGeometry[] => seriesShownIn(new Set([view, ...ensureScope(view).shownViews]));

/** With the numbers of the series that it was drawn on, as far as they are at hand. */
function measured(shape: Shape, view: View): Measured {
  const reading = measurerOf(view).readOwn(shape);
  const { stats, home } = reading;
  return { shape, stats, image: home && openImageOf(home), ...provenanceOf(shape, reading) };
}

export function jsonOf(view: View, { shapes, calibrations }: Pick<SavedPart, 'shapes' | 'calibrations'>): string {
  return writeJson(
    shapes.map((shape) => measured(shape, view)),
    ensureScope(view).calibrationKeys.toFile(calibrations, shapes),
  );
}

/** The scope's annotations on the studies that its viewports show, of the kinds that `isWanted` picks. */
export function partShown(view: View, isWanted: (shape: Shape) => boolean = () => true): SavedPart {
  const shown = seriesInSight(view);
  const targets = shown.flatMap(targetsOfSeries);
  return ensureScope(view).saved.partOf((shape) => isWanted(shape) && isOfStudies(shape, shown), targets);
}

/** The annotations with these ids, or the whole scope. */
export function partNamed(view: View, ids?: string[]): SavedPart {
  const { saved, calibrations } = ensureScope(view);
  const part = saved.partOf(({ id }) => ids?.includes(id) ?? true);
  return { ...part, calibrations, coversCalibration: () => true };
}

/** A report is filed under one study, so it holds what is of those shown. Its writer says what it leaves out. */
async function reportOf(
  view: View,
  part: SavedPart,
  ohif: boolean,
): Promise<{ blob: Blob; skipped: string[]; written: SavedPart }> {
  const shown = seriesInSight(view);
  const [own, others] = [true, false].map((is) => part.shapes.filter((shape) => isOfStudies(shape, shown) === is));
  const items = [...own, ...others].map((shape) => measured(shape, view));
  for (const item of items.slice(own.length)) item.image = undefined;
  const ownSeries = new Set(own.flatMap((shape) => ownSeriesOf(shape, shown) ?? []));
  const images = [
    ...[...ownSeries].flatMap(({ slices }) => slices.map(openImageOf)),
    ...imagesOfScope([view, ...ensureScope(view).views]),
  ];
  for (const item of items)
    item.calibration = part.calibrations[ensureScope(view).calibrationKeys.keyOf(targetOfShape(item.shape))];
  const { writeReport } = await onDemand(() => import('../../formats/annotations/sr-writer.js'), 'structured reports');
  const { bytes, skipped, shapes } = await writeReport(items, images, ohif);
  const left = new Set(part.shapes.filter((shape) => !shapes.includes(shape)).map(({ id }) => id));
  const covers = (shape: Shape): boolean => part.covers(shape) && !left.has(shape.id) && isOfStudies(shape, shown);
  const { coversCalibration } = ensureScope(view).saved.partOf(covers);
  const written = { shapes, calibrations: part.calibrations, covers, coversCalibration };
  return { blob: new Blob([bytes as BlobPart], { type: 'application/dicom' }), skipped, written };
}

/** `choose` is called at once, so that the file holds what was there when it was asked for. */
export async function exportAnnotations(
  view: View | undefined,
  given: string,
  choose: (view: View) => SavedPart,
  ohif: boolean = true,
): Promise<Exported> {
  const format = String(given).trim().toLowerCase();
  if (!Object.hasOwn(FILE_NAMES, format))
    throw new DicomError('cannot-export', `There is no format "${given}". Annotations export as json, csv or sr.`);
  if (!view)
    throw new DicomError(
      'cannot-export',
      'There is no viewport to export from. Put the element in one, or name one in "for".',
    );
  const scope = ensureScope(view);
  const part = choose(view);
  await Promise.all([view, ...scope.views].map((each) => measurerOf(each).settled()));
  if (scope !== ensureScope(view))
    throw new DicomError(
      'cannot-export',
      'Another study was opened before the file was ready. Go back, and save again.',
    );
  if (format === 'sr') {
    const { blob, skipped, written } = await reportOf(view, part, ohif);
    return { blob, warnings: skipped.map(asSkipped), markSaved: () => scope.saved.mark(written) };
  }
  const blob =
    format === 'json'
      ? new Blob([jsonOf(view, part)], { type: 'application/json' })
      : new Blob([writeCsv(part.shapes.map((shape) => measured(shape, view)))], { type: 'text/csv' });
  return { blob, warnings: [], markSaved: () => scope.saved.mark(part) };
}
