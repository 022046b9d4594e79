// What only a source of several files needs: their order, and what can be wrong among them. It is fetched on demand.

import { DicomError, type Warning } from '../base/problem.js';
import type { Entry } from '../data/collection.js';
import { classifyFailures } from './failed-files.js';
import { missingImage } from './series-problems.js';
import type { Slice } from './slice.js';

export { arrangeSeries } from './stack-order.js';

/** Some files that were probably images could not be read, or were not listed. */
export function hasLostFiles(entries: Entry[]): boolean {
  const unlisted = entries.some(({ source }) => source.warnings?.some(({ code }) => code === 'partial-series'));
  return unlisted || classifyFailures(entries).lost.length > 0;
}

/** Why none of the files can be shown. Undefined if none has failed. */
export function failureOf(entries: Entry[]): DicomError | undefined {
  const { lost, strays } = classifyFailures(entries);
  // Report a missing or damaged image sooner than a stray file such as a README.
  const error = (lost.find(({ error }) => error.code !== 'not-dicom') ?? strays.at(0) ?? lost.at(0))?.error;
  if (!error || entries.length === 1) return error;
  return new DicomError(error.code, `None of the ${entries.length} files can be shown. ${error.message}`, error.source);
}

/** `ofSlices` are the warnings about the slices themselves, which go in their place among the others. */
export function warningsAmong(entries: Entry[], slices: Slice[], seriesCount: number, ofSlices: Warning[]): Warning[] {
  const { lost, strays } = classifyFailures(entries);
  const warnings: Warning[] = [
    ...new Set(slices.flatMap(({ entry }) => entry.source.warnings ?? [])),
    ...lost.map(({ error }) => missingImage(error)),
    ...strays
      .filter(({ source }) => !source.listing?.skipped)
      .map(({ error, source }): Warning => ({
        code: 'skipped-file',
        message: `A file was skipped. ${error.message}`,
        source: source.name,
        isDicom: Boolean(error.identify),
      })),
    ...ofSlices,
  ];
  const differ = (key: 'patientId' | 'patientName' | 'studyUid'): boolean =>
    new Set(slices.flatMap(({ metadata }) => metadata?.[key] ?? [])).size > 1;
  if (differ('patientId') || differ('patientName') || differ('studyUid')) {
    const message = 'The images shown as one series are of more than one patient or study. Open them separately.';
    warnings.push({ code: 'mixed-series', message, source: '', misleading: true });
  }
  if (seriesCount > 1) {
    const message = `This source holds ${seriesCount} series, and one is shown at a time.`;
    warnings.push({ code: 'several-series', message, source: '' });
  }
  return warnings;
}
