import { DicomError } from '../../../core/base/problem.js';
import type { Source } from '../../../core/data/source.js';
import type { Engine } from '../../../core/engine/engine.js';
import { summaryOf, type InstanceSummary } from '../../dicom/instance-summary.js';
import { checkedUid, numberOrNull } from '../archive.js';
import type { Archive, InstanceAddress, SeriesAddress, SeriesRecord, StudyPage } from '../archive.js';
import { isOk, jsonOf, statusError, type Call, type Connection } from '../connection.js';
import { fileSource } from '../file-source.js';
import { addToQuery } from '../query.js';
import { aside, wholeList } from '../whole-list.js';
import { itemsAt, textAt, textsAt, type DicomJson } from './dicom-json.js';
import { frameSource, type FrameFetcher } from './frame-source.js';
import { firstPart, multipartOf, type Part } from './multipart.js';
import { describesPixels, hasLess, namesPixelData } from './omissions.js';
import {
  attributesOf,
  inOrder,
  instanceUidOf,
  nameOnly,
  rowsOf,
  seriesAmong,
  seriesOf,
  TAG,
  type Rows,
} from './rows.js';

export const DICOM_JSON = 'application/dicom+json';

// Orthanc refuses a list of alternatives.
const asStored = (type: string): string => `multipart/related; type="${type}"; transfer-syntax=*`;

/** Rows asked for at a time, and in all, of a list that is wanted whole. Azure refuses more than the small page. */
const PAGE = 1000;
const SMALL_PAGE = 200;
const MAX_ROWS = 100_000;

/** The store of Google Cloud Healthcare has no wildcards, and matches parts of names by `fuzzymatching`. */
const NO_WILDCARDS = /\/dicomStores\/[^/]+\/dicomWeb$/;

/** QIDO-RS, WADO-RS and STOW-RS (PS3.18 10), and WADO-URI (PS3.18 9) if the gateway names it. */
export class DicomWebArchive implements Archive {
  constructor(
    private readonly connection: Connection,
    private readonly root: string,
  ) {}

  async searchStudies(filters: Record<string, string>, limit: number, offset: number, call: Call): Promise<StudyPage> {
    // One more than is wanted tells whether there is a further page.
    const query = new URLSearchParams({ ...filters, limit: String(limit + 1), offset: String(offset) });
    for (const tag of [TAG.studyDescription, TAG.modalities, TAG.seriesCount]) query.append('includefield', tag);
    if (NO_WILDCARDS.test(this.root) && filters.PatientName) {
      query.set('PatientName', filters.PatientName.replaceAll('*', ' ').trim());
      query.set('fuzzymatching', 'true');
    }
    const { rows, continued, capped } = await this.query(`${this.root}/studies`, query, call);
    const studies = rows.slice(0, limit).map((row) => ({
      uid: textAt(row, TAG.studyUid),
      patientName: textAt(row, TAG.patientName),
      patientId: textAt(row, TAG.patientId),
      accessionNumber: textAt(row, TAG.accessionNumber),
      date: textAt(row, TAG.date),
      description: textAt(row, TAG.studyDescription),
      modalities: textsAt(row, TAG.modalities),
      seriesCount: numberOrNull(textAt(row, TAG.seriesCount)),
    }));
    const more = rows.length > limit || continued;
    return { studies, more, ...(capped && !more && { capped }) };
  }

  listSeries(study: string, call: Call): Promise<SeriesRecord[]> {
    const fields = [TAG.seriesDescription, TAG.seriesNumber, TAG.instanceCount];
    const url = this.urlOf({ study });
    const fromMetadata = async (each: Call): Promise<SeriesRecord[]> =>
      seriesAmong((await this.query(`${url}/metadata`, undefined, each)).rows);
    return wholeList(
      {
        of: 'study',
        list: async () => (await this.all(`${url}/series`, TAG.seriesUid, fields, { ...call, study })).map(seriesOf),
        count: (each) => this.statedCount({ study }, each),
        others: [(each) => this.seriesOtherwise?.(study, each), fromMetadata],
        uidOf: ({ uid }) => uid,
      },
      { ...call, study },
    );
  }

  async listInstances(address: SeriesAddress, given: Call): Promise<string[]> {
    const { study, series } = address;
    const call = { ...given, study };
    const rows = await wholeList(
      {
        of: 'series',
        list: () => this.searchInstances(address, call),
        count: (each) => this.statedCount({ study, series }, each),
        others: [
          (each) => this.instancesOtherwise?.(address, each),
          (each) => this.metadataOf({ study, series }, each),
        ],
        doubtful: true,
        uidOf: instanceUidOf,
      },
      call,
    );
    return inOrder(rows).map(instanceUidOf);
  }

  async middleInstance({ study, series }: SeriesAddress, count: number, call: Call): Promise<string | undefined> {
    const url = `${this.urlOf({ study, series })}/instances`;
    const first = async (filter: Record<string, string>): Promise<DicomJson | undefined> =>
      (await this.query(url, new URLSearchParams({ ...filter, limit: '1' }), { ...call, study })).rows[0];
    // Rows come in no order, and a server need not match on the number.
    const numbered = count > 2 ? await first({ InstanceNumber: String(count >> 1) }).catch(() => undefined) : undefined;
    const row = numbered ?? (await first({}));
    return row && textAt(row, TAG.instanceUid);
  }

  async sources(address: SeriesAddress & { instance?: string }, engine: Engine, call: Call): Promise<Source[]> {
    const { study } = address;
    const whole = (instance: string): Source =>
      fileSource(this.urlOf({ ...address, instance }), engine, (each) => this.file({ ...address, instance }, each));
    if (this.wholeFilesOnly)
      return (address.instance ? [address.instance] : await this.listInstances(address, call)).map(whole);

    const rows = await this.metadata(address, call);
    let framesWork = true;
    const seen = {};
    const toSource = (json: DicomJson): Promise<Source> => {
      const source = whole(textAt(json, TAG.instanceUid));
      const fetchFrame: FrameFetcher = async (index, each) => {
        if (!framesWork && index === 0) return undefined;
        const url = `${source.url}/frames/${index + 1}`;
        const reply = await this.connection.send(url, { ...each, study, accept: asStored('application/octet-stream') });
        if (isOk(reply)) return firstPart(reply, url);
        if (index > 0 || ![400, 404, 406, 415, 500, 501].includes(reply.status)) throw statusError(reply.status, url);
        framesWork = false;
        return undefined;
      };
      return frameSource(json, source, engine, fetchFrame, seen);
    };
    return Promise.all(inOrder(rows).map(toSource));
  }

  async summary(address: SeriesAddress, call: Call): Promise<InstanceSummary> {
    const instance = await this.middleInstance(address, 1, call);
    const [json] = instance ? await this.metadata({ ...address, instance }, call) : [];
    if (!json) throw statusError(404, this.root);
    return summaryOf(attributesOf(json));
  }

  get wholeFilesOnly(): boolean {
    return Boolean(this.connection.settings.wadoUri);
  }

  /** A row for each instance. Where the server gives no sound description of one, its row only names it. */
  async metadata(address: SeriesAddress & { instance?: string }, given: Call): Promise<DicomJson[]> {
    const call = { ...given, study: address.study };
    if (address.instance) return this.metadataOf(address, call);
    const rows = await wholeList(
      {
        of: 'series',
        list: () => this.metadataOf(address, call),
        count: (each) => this.statedCount(address, each),
        others: [
          (each) => this.instancesOtherwise?.(address, each),
          async (each) => (await this.searchInstances(address, each)).map(nameOnly),
        ],
        uidOf: instanceUidOf,
      },
      call,
    );
    return rows.length > 0 && (await this.isSummary(rows[0], address, call)) ? rows.map(nameOnly) : rows;
  }

  /** One frame as it is stored, by its zero-based index. Undefined if the server does not give frames so. */
  async frame(address: InstanceAddress, index: number, call: Call): Promise<Part | undefined> {
    const url = `${this.urlOf(address)}/frames/${index + 1}`;
    const accept = asStored('application/octet-stream');
    const reply = await this.connection.send(url, { ...call, study: address.study, accept });
    if (isOk(reply)) return firstPart(reply, url);
    if ([400, 405, 406, 415, 501].includes(reply.status)) return undefined;
    throw statusError(reply.status, url);
  }

  async file(address: InstanceAddress, call: Call): Promise<Uint8Array> {
    const { connection } = this;
    const { study, series, instance } = address;
    const { wadoUri } = connection.settings;
    if (wadoUri) {
      const url = new URL(wadoUri, `${connection.root}/`);
      const query = { requestType: 'WADO', studyUID: study, seriesUID: series, objectUID: instance };
      addToQuery(url, Object.entries({ ...query, contentType: 'application/dicom' }));
      return (await connection.request(url.href, { ...call, study })).bytes;
    }
    const url = this.urlOf(address);
    const ask = (accept: string): ReturnType<Connection['send']> => connection.send(url, { ...call, study, accept });
    let reply = await ask(asStored('application/dicom'));
    if (reply.status === 400 || reply.status === 406) reply = await ask('multipart/related; type="application/dicom"');
    if (!isOk(reply)) throw statusError(reply.status, url);
    return firstPart(reply, url).bytes.slice();
  }

  async preview(address: InstanceAddress, size: number, call: Call): Promise<Uint8Array> {
    const url = `${this.urlOf(address)}/frames/1/rendered?viewport=${size},${size}`;
    const reply = await this.connection.request(url, { ...call, study: address.study, accept: 'image/jpeg' });
    return firstPart(reply, url).bytes;
  }

  async upload(file: Blob, { study, instance }: InstanceAddress, call: Call): Promise<void> {
    const url = this.urlOf({ study });
    const reply = await this.connection.send(url, {
      ...call,
      ...multipartOf(file),
      method: 'POST',
      accept: DICOM_JSON,
    });
    const [body] = [jsonOf(reply)].flat().map((each) => Object(each) as DicomJson);
    const [failure] = itemsAt(body ?? {}, TAG.failed);
    if (failure) {
      const reason = Number(textAt(failure, TAG.failureReason)).toString(16).padStart(4, '0');
      throw new DicomError('not-stored', `The server refused the file (DICOM status ${reason}). Ask what it accepts.`);
    }
    if (!isOk(reply)) throw statusError(reply.status, url);
    // A server that answers in XML, or with nothing, is left to the search that follows.
    const listed = itemsAt(body ?? {}, TAG.stored).map((item) => textAt(item, TAG.referencedInstanceUid));
    if (body?.[TAG.stored] && !listed.includes(instance))
      throw new DicomError('not-stored', 'The server answered, but does not list the file as stored. Try again.');
  }

  async has({ study, series, instance }: InstanceAddress, call: Call): Promise<boolean> {
    const query = new URLSearchParams({ SOPInstanceUID: instance });
    const { rows } = await this.query(`${this.urlOf({ study, series })}/instances`, query, call).catch(
      (error: unknown) => {
        if ((error as DicomError).code !== 'not-found') throw error;
        return { rows: [] };
      },
    );
    return rows.some((row) => textAt(row, TAG.instanceUid) === instance);
  }

  /** The series of a study by a way other than DICOMweb, for a server that has one. */
  protected seriesOtherwise?(study: string, call: Call): Promise<SeriesRecord[]>;

  /** The same for the instances of a series. */
  protected instancesOtherwise?(address: SeriesAddress, call: Call): Promise<DicomJson[]>;

  private async metadataOf(address: SeriesAddress & { instance?: string }, call: Call): Promise<DicomJson[]> {
    return (await this.query(`${this.urlOf(address)}/metadata`, undefined, call)).rows;
  }

  private searchInstances({ study, series }: SeriesAddress, call: Call): Promise<DicomJson[]> {
    return this.all(`${this.urlOf({ study, series })}/instances`, TAG.instanceUid, [], call);
  }

  /** The instances of a series, or the series of a study, as the server counts them (PS3.18 10.6.3.3). */
  private async statedCount({ study, series }: { study: string; series?: string }, call: Call): Promise<number | null> {
    const [path, keyword, uidTag, countTag] = series
      ? [`${this.urlOf({ study })}/series`, 'SeriesInstanceUID', TAG.seriesUid, TAG.instanceCount]
      : [`${this.root}/studies`, 'StudyInstanceUID', TAG.studyUid, TAG.seriesCount];
    const uid = checkedUid(series ?? study);
    const { rows } = await this.query(path, new URLSearchParams({ [keyword]: uid, includefield: countTag }), call);
    // A server of static files ignores the filter.
    const own = rows.find((row) => textAt(row, uidTag) === uid);
    return own ? numberOrNull(textAt(own, countTag)) : null;
  }

  /** Orthanc can be set to give a series' metadata from a few guessed attributes. An instance's own is always in full. */
  private async isSummary(row: DicomJson, address: SeriesAddress, call: Call): Promise<boolean> {
    if (!describesPixels(row) || namesPixelData(row)) return false;
    const [full] = await this.metadataOf({ ...address, instance: instanceUidOf(row) }, aside(call)).catch(() => []);
    return Boolean(full) && hasLess(row, full);
  }

  /** Built from our own root: the URLs in a server's answers may name any host. */
  private urlOf({ study, series, instance }: Partial<InstanceAddress>): string {
    const step = (name: string, uid?: string): string => (uid === undefined ? '' : `/${name}/${checkedUid(uid)}`);
    return this.root + step('studies', study) + step('series', series) + step('instances', instance);
  }

  private async query(path: string, query: URLSearchParams | undefined, call: Call): Promise<Rows> {
    const url = addToQuery(new URL(path), query ?? []).href;
    return rowsOf(await this.connection.send(url, { ...call, accept: DICOM_JSON }), url);
  }

  /** Pages until nothing new comes, since a server may cap a page without a word. */
  private async all(path: string, key: string, fields: string[], call: Call): Promise<DicomJson[]> {
    const found = new Map<string, DicomJson>();
    for (let offset = 0, limit = PAGE, short = false; offset < MAX_ROWS;) {
      const query = new URLSearchParams({ limit: String(limit), offset: String(offset) });
      for (const tag of fields) query.append('includefield', tag);
      const url = addToQuery(new URL(path), query).href;
      const reply = await this.connection.send(url, { ...call, accept: DICOM_JSON });
      // Orthanc refuses an offset when its searches are case-sensitive.
      if (reply.status === 400 && short) return [...found.values()];
      if (reply.status === 400 && offset === 0 && limit === PAGE) {
        limit = SMALL_PAGE;
        continue;
      }
      const { rows } = rowsOf(reply, url);
      const before = found.size;
      for (const row of rows) found.set(textAt(row, key), row);
      if (found.size === before) return [...found.values()];
      offset += rows.length;
      short = rows.length < limit;
    }
    throw new DicomError('too-large', `The server lists over ${MAX_ROWS} items here, which is more than can be shown.`);
  }
}
