import { hasFailed, hasImages, isPending, type Entry, type FailedEntry, type ImageEntry } from '../data/collection.js';
import { orderFiles } from './order.js';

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

/** Puts lost files where the instance numbers skip, if exactly that many numbers are missing. */
function fillGaps(ordered: ImageEntry[], lost: Entry[]): Entry[] | undefined {
  const numberOf = (entry: ImageEntry): number => entry.images[0].instanceNumber ?? NaN;
  const gaps = ordered.map((entry, index) => (index ? numberOf(entry) - numberOf(ordered[index - 1]) - 1 : 0));
  if (!gaps.every((gap) => gap >= 0) || gaps.reduce((sum, gap) => sum + gap, 0) !== lost.length) return undefined;
  const queue = [...lost];
  return ordered.flatMap((entry, index) => [...queue.splice(0, gaps[index]), entry]);
}

/** Leaves the files without images where they are listed, and sorts the others into the places that remain. */
function aroundPlaceholders(listed: Entry[], ordered: Entry[]): Entry[] {
  let next = 0;
  return listed.map((entry) => (entry.images ? ordered[next++] : entry));
}

/**
 * The files of one series as a stack. Unread files hold a place each, so that the reader can scroll to them. A file that
 * could not be read keeps its place where that can be told, and is otherwise left out.
 */
export function arrangeSeries(entries: Entry[], uid: string | undefined): Entry[] {
  const isMember = (entry: Entry): boolean => uid !== undefined && seriesUidOf(entry) === uid;
  const members = entries.filter(hasImages).filter(isMember);
  const ordered = orderFiles(members);
  const { lost } = classifyFailures(entries);
  const numbered = new Set<Entry>(lost.filter(({ source }) => source.numbered));
  const listed = entries.filter((entry) => isMember(entry) || isPending(entry) || numbered.has(entry));
  if (entries.some(isPending)) return aroundPlaceholders(listed, ordered);
  if (lost.length === 0 || members.length === 0) return ordered;

  const isListedOrder = (order: Entry[]): boolean => order.every((entry, index) => entry === members[index]);
  const alone = entries.every((entry) => !entry.images || isMember(entry));
  if (alone && numbered.size === lost.length) {
    if (isListedOrder(ordered)) return listed;
    if (isListedOrder([...ordered].reverse())) return listed.reverse();
  }
  return fillGaps(ordered, lost) ?? ordered;
}
