import { keyOfInstance, type ListedSet } from './display-set.js';
import type { Instance } from './extension.js';

/** A display set with the files of its series that were added later. */
async function withLaterFiles(set: ListedSet, later: ListedSet): Promise<ListedSet> {
  const { series, source, count } = set;
  // A server has the whole series, and a file that was added may since have been stored there.
  if (!series.among || !source.sources) return set;
  const known = new Set<string | undefined>(series.knownAs);
  const offered = await later.instances();
  const fresh = offered.filter((instance) => !known.has(keyOfInstance(instance)));
  if (fresh.length === 0) return set;
  const instances = async (): Promise<Instance[]> => [...(await set.instances()), ...fresh];
  const frames = Math.round(((later.count ?? 0) * fresh.length) / offered.length);
  return {
    ...set,
    series: { ...series, knownAs: [...series.knownAs, ...later.series.knownAs], instances },
    source: { ...source, sources: [...source.sources, ...fresh.map((instance) => instance.source)] },
    count: count && count + frames,
    instances,
  };
}

/** One list from the display sets of a viewer's source, and those of each batch of files that was added to it. */
export async function mergeSets([first = [], ...added]: ListedSet[][]): Promise<ListedSet[]> {
  const sets = new Map(first.map((set) => [set.id, set]));
  for (const [batch, list] of added.entries()) {
    for (const set of list) {
      const { uid, knownAs } = set.series;
      const present = sets.get(set.id);
      if (uid) sets.set(set.id, present ? await withLaterFiles(present, set) : set);
      else if (![...sets.values()].some(({ series }) => knownAs.every((key) => series.knownAs.includes(key)))) {
        // Without a UID, its id is unique only within its own batch.
        const id = `${set.id} added ${batch + 1}`;
        sets.set(id, { ...set, id });
      }
    }
  }
  return [...sets.values()];
}
