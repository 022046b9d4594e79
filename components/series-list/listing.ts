import { onDemand } from '../../core/base/lazy.js';
import { DicomError, type Problem } from '../../core/base/problem.js';
import type { SourceInput } from '../../core/data/volume-loader.js';
import { seriesUidOf } from '../../core/series/arrange.js';
import { isDerived, type SeriesRecord } from '../../loaders/servers/archive.js';
import { DicomWebArchive } from '../../loaders/servers/dicomweb/dicomweb-archive.js';
import type { Session } from '../../loaders/servers/session.js';
import { surveyHeaders } from '../../loaders/sources/header-survey.js';
import { noGateway } from '../../loaders/sources/server-sources.js';
import { toSources, type SourceOptions } from '../../loaders/sources/sources.js';
import { toVolumeSources } from '../../loaders/sources/volume-sources.js';
import { HeaderRead, SIDE, toThumbnail, withListedThumbnail } from './thumbnail.js';

export interface ListedSeries extends SeriesRecord {
  study: string;
  /** Undefined for a series without images. */
  thumbnail?: (signal: AbortSignal) => Promise<HTMLCanvasElement>;
}

/** An entry of a list that the page fills itself. */
export interface SeriesItem extends ListedSeries {
  id: string;
  /** Shown above it, where it differs from that of the entry before. */
  heading?: string;
}

/** `lifetime` ends the hold on the files. `headersOnly` suits files that no viewport is reading whole anyway. */
export async function listFiles(
  inputs: readonly SourceInput[],
  options: SourceOptions,
  { volumetric, headersOnly }: { volumetric: boolean; headersOnly: boolean },
  lifetime: AbortSignal,
): Promise<ListedSeries[]> {
  const sources = (volumetric ? toVolumeSources : toSources)(inputs, options);
  if (headersOnly) surveyHeaders(sources, options, lifetime);
  const headers = new HeaderRead(options.engine, sources, lifetime);
  await headers.read;
  const firstFiles = new Map(headers.load.collection.entries.toReversed().map((entry) => [seriesUidOf(entry), entry]));
  return headers.load.seriesList.map(({ sliceCount, ...series }) => ({
    ...series,
    study: firstFiles.get(series.uid)?.images?.[0].studyUid ?? '',
    instanceCount: sliceCount,
    thumbnail: withListedThumbnail(firstFiles.get(series.uid)?.source, options, () => headers.thumbnail(series.uid)),
  }));
}

/** The server's own rendering, which is small. If it makes none, one frame is fetched and drawn here. */
async function serverThumbnail(
  session: Session,
  options: SourceOptions,
  { study, uid: series, instanceCount, modality }: ListedSeries,
  signal: AbortSignal,
): Promise<HTMLCanvasElement> {
  const { engine } = options;
  const call = { signal, study, once: true };
  const archive = await session.archive(call);
  // If the server cannot send single frames, this would download the whole slide.
  if (modality === 'SM' && archive instanceof DicomWebArchive && !archive.wholeFilesOnly)
    return (await onDemand(() => import('./slide-thumbnail.js'), 'slides')).slideThumbnail(
      `gateway:${study}/${series}`,
      options,
      signal,
    );
  const instance = await archive.middleInstance({ study, series }, instanceCount ?? 1, call);
  if (!instance) throw new DicomError('not-found', 'The series is empty.');
  try {
    const bytes = await archive.preview({ study, series, instance }, SIDE, call);
    const picture = await createImageBitmap(new Blob([bytes as BlobPart]));
    return toThumbnail(picture, picture.width / picture.height);
  } catch {
    const sources = await archive.sources({ study, series, instance }, engine, call);
    for (const source of sources) source.id = `thumbnail ${Math.random()}`;
    const done = new AbortController();
    return new HeaderRead(engine, sources, AbortSignal.any([signal, done.signal]))
      .thumbnail(undefined, true)
      .finally(() => done.abort());
  }
}

/** `onPartial` hears if the server lists only some of the series. */
export async function listStudy(
  study: string,
  options: SourceOptions,
  signal: AbortSignal,
  onPartial: (problem: Problem) => void,
): Promise<ListedSeries[]> {
  const session = await options.gateway?.session();
  if (!session) throw noGateway();
  return (await session.listSeries(study, { signal, onPartial })).map((record) => {
    const listed: ListedSeries = { ...record, study };
    if (!isDerived(record.modality)) listed.thumbnail = (each) => serverThumbnail(session, options, listed, each);
    return listed;
  });
}
