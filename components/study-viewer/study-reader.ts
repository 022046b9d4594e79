import { DicomError, type Problem } from '../../core/base/problem.js';
import type { Entry } from '../../core/data/collection.js';
import type { SourceInput } from '../../core/data/volume-loader.js';
import type { FoundSeries, MakeThumbnail, StudySource } from '../../core/study/display-set.js';
import type { SopClassHandler } from '../../core/study/extension.js';
import { handlersFor } from '../../core/study/sop-class-handlers.js';
import type { StudyReader } from '../../core/study/study-index.js';
import { byNumber } from '../../loaders/servers/archive.js';
import { noGateway } from '../../loaders/sources/server-sources.js';
import { toSources, type SourceOptions } from '../../loaders/sources/sources.js';
import { seriesInFiles } from '../../loaders/sources/studies/series-in-files.js';
import { seriesOnServer } from '../../loaders/sources/studies/series-on-server.js';
import { listStudy } from '../series-list/listing.js';
import { HeaderRead } from '../series-list/thumbnail.js';

/** Finds the series in some files or in a study on the gateway. The files are held until `lifetime` aborts. */
export class SourceReader implements StudyReader {
  private headers?: HeaderRead;
  private onServer?: Promise<FoundSeries[]>;

  constructor(
    private readonly source: StudySource,
    private readonly options: SourceOptions,
    private readonly lifetime: AbortSignal,
  ) {}

  async findSeries(handlers: SopClassHandler[], onProblem: (problem: Problem) => void): Promise<FoundSeries[]> {
    if (this.source.study) this.onServer ??= this.findOnServer(onProblem);
    const found = await (this.onServer ?? this.findInFiles(handlers));
    const studies = [...new Set(found.map(({ study }) => study))];
    return found.sort((a, b) => studies.indexOf(a.study) - studies.indexOf(b.study) || byNumber(a, b));
  }

  thumbnailOf(sources: readonly SourceInput[]): MakeThumbnail {
    return (signal) => this.readHeaders(sources, signal).thumbnail(undefined);
  }

  private readHeaders(inputs: readonly SourceInput[], signal: AbortSignal = this.lifetime): HeaderRead {
    return new HeaderRead(this.options.engine, toSources(inputs, this.options), signal);
  }

  private async findInFiles(handlers: SopClassHandler[]): Promise<FoundSeries[]> {
    const { source, options, lifetime } = this;
    this.headers ??= this.readHeaders(source.inputs);
    const { headers } = this;
    // A source of reports alone has no image, and is still worth listing.
    const failure = await headers.read.catch((error: unknown) => error as DicomError);
    lifetime.throwIfAborted();
    const { entries } = headers.load.collection;
    const kindOf = (sopClassUid: string): string =>
      handlersFor(handlers, sopClassUid)
        .map(({ id }) => id)
        .join();
    const found = await seriesInFiles(entries, source.inputs, kindOf, options, lifetime);
    if (failure && found.length === 0) throw failure;
    const withImages = new Set(headers.load.seriesList.map(({ uid }) => uid));
    const thumbnailOf = ({ uid, among = source.inputs }: FoundSeries): MakeThumbnail =>
      among === source.inputs ? () => headers.thumbnail(uid) : this.thumbnailOf(among);
    return found.map((series) => (withImages.has(series.uid) ? { ...series, thumbnail: thumbnailOf(series) } : series));
  }

  private async findOnServer(onProblem: (problem: Problem) => void): Promise<FoundSeries[]> {
    const { options, lifetime: signal } = this;
    const { study } = this.source;
    const listed = await listStudy(study, options, signal, onProblem);
    if (listed.length === 0) throw new DicomError('not-found', 'The server does not have this study. Check its UID.');
    const session = await options.gateway?.session();
    if (!session) throw noGateway();
    const archive = await session.archive({ signal, study });
    const entriesOf = async (url: string): Promise<Entry[]> => {
      const headers = this.readHeaders([url]);
      await headers.read;
      return headers.load.collection.entries;
    };
    const found = await seriesOnServer(archive, study, listed, entriesOf, signal);
    return found.map((series, at) => ({ ...series, thumbnail: listed[at].thumbnail }));
  }
}
