import { DicomError, type Warning } from '../../core/base/problem.js';
import type { ReadContext, SourceList } from '../../core/data/source.js';
import { byNumber, checkedUid, isDerived, type Archive } from '../servers/archive.js';
import { Connection, type Call } from '../servers/connection.js';
import { DicomWebArchive } from '../servers/dicomweb/dicomweb-archive.js';
import { firstPart } from '../servers/dicomweb/multipart.js';
import { addToQuery } from '../servers/query.js';
import { pageScriptsHaveRun, type SourceOptions } from './sources.js';

/** PS3.18 10.4.1. People often copy the address of the metadata, and some anonymizers write UIDs in hexadecimal. */
const RESOURCE =
  /^(.*)\/studies\/([\da-f.]+)(?:\/series\/([\da-f.]+)(?:\/instances\/([\da-f.]+))?)?(?:\/metadata)?\/?$/;

/** What `study` and `series` become. The series may be empty. A viewer may add an instance. */
const BY_UID = /^gateway:([^/]*)\/(.*?)(?:\/([\da-f][\w.+-]*))?$/;

export interface Located {
  connection: Connection;
  call: Call;
  resource?: { archive: Archive; study: string; series?: string; instance?: string };
  /** The URL is only guessed to be DICOMweb, from its form. */
  guessed?: boolean;
}

export const noGateway = (): DicomError =>
  new DicomError(
    'no-gateway',
    'There is no server to ask. Put the element in an <orthanc-gateway> that has a url, or name one with gateway.',
  );

/** Undefined for a URL that is neither DICOMweb nor the gateway's. */
export async function locate(url: string, options: SourceOptions, context: ReadContext): Promise<Located | undefined> {
  const session = await options.gateway?.session();
  const call = { ...context, timeout: options.engine.timeout };
  const named = BY_UID.exec(url);
  if (named) {
    // A gateway that is still to be parsed or defined makes the element start again.
    if (!session) await pageScriptsHaveRun();
    if (!session) throw noGateway();
    const study = checkedUid(named[1]);
    const series = named[2] ? checkedUid(named[2]) : undefined;
    const archive = await session.archive({ ...call, study });
    return { connection: session.connection, call, resource: { archive, study, series, instance: named[3] } };
  }

  if (!/^https?:/.test(url)) return undefined;
  const { origin, pathname, search, searchParams } = new URL(url);
  const [, root = origin, study, series, instance] = RESOURCE.exec(origin + pathname) ?? [];
  const covered = session?.connection.covers(url);
  if (!covered && !study && searchParams.get('requestType') !== 'WADO') return undefined;
  const settings = { crossOrigin: options.credentials === 'include' ? 'use-credentials' : null };
  const connection = covered ? session!.connection : new Connection(root + search, { settings: () => settings });
  if (!study) return { connection, call: { ...call, study: (await connection.link())?.study } };
  const archive = new DicomWebArchive(connection, root);
  return { connection, call, resource: { archive, study, series, instance }, guessed: true };
}

async function plainFile(url: string, { connection, call }: Located): Promise<Uint8Array> {
  const target = new URL(url);
  // Without it, WADO-URI gives a JPEG that has been windowed (PS3.18 9.1.2.2).
  if (target.searchParams.get('requestType') === 'WADO') addToQuery(target, [['contentType', 'application/dicom']]);
  return firstPart(await connection.request(target.href, call), url).bytes;
}

async function largestSeries(archive: Archive, study: string, call: Call): Promise<string> {
  const all = (await archive.listSeries(study, call)).sort(byNumber);
  if (all.length === 0) throw new DicomError('not-found', 'The server does not have this study. Check its UID.');
  const [largest] = all
    .filter(({ modality }) => !isDerived(modality))
    .sort((a, b) => (b.instanceCount ?? 0) - (a.instanceCount ?? 0));
  if (!largest) throw new DicomError('no-image', 'This study has no series of images. Choose another.');
  return largest.uid;
}

/** Reads a DICOMweb URL, or any URL below a gateway: the sources that it stands for, or the bytes of a file. Any other URL gives undefined. */
export async function readFromServer(
  url: string,
  options: SourceOptions,
  context: ReadContext,
): Promise<SourceList | Uint8Array | undefined> {
  const located = await locate(url, options, context);
  if (!located) return undefined;
  const { resource, call } = located;
  if (!resource) return plainFile(url, located);
  const { archive, study, instance } = resource;
  try {
    const warnings: Warning[] = [];
    const heard = { ...call, onPartial: (warning: Warning) => void warnings.push(warning) };
    const series = resource.series ?? (await largestSeries(archive, study, heard));
    const sources = await archive.sources({ study, series, instance }, options.engine, heard);
    if (sources.length === 0) throw new DicomError('not-found', 'The server does not have this series. Check its UID.');
    // The same instance, read with other credentials, is another source.
    const reader = `${options.gateway?.key} ${options.credentials} ${located.guessed ? new URL(url).search : ''}`;
    for (const source of sources) Object.assign(source, { id: `${reader} ${source.id}`, warnings });
    return { sources: () => sources };
  } catch (error) {
    // A folder of files may be laid out like DICOMweb without being it.
    if (!located.guessed || !['not-found', 'invalid-response'].includes((error as DicomError).code)) throw error;
    return plainFile(url, located).catch(() => Promise.reject(error as Error));
  }
}

/** The bytes of one file, such as a report. The URL of a series gives its last instance. */
export async function fileFromServer(
  url: string,
  options: SourceOptions,
  context: ReadContext,
): Promise<Uint8Array | undefined> {
  const located = await locate(url, options, context);
  if (!located) return undefined;
  const { resource, call } = located;
  if (!resource) return plainFile(url, located);
  const { archive, study, series } = resource;
  if (!series) throw new DicomError('invalid-source', 'A study is not one file. Name its series too.');
  const instance = resource.instance ?? (await archive.listInstances({ study, series }, call)).at(-1);
  if (!instance) throw new DicomError('not-found', 'The server does not have this series. Check its UID.');
  return archive.file({ study, series, instance }, call);
}
