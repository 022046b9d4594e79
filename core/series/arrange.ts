import { hasFailed, hasImages, type Entry, type FailedEntry } from '../data/collection.js';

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

const extensionOf = ({ source }: Entry): string => /\.([a-z]\w{0,7})$/i.exec(source.name)?.[1].toLowerCase() ?? '';

/** Splits the files that failed into those that were probably images, and strays such as a README or a report. */
export function classifyFailures(entries: Entry[]): { lost: FailedEntry[]; strays: FailedEntry[] } {
  const imageExtensions = new Set(['dcm', ...entries.filter(hasImages).map(extensionOf)]);
  const isStray = (entry: FailedEntry): boolean => {
    const { code } = entry.error;
    if (entry.source.numbered) return code === 'no-image';
    const unlikeTheImages = !imageExtensions.has(extensionOf(entry));
    return code === 'no-image' || (unlikeTheImages && ['not-dicom', 'html-page', 'invalid-source'].includes(code));
  };
  const failed = entries.filter(hasFailed);
  return { lost: failed.filter((entry) => !isStray(entry)), strays: failed.filter(isStray) };
}
