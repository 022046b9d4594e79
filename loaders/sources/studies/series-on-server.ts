import type { Entry } from '../../../core/data/collection.js';
import { RequestQueue } from '../../../core/data/request-queue.js';
import type { FoundSeries } from '../../../core/study/display-set.js';
import type { Instance } from '../../../core/study/extension.js';
import type { InstanceSummary } from '../../dicom/instance-summary.js';
import { STORAGE } from '../../dicom/sop-classes.js';
import { isDerived, type Archive, type SeriesRecord } from '../../servers/archive.js';
import { instanceOf } from './instances.js';

/** Few, so that the images in the viewport come first. */
const AT_ONCE = 3;

/** For a server that will not describe an instance. */
const USUAL_CLASSES: Record<string, string | undefined> = {
  SEG: '66.4',
  RTSTRUCT: '481.3',
  SR: '88.33',
  KO: '88.59',
  DOC: '104.1',
  SM: '77.1.6',
};

function guessedSummary(modality: string): InstanceSummary {
  const usual = USUAL_CLASSES[modality] ?? (isDerived(modality) ? '66' : undefined);
  return { sopClassUid: usual ? STORAGE + usual : '', refersTo: new Set(), hasGraphics: false };
}

/** Describes each series of a study by one of its instances. `readHeaders` gives the files of a URL. */
export function seriesOnServer(
  archive: Archive,
  study: string,
  records: SeriesRecord[],
  readHeaders: (url: string) => Promise<Entry[]>,
  signal: AbortSignal,
): Promise<FoundSeries[]> {
  const queue = new RequestQueue(AT_ONCE);
  const call = { signal, study };
  const describe = async ({
    uid,
    number,
    modality,
    description,
    instanceCount,
  }: SeriesRecord): Promise<FoundSeries> => {
    const address = { study, series: uid };
    const url = `gateway:${study}/${uid}`;
    const bytesOf = (instance: string): Promise<Uint8Array> => archive.file({ ...address, instance }, call);
    const summary = await queue
      .add(
        () => archive.summary(address, { ...call, once: true }),
        () => 1,
        signal,
      )
      .catch(() => guessedSummary(modality));
    // The files of masks, reports and slides are not fetched merely to be listed.
    const byUid = async (): Promise<Instance[]> =>
      (await archive.listInstances(address, call)).map((instance) => ({
        metadata: {
          studyUid: study,
          seriesUid: uid,
          modality,
          sopClassUid: summary.sopClassUid,
          sopInstanceUid: instance,
        },
        source: `${url}/${instance}`,
        file: async () => new Blob([(await bytesOf(instance)) as BlobPart]),
      }));
    const byHeader = async (): Promise<Instance[]> =>
      (await readHeaders(url)).flatMap((entry) => {
        const instance = instanceOf(entry, (_, instanceUid) => bytesOf(instanceUid));
        if (!instance) throw entry.error!;
        return { ...instance, source: entry.source as unknown as Instance['source'] };
      });
    return {
      ...summary,
      study,
      uid,
      number,
      modality,
      description,
      count: instanceCount,
      knownAs: [uid],
      instances: isDerived(modality) || modality === 'SM' ? byUid : byHeader,
    };
  };
  return Promise.all(records.map(describe));
}
