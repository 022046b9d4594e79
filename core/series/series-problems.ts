import { DicomError, type Warning } from '../base/problem.js';
import type { Entry } from '../data/collection.js';
import { classifyFailures } from './arrange.js';
import type { Slice } from './slice.js';

/** Why a source that has been read to the end holds nothing to show. */
export function emptySourceError(entries: Entry[]): DicomError {
  const { lost, strays } = classifyFailures(entries);
  // Report a missing or damaged image sooner than a stray file such as a README.
  const telling = lost.find(({ error }) => error.code !== 'not-dicom') ?? strays[0] ?? lost[0];
  if (!telling) return new DicomError('no-image', 'There are no files in this source. Choose one with images in it.');
  const { code, message, source } = telling.error;
  if (entries.length === 1) return telling.error;
  return new DicomError(code, `None of the ${entries.length} files can be shown. ${message}`, source);
}

/** What is wrong with the lists that named these slices. */
const listWarnings = (slices: Slice[]): Set<Warning> =>
  new Set(slices.flatMap(({ entry }) => entry.source.warnings ?? []));

/** What is wrong with a series of which something can be shown. */
export function seriesWarnings(
  entries: Entry[],
  slices: Slice[],
  seriesCount: number,
  unknownSeries?: string,
): Warning[] {
  const { lost, strays } = classifyFailures(entries);
  const failures = [...lost.map(({ error }) => error), ...slices.flatMap(({ error }) => error ?? [])];
  const warnings: Warning[] = [
    ...listWarnings(slices),
    ...failures.map(({ code, message, source }) => ({
      code,
      message: `An image is missing from this series. ${message}`,
      source,
      misleading: true,
    })),
    ...strays
      .filter(({ source }) => !source.listing?.skipped)
      .map(({ error, source }): Warning => ({
        code: 'skipped-file',
        message: `A file was skipped. ${error.message}`,
        source: source.name,
        isDicom: Boolean(error.identify),
      })),
  ];

  const someInSuv = slices.some(({ scale }) => scale?.unit === 'SUVbw');
  const said = new Set<string>();
  for (const { entry, metadata, scale } of slices) {
    const own = [...(metadata?.warnings ?? [])];
    if (scale?.noSuv) {
      const message = `Values are in the file's own unit, not SUV, because ${scale.noSuv}.`;
      own.push({ code: 'no-suv', message, misleading: someInSuv });
    }
    for (const warning of own) {
      if (!said.has(warning.message)) warnings.push({ ...warning, source: entry.source.name });
      said.add(warning.message);
    }
  }

  const differ = (key: 'patientId' | 'patientName' | 'studyUid'): boolean =>
    new Set(slices.flatMap(({ metadata }) => metadata?.[key] ?? [])).size > 1;
  if (differ('patientId') || differ('patientName') || differ('studyUid')) {
    const message = 'The images shown as one series are of more than one patient or study. Open them separately.';
    warnings.push({ code: 'mixed-series', message, source: '', misleading: true });
  }
  if (unknownSeries) {
    warnings.push({
      code: 'no-such-series',
      message: `This source has no series ${unknownSeries}, so another is shown.`,
      source: '',
    });
  }
  if (seriesCount > 1) {
    const message = `This source holds ${seriesCount} series, and one is shown at a time.`;
    warnings.push({ code: 'several-series', message, source: '' });
  }
  return warnings;
}
