import { hasImages, isPending, type Entry, type ImageEntry } from '../data/collection.js';
import { seriesUidOf } from './arrange.js';
import { classifyFailures } from './failed-files.js';
import { orderFiles } from './order.js';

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
