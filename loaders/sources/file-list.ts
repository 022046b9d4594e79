import { DicomError } from '../../core/base/problem.js';
import { displayUrl, expandRanges, resolveUrl } from '../bytes/urls.js';
import type { Archive, SeriesAddress } from '../servers/archive.js';
import type { Call } from '../servers/connection.js';
import { readBytes, type FileInput } from './read-bytes.js';
import type { Located } from './server-sources.js';
import { CLUTTER, serverCodeFor, type SourceOptions } from './sources.js';

/** A file that has been named, but not fetched. */
export interface ListedFile {
  /** For messages: a file name, or a URL without its token. */
  name: string;
  /** What the page gave, with a URL made absolute. Undefined for an instance of a series on a server. */
  input?: FileInput;
  /** How to reach it, if it is below a gateway. */
  server?: Located;
  read(signal: AbortSignal): Promise<Uint8Array>;
}

/** A series on a server, or one instance of it. */
export interface ListedSeries {
  archive: Archive;
  address: SeriesAddress & { instance?: string };
  call: Call;
}

export const noSuchSeries = (): DicomError =>
  new DicomError('not-found', 'The server does not have this series. Check its UID.');

export function instanceFile({ archive, address, call }: ListedSeries, instance: string): ListedFile {
  return { name: instance, read: (signal) => archive.file({ ...address, instance }, { ...call, signal }) };
}

export async function filesOfSeries(series: ListedSeries): Promise<ListedFile[]> {
  const { archive, address, call } = series;
  const instances = address.instance ? [address.instance] : await archive.listInstances(address, call);
  if (instances.length === 0) throw noSuchSeries();
  return instances.map((instance) => instanceFile(series, instance));
}

/** What some inputs stand for, with numbered ranges written out. */
export async function listInputs(
  inputs: readonly FileInput[],
  options: SourceOptions,
  signal: AbortSignal,
): Promise<(ListedFile | ListedSeries)[]> {
  const fileOf = (input: FileInput, name: string, server?: Located): ListedFile => ({
    name,
    input,
    server,
    read: async (each) => (await readBytes(input, options, each)).bytes,
  });
  const locate = async (url: string): Promise<ListedFile | ListedSeries> => {
    const located = await (await serverCodeFor(url, options))?.locate(url, options, { signal, onProgress() {} });
    if (!located?.resource) return fileOf(url, displayUrl(url), located);
    const { archive, study, series, instance } = located.resource;
    if (!series) throw new DicomError('invalid-source', 'A study is more than can be shown here. Name its series too.');
    return { archive, address: { study, series, instance }, call: { ...located.call, study } };
  };
  return Promise.all(
    inputs.flatMap((input, index): Promise<ListedFile | ListedSeries>[] => {
      if (typeof input === 'string' || input instanceof URL)
        return expandRanges(String(input).trim()).map((url) => locate(resolveUrl(url, options.base)));
      const name = (input as Partial<File> | null)?.name || `sources[${index}]`;
      return inputs.length > 1 && CLUTTER.test(name) ? [] : [Promise.resolve(fileOf(input, name))];
    }),
  );
}

/** The same, with each series as its instances. */
export async function listFiles(
  inputs: readonly FileInput[],
  options: SourceOptions,
  signal: AbortSignal,
): Promise<ListedFile[]> {
  const listed = await listInputs(inputs, options, signal);
  return (await Promise.all(listed.map(async (each) => ('archive' in each ? filesOfSeries(each) : [each])))).flat();
}
