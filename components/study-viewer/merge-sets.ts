import type { Instance } from '../../core/study/extension.js';
import { keyOfInstance } from '../../loaders/sources/studies/found-series.js';
import type { ListedSet } from './study-index.js';

/** A series with those of its files that came later. */
async function grown(set: ListedSet, later: ListedSet): Promise<ListedSet> {
  const { series, source, count } = set;
  // A server has the whole series, and a file that was added may since have been stored there.
  if (!series.among) return set;
  const known = new Set(series.knownAs);
  const fresh = (await later.instances()).filter((instance) => !known.has(keyOfInstance(instance)!));
  if (fresh.length === 0) return set;
  const instances = async (): Promise<Instance[]> => [...(await set.instances()), ...fresh];
  const frames = Math.round(((later.count ?? 0) * fresh.length) / (await later.instances()).length);
  return {
    ...set,
    series: { ...series, knownAs: [...series.knownAs, ...later.series.knownAs], instances },
    source: { ...source, sources: [...source.sources!, ...fresh.map((instance) => instance.source)] },
    count: count && count + frames,
    instances,
  };
}

/** The display sets of a viewer's source, and then of each lot of files that has been added to it. */
export async function mergeSets([first = [], ...added]: ListedSet[][]): Promise<ListedSet[]> {
  const sets = new Map(first.map((set) => [set.id, set]));
  for (const [lot, list] of added.entries()) {
    for (const set of list) {
      const { uid, knownAs } = set.series;
      const present = sets.get(set.id);
      if (uid) sets.set(set.id, present ? await grown(present, set) : set);
      else if (![...sets.values()].some(({ series }) => knownAs.every((key) => series.knownAs.includes(key)))) {
        // Without a UID, its id is only its place in its own lot.
        const id = `${set.id} added ${lot + 1}`;
        sets.set(id, { ...set, id });
      }
    }
  }
  return [...sets.values()];
}
