import type { Entry } from '../data/collection.js';

export interface SeriesSummary {
  /** Empty for images that name no series, such as PNG files. */
  uid: string;
  number: number | null;
  modality: string;
  description: string;
  sliceCount: number;
}

export const seriesUidOf = (entry: Entry): string | undefined => entry.images && (entry.images[0].seriesUid ?? '');

/** The series among some files, by series number. */
export function listSeries(entries: Entry[]): SeriesSummary[] {
  const found = new Map<string, SeriesSummary>();
  for (const { images } of entries) {
    if (!images) continue;
    const { seriesUid: uid = '', seriesNumber = null, modality = '', seriesDescription: description = '' } = images[0];
    const series = found.get(uid) ?? { uid, number: seriesNumber, modality, description, sliceCount: 0 };
    series.sliceCount += images.length;
    found.set(uid, series);
  }
  return [...found.values()].sort((a, b) => (a.number ?? 2 ** 31) - (b.number ?? 2 ** 31));
}
