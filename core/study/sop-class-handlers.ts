import type { Problem } from '../base/problem.js';
import { extensionProblem } from './extension-registry.js';
import type { DisplaySetInput, SopClassHandler, StudySeries } from './extension.js';

const covers = (pattern: string, uid: string): boolean =>
  pattern.endsWith('*') ? uid.startsWith(pattern.slice(0, -1)) : uid === pattern;

/** The handlers for a SOP class, the latest first. */
export const handlersFor = (handlers: SopClassHandler[], sopClassUid: string): SopClassHandler[] =>
  handlers.filter(({ sopClassUids }) => sopClassUids.some((pattern) => covers(String(pattern), sopClassUid))).reverse();

/** What the first handler that answers makes of a series. One that throws is passed over. */
export async function splitSeries(
  {
    study,
    uid,
    number,
    modality,
    description,
    sopClassUid,
    instances,
  }: Omit<StudySeries, 'instances'> & { instances: () => ReturnType<StudySeries['instances']> },
  handlers: SopClassHandler[],
  onProblem: (problem: Problem) => void,
): Promise<DisplaySetInput[]> {
  for (const handler of handlersFor(handlers, sopClassUid)) {
    try {
      const sets = await handler.displaySets({ study, uid, number, modality, description, sopClassUid, instances });
      if (sets === undefined) continue;
      if (!Array.isArray(sets) || !sets.every((each) => each && typeof each === 'object'))
        throw new Error('its handler must return a list of display sets');
      return sets.filter((each) => each.instances?.length !== 0);
    } catch (thrown) {
      onProblem(extensionProblem('SOP class handler', handler.id, thrown));
    }
  }
  return [{}];
}
