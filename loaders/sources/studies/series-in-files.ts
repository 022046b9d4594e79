import type { Entry } from '../../../core/data/collection.js';
import type { SourceInput } from '../../../core/data/volume-loader.js';
import { keyOfInstance, type FoundSeries } from '../../../core/study/display-set.js';
import type { Instance } from '../../../core/study/extension.js';
import { openDicom } from '../../dicom/open-dicom.js';
import { summaryOf, type InstanceSummary } from '../../dicom/instance-summary.js';
import { isDerived } from '../../servers/archive.js';
import { readBytes } from '../read-bytes.js';
import type { SourceOptions } from '../sources.js';
import { instanceOf } from './instances.js';
import { boundsOf, isLoneVolume, looksLikeLabels } from './label-volumes.js';

interface Member {
  instance: Instance;
  entry: Entry;
}

/** The header of a file without pixels is not kept, so it is read again. A SEG, which may be large, says enough as it is. */
async function summaryFor(members: Member[]): Promise<InstanceSummary> {
  const { sopClassUid = '', frameOfReferenceUid, modality = '' } = members[0].instance.metadata;
  const known = {
    sopClassUid,
    frameOfReferenceUid,
    refersTo: new Set(frameOfReferenceUid ? [frameOfReferenceUid] : []),
    hasGraphics: false,
  };
  const saysEnough = !isDerived(modality) || modality === 'DOC' || (modality === 'SEG' && frameOfReferenceUid);
  for (const { instance, entry } of members) {
    const listed = entry.source.listing?.summary;
    if (saysEnough && !listed) continue;
    try {
      const { refersTo, hasGraphics } =
        listed ?? summaryOf((await openDicom(new Uint8Array(await (await instance.file()).arrayBuffer()))).dataSet);
      for (const uid of refersTo) known.refersTo.add(uid);
      known.hasGraphics ||= hasGraphics;
    } catch {
      // It is still listed, and opening it says what is wrong.
    }
  }
  return known;
}

/** The series among some files whose headers have been read. SOP classes for which `kindOf` differs are kept apart. */
export function seriesInFiles(
  entries: Entry[],
  among: readonly SourceInput[],
  kindOf: (sopClassUid: string) => string,
  options: SourceOptions,
  signal: AbortSignal,
): Promise<FoundSeries[]> {
  const groups = new Map<string, Member[]>();
  for (const entry of entries) {
    const instance = instanceOf(entry, async (input) => (await readBytes(input, options, signal)).bytes);
    if (!instance) continue;
    const { seriesUid, sopClassUid = '' } = instance.metadata;
    const key = isLoneVolume(entry) ? entry.source.id : `${seriesUid} ${kindOf(sopClassUid)}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push({ instance, entry });
  }
  return Promise.all(
    [...groups.values()].map(async (members): Promise<FoundSeries> => {
      members.sort((a, b) => (a.instance.metadata.instanceNumber ?? 0) - (b.instance.metadata.instanceNumber ?? 0));
      const instances = members.map(({ instance }) => instance);
      const [{ metadata }] = instances;
      const { seriesUid: uid = '', patientName, patientId, studyDate, studyDescription } = metadata;
      const volume = isLoneVolume(members[0].entry) ? members[0].entry : undefined;
      return {
        ...(await summaryFor(members)),
        uid,
        study: metadata.studyUid ?? '',
        number: metadata.seriesNumber ?? null,
        modality: metadata.modality ?? '',
        description: metadata.seriesDescription ?? volume?.source.name.split('/').at(-1) ?? '',
        count: members.reduce((sum, { entry }) => sum + (entry.images?.length ?? 1), 0),
        heading: { patientName, patientId, studyDate, studyDescription },
        knownAs: [uid, ...instances.map(keyOfInstance)].flatMap((each) => each || []),
        // A viewport cannot pick a series without a UID from among others.
        among: uid || groups.size === 1 ? among : instances.map(({ source }) => source),
        bounds: boundsOf(members.flatMap(({ entry }) => entry.images ?? [])),
        isMask: volume && (await looksLikeLabels(volume).catch(() => false)),
        instances: () => Promise.resolve([...instances]),
      };
    }),
  );
}
