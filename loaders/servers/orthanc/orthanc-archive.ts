import { DicomError } from '../../../core/base/problem.js';
import type { Source } from '../../../core/data/source.js';
import type { Engine } from '../../../core/engine/engine.js';
import { hexOf, summaryOf, type Attributes, type InstanceSummary } from '../../dicom/instance-summary.js';
import { byNumber, checkedUid, numberOrNull } from '../archive.js';
import type { Archive, InstanceAddress, SeriesAddress, SeriesRecord, StudyPage } from '../archive.js';
import { isOk, jsonOf, statusError, unexpected, type Call, type Connection } from '../connection.js';
import { fileSource } from '../file-source.js';
import type { Reply } from '../transfer.js';
import { aside, saysCapped, wholeList } from '../whole-list.js';

type Tags = Record<string, string | undefined>;

interface Resource {
  ID: string;
  MainDicomTags: Tags;
  PatientMainDicomTags?: Tags;
  ParentStudy?: string;
  Series?: string[];
  Instances?: string[];
}

/** A main tag can be a sequence too, if Orthanc is set up so. */
const textsOf = (tags: unknown): Tags =>
  Object.fromEntries(Object.entries(Object(tags) as Tags).filter(([, value]) => typeof value === 'string'));

function isResource(value: unknown): value is Resource {
  const { ID, MainDicomTags, Series = [], Instances = [] } = Object(value) as Partial<Resource>;
  const isId = typeof ID === 'string' && /^[\w-]+$/.test(ID);
  return isId && Boolean(MainDicomTags) && Array.isArray(Series) && Array.isArray(Instances);
}

function resourcesOf(reply: Reply, url: string): Resource[] {
  const found = jsonOf(reply);
  if (!Array.isArray(found) || !found.every(isResource)) throw unexpected("one of Orthanc's", url);
  return found.map((resource) => ({
    ...resource,
    MainDicomTags: textsOf(resource.MainDicomTags),
    PatientMainDicomTags: textsOf(resource.PatientMainDicomTags),
  }));
}

/** In the short form of tags, a value is a text or a list of items, by `gggg,eeee`. */
function attributesOf(json: unknown): Attributes {
  const valueAt = (tag: number): unknown =>
    (Object(json) as Record<string, unknown>)[hexOf(tag).replace(/^..../, '$&,')];
  return {
    text: (tag) => (typeof valueAt(tag) === 'string' ? (valueAt(tag) as string) : undefined),
    items: (tag) => (Array.isArray(valueAt(tag)) ? (valueAt(tag) as unknown[]).map(attributesOf) : []),
  };
}

const seriesRecordOf = (series: Resource): SeriesRecord => ({
  uid: series.MainDicomTags.SeriesInstanceUID ?? '',
  number: numberOrNull(series.MainDicomTags.SeriesNumber),
  modality: series.MainDicomTags.Modality ?? '',
  description: series.MainDicomTags.SeriesDescription ?? '',
  instanceCount: series.Instances?.length ?? null,
});

const childCount = (parents: Resource[]): number | null =>
  parents.length ? parents.reduce((sum, { Series, Instances }) => sum + ((Series ?? Instances)?.length ?? 0), 0) : null;

/** For a caller that wants one instance of a series, whichever it is. */
const anyWillDo = (): void => undefined;

/** No server is set to end a search after fewer studies, so a shorter list is not looked into. */
const LEAST_LIMIT = 10;

/** Orthanc's own REST API, for a server without the DICOMweb plugin. */
export class OrthancArchive implements Archive {
  constructor(private readonly connection: Connection) {}

  async searchStudies(filters: Record<string, string>, limit: number, offset: number, call: Call): Promise<StudyPage> {
    const { found, capped } = await this.search('Study', filters, call, { Limit: limit + 1, Since: offset });
    const page = found.slice(0, limit);
    // A study's record does not name its modalities.
    const uids = page.map(({ MainDicomTags }) => MainDicomTags.StudyInstanceUID).join('\\');
    const series = uids ? await this.find('Series', { StudyInstanceUID: uids }, call) : [];
    const listed = new Set(series.map(({ ID }) => ID));
    const cutShort = page.filter(({ Series = [] }) => !Series.every((id) => listed.has(id)));
    series.push(...(await this.childrenOf(cutShort, 'studies', aside(call)).catch(() => [])));
    const studies = page.map(({ ID, MainDicomTags: tags, PatientMainDicomTags: patient, Series }) => ({
      uid: tags.StudyInstanceUID ?? '',
      patientName: patient?.PatientName ?? '',
      patientId: patient?.PatientID ?? '',
      accessionNumber: tags.AccessionNumber ?? '',
      date: tags.StudyDate ?? '',
      description: tags.StudyDescription ?? '',
      modalities: [
        ...new Set(series.flatMap((each) => (each.ParentStudy === ID && each.MainDicomTags.Modality) || [])),
      ].sort(),
      seriesCount: Series?.length ?? null,
    }));
    const more = found.length > limit;
    const ended = !more && (capped || (await this.stopsAt(offset + found.length, call)));
    return { studies, more, ...(ended && { capped: true }) };
  }

  /** Whether `LimitFindResults` ends searches after this many studies. One that matches every study shows it. */
  async stopsAt(count: number, call: Call): Promise<boolean> {
    if (count < LEAST_LIMIT) return false;
    const question = { ...aside(call), once: true };
    try {
      const statistics = jsonOf(await this.connection.request(`${this.connection.root}/statistics`, question));
      const { CountStudies = 0 } = Object(statistics) as { CountStudies?: number };
      return CountStudies > count && (await this.find('Study', {}, question, { Limit: 1, Since: count })).length === 0;
    } catch {
      // Not everyone may count the studies.
      return false;
    }
  }

  async listSeries(study: string, given: Call): Promise<SeriesRecord[]> {
    const query = { StudyInstanceUID: checkedUid(study) };
    const call = { ...given, study };
    const found = await wholeList(
      {
        of: 'study',
        list: () => this.find('Series', query, call),
        count: async (each) => childCount(await this.find('Study', query, each)),
        others: [async (each) => this.childrenOf(await this.find('Study', query, each), 'studies', each)],
        uidOf: ({ ID }) => ID,
      },
      call,
    );
    return found.map(seriesRecordOf);
  }

  /** The main tags of a series' instances, by a route that no limit on searches applies to. */
  async instanceTags({ study, series }: SeriesAddress, call: Call): Promise<Tags[]> {
    const parents = await this.find('Series', { StudyInstanceUID: study, SeriesInstanceUID: series }, call);
    return (await this.childrenOf(parents, 'series', call)).map(({ MainDicomTags }) => MainDicomTags);
  }

  async listInstances(address: SeriesAddress, call: Call): Promise<string[]> {
    const found = await this.instances(address, { ...call, study: address.study });
    return found.map(({ MainDicomTags }) => MainDicomTags.SOPInstanceUID ?? '');
  }

  async middleInstance(address: SeriesAddress, _: number, call: Call): Promise<string | undefined> {
    const all = await this.listInstances(address, { ...call, onPartial: anyWillDo });
    return all[all.length >> 1];
  }

  async sources(address: SeriesAddress, engine: Engine, call: Call): Promise<Source[]> {
    const { study } = address;
    return (await this.instances(address, { ...call, study })).map(({ ID }) => {
      const url = this.urlOf(ID, 'file');
      return fileSource(url, engine, async (each) => (await this.connection.request(url, { ...each, study })).bytes);
    });
  }

  async summary(address: SeriesAddress, call: Call): Promise<InstanceSummary> {
    const tags = jsonOf({ bytes: await this.read(address, 'tags?short', { ...call, onPartial: anyWillDo }) });
    if (!tags) throw unexpected("one of Orthanc's", this.connection.root);
    return summaryOf(attributesOf(tags));
  }

  file(address: InstanceAddress, call: Call): Promise<Uint8Array> {
    return this.read(address, 'file', call);
  }

  preview(address: InstanceAddress, size: number, call: Call): Promise<Uint8Array> {
    return this.read(address, `rendered?width=${size}&height=${size}`, { ...call, accept: 'image/jpeg' });
  }

  async upload(file: Blob, _: InstanceAddress, call: Call): Promise<void> {
    const url = `${this.connection.root}/instances`;
    const reply = await this.connection.send(url, { ...call, method: 'POST', type: 'application/dicom', body: file });
    if (!isOk(reply) && reply.status !== 400) throw statusError(reply.status, url);
    const { Status } = Object(jsonOf(reply)) as { Status?: string };
    if (Status !== 'Success' && Status !== 'AlreadyStored')
      throw new DicomError('not-stored', 'The server refused the file. Ask what it accepts.');
  }

  async has(address: InstanceAddress, call: Call): Promise<boolean> {
    return (await this.instances(address, call)).length > 0;
  }

  private urlOf(id: string, part: string): string {
    return `${this.connection.root}/instances/${encodeURIComponent(id)}/${part}`;
  }

  private async read(address: SeriesAddress, part: string, call: Call): Promise<Uint8Array> {
    const { study } = address;
    const [found] = await this.instances(address, { ...call, study });
    if (!found) throw statusError(404, this.connection.root);
    return (await this.connection.request(this.urlOf(found.ID, part), { ...call, study })).bytes;
  }

  private async instances(address: SeriesAddress & { instance?: string }, call: Call): Promise<Resource[]> {
    const query = { StudyInstanceUID: checkedUid(address.study), SeriesInstanceUID: checkedUid(address.series) };
    if (address.instance)
      return this.find('Instance', { ...query, SOPInstanceUID: checkedUid(address.instance) }, call);
    const found = await wholeList(
      {
        of: 'series',
        list: () => this.find('Instance', query, call),
        count: async (each) => childCount(await this.find('Series', query, each)),
        others: [async (each) => this.childrenOf(await this.find('Series', query, each), 'series', each)],
        uidOf: ({ ID }) => ID,
      },
      call,
    );
    return found
      .map((resource) => ({ ...resource, number: numberOrNull(resource.MainDicomTags.InstanceNumber) }))
      .sort(byNumber);
  }

  /** Orthanc's limits on searches do not apply to these lists. */
  private async childrenOf(parents: Resource[], folder: 'studies' | 'series', call: Call): Promise<Resource[]> {
    const lists = parents.map(async ({ ID }) => {
      const url = `${this.connection.root}/${folder}/${ID}/${folder === 'studies' ? 'series' : 'instances'}`;
      return resourcesOf(await this.connection.request(url, { ...call, accept: 'application/json' }), url);
    });
    return (await Promise.all(lists)).flat();
  }

  private async find(level: string, query: Tags, call: Call, paging?: object): Promise<Resource[]> {
    return (await this.search(level, query, call, paging)).found;
  }

  private async search(
    Level: string,
    Query: Tags,
    call: Call,
    paging?: object,
  ): Promise<{ found: Resource[]; capped: boolean }> {
    const url = `${this.connection.root}/tools/find`;
    const body = JSON.stringify({ Level, Query, Expand: true, ...paging });
    const request = { ...call, method: 'POST', body, accept: 'application/json', type: 'application/json' };
    const reply = await this.connection.request(url, request);
    return { found: resourcesOf(reply, url), capped: saysCapped(reply.headers) };
  }
}
