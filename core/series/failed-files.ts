import { hasFailed, hasImages, type Entry, type FailedEntry } from '../data/collection.js';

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
