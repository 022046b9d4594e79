import { DicomError } from '../../core/base/problem.js';
import { toWord } from '../../core/base/text/typed-values.js';
import { checkedUid, type Archive } from './archive.js';
import { isOk, jsonOf, statusError, unexpected, type Connection } from './connection.js';
import { DICOM_JSON, DicomWebArchive } from './dicomweb/dicomweb-archive.js';
import { OrthancArchive } from './orthanc/orthanc-archive.js';
import { OrthancDicomWebArchive } from './orthanc/plugin-archive.js';

/** How the DICOMweb roots of Orthanc, Google, dcm4chee and others end. */
const DICOMWEB_ROOT = /\/(dicom-?web|rs)$/i;

/** Whether the gateway's URL is known to be DICOMweb's own root, with none of Orthanc's routes below it. */
export const isDicomWebRoot = ({ root, settings }: Connection): boolean =>
  toWord(settings.protocol) === 'dicomweb' || (toWord(settings.protocol) !== 'orthanc' && DICOMWEB_ROOT.test(root));

export interface Found {
  archive: Archive;
  /** The server has answered in this protocol, rather than refused to answer. */
  certain: boolean;
}

/**
 * Finds out what a server speaks: Orthanc's DICOMweb plugin, Orthanc's own API, or DICOMweb at its root. It asks about
 * `study` if there is one, since a token may be good for one study and for no search.
 */
export async function findArchive(connection: Connection, study?: string): Promise<Found> {
  const { root, settings } = connection;
  const dicomWeb = (at: string): Archive => new DicomWebArchive(connection, at);
  if (toWord(settings.protocol) === 'orthanc') return { archive: new OrthancArchive(connection), certain: true };
  if (isDicomWebRoot(connection)) return { archive: dicomWeb(root), certain: true };

  const search = `/studies?limit=1${study ? `&StudyInstanceUID=${checkedUid(study)}` : ''}`;
  const isSearchResult = (body: unknown): boolean =>
    Array.isArray(body) && body.every((row) => typeof row === 'object');
  const guesses: [path: string, accept: string, fits: (body: unknown) => boolean, archive: Archive][] = [
    [`/dicom-web${search}`, DICOM_JSON, isSearchResult, new OrthancDicomWebArchive(connection)],
    ['/system', 'application/json', (body) => 'ApiVersion' in Object(body), new OrthancArchive(connection)],
    [search, DICOM_JSON, isSearchResult, dicomWeb(root)],
  ];
  let forbidden: Archive | undefined;
  let failure: DicomError | undefined;
  for (const [index, [path, accept, fits, archive]] of guesses.entries()) {
    try {
      const reply = await connection.send(root + path, { accept, study, once: index > 0 });
      const answered = reply.status === 204 || (isOk(reply) && fits(jsonOf(reply)));
      // /system is often open to all, and says nothing of the plugin.
      if (answered)
        return forbidden && index === 1 ? { archive: forbidden, certain: false } : { archive, certain: true };
      if (reply.status === 403) forbidden ??= archive;
      else if ([401, 429].includes(reply.status) || reply.status > 501) throw statusError(reply.status, root);
    } catch (error) {
      // Some servers send no CORS headers for a path that they do not know.
      if ((error as DicomError).code !== 'cors') throw error;
      failure ??= error as DicomError;
    }
  }
  if (forbidden) return { archive: forbidden, certain: false };
  throw failure ?? unexpected("DICOMweb or Orthanc's REST API", root);
}
