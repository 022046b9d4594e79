import { untilAborted } from '../../core/base/async.js';
import { DicomError } from '../../core/base/problem.js';
import { byNumber, isUid, type Archive, type SeriesRecord, type StudyPage, type StudyQuery } from './archive.js';
import { isOk, jsonOf, statusError, type Call, type Connection } from './connection.js';
import { findArchive, isDicomWebRoot } from './find-archive.js';

/** What the user may do. A server that does not say is taken to allow everything, and has the last word. */
export type Permissions = Record<'view' | 'upload' | 'share', boolean>;

const KEYWORDS = {
  patientName: 'PatientName',
  patientId: 'PatientID',
  accessionNumber: 'AccessionNumber',
  date: 'StudyDate',
  modality: 'ModalitiesInStudy',
  uid: 'StudyInstanceUID',
} as const;

const MAX_PAGE = 1000;

/** A gateway's dealings with one server. */
export class Session {
  private known?: Archive;
  /** The searches for the protocol that are under way, by the study that they ask about. */
  private readonly finding = new Map<string | undefined, Promise<Archive>>();
  private profile?: Promise<Permissions>;

  constructor(readonly connection: Connection) {}

  async archive({ signal, study }: Call = {}): Promise<Archive> {
    if (this.known) return this.known;
    const found = this.finding.get(study) ?? this.find(study).finally(() => this.finding.delete(study));
    this.finding.set(study, found);
    return signal ? untilAborted(found, signal) : found;
  }

  /** Call it when the user may be another. */
  forgetUser(): void {
    this.profile = undefined;
  }

  permissions(): Promise<Permissions> {
    return (this.profile ??= this.readProfile().catch((error: unknown) => {
      this.profile = undefined;
      throw error;
    }));
  }

  async searchStudies({ limit = 20, offset = 0, signal, ...query }: StudyQuery = {}): Promise<StudyPage> {
    const refuse = (why: string): never => {
      throw new DicomError('invalid-query', `The search was not made: ${why}.`);
    };
    if (![limit, offset].every(Number.isInteger) || limit < 1 || limit > MAX_PAGE || offset < 0)
      refuse(`limit must be from 1 to ${MAX_PAGE}, and offset from 0`);
    const filters: Record<string, string> = {};
    for (const [name, value] of Object.entries(query)) {
      // A server ignores a filter that it does not know, and returns everything.
      if (!Object.hasOwn(KEYWORDS, name)) refuse(`"${name}" is none of ${Object.keys(KEYWORDS).join(', ')}`);
      if (value?.trim()) filters[KEYWORDS[name as keyof typeof KEYWORDS]] = value.trim();
    }
    const call = { signal, study: isUid(query.uid) ? query.uid : undefined };
    return (await this.archive(call)).searchStudies(filters, limit, offset, call);
  }

  async listSeries(study: string, call: Call = {}): Promise<SeriesRecord[]> {
    return (await (await this.archive({ ...call, study })).listSeries(study, call)).sort(byNumber);
  }

  private async find(study: string | undefined): Promise<Archive> {
    const { archive, certain } = await findArchive(this.connection, study);
    if (certain) this.known = archive;
    return archive;
  }

  private async readProfile(): Promise<Permissions> {
    const { connection } = this;
    const link = await connection.link();
    // A link's token is no user's, so a profile would be the anonymous one, which may allow more than the link does.
    if (link?.token && !(await connection.signedIn())) return { view: true, upload: false, share: false };
    const reply = isDicomWebRoot(connection)
      ? undefined
      : await connection.send(`${connection.root}/auth/user/profile`).catch((error: unknown) => {
          if ((error as DicomError).code !== 'cors') throw error;
        });
    if (reply && (reply.status === 401 || reply.status > 501)) throw statusError(reply.status, connection.root);
    const { permissions } = Object(reply && isOk(reply) && jsonOf(reply)) as { permissions?: unknown };
    const has = (name: string): boolean =>
      !Array.isArray(permissions) || permissions.includes('all') || permissions.includes(name);
    return { view: has('view') || Boolean(link?.token), upload: has('upload'), share: has('share') };
  }
}
