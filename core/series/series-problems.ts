import type { DicomError, Warning } from '../base/problem.js';
import type { Slice } from './slice.js';

export const missingImage = ({ code, message, source }: DicomError): Warning => ({
  code,
  message: `An image is missing from this series. ${message}`,
  source,
  misleading: true,
});

/** What is wrong with the slices of a series of which something can be shown. */
export function sliceWarnings(slices: Slice[], unknownSeries?: string): Warning[] {
  const warnings = slices.flatMap(({ error }) => (error ? missingImage(error) : []));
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
  if (unknownSeries) {
    warnings.push({
      code: 'no-such-series',
      message: `This source has no series ${unknownSeries}, so another is shown.`,
      source: '',
    });
  }
  return warnings;
}
