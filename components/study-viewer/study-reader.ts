import { DicomError, type Problem } from '../../core/base/problem.js';
import type { Entry } from '../../core/data/collection.js';
import type { SourceInput } from '../../core/data/volume-loader.js';
import { seriesUidOf } from '../../core/series/arrange.js';
import type { FoundSeries, MakeThumbnail, StudySource } from '../../core/study/display-set.js';
import type { SopClassHandler } from '../../core/study/extension.js';
import { handlersFor } from '../../core/study/sop-class-handlers.js';
import type { StudyReader } from '../../core/study/study-index.js';
import { byNumber, isDerived } from '../../loaders/servers/archive.js';
import { surveyHeaders } from '../../loaders/sources/header-survey.js';
import { noGateway } from '../../loaders/sources/server-sources.js';
import { toSources, type SourceOptions } from '../../loaders/sources/sources.js';
import { seriesInFiles } from '../../loaders/sources/studies/series-in-files.js';
import { seriesOnServer } from '../../loaders/sources/studies/series-on-server.js';
import { listStudy } from '../series-list/listing.js';
import { HeaderRead, withListedThumbnail } from '../series-list/thumbnail.js';

function inOrder(found: FoundSeries[]): FoundSeries[] {
  const studies = [...new Set(found.map(({ study }) => study))];
  return found.sort((a, b) => studies.indexOf(a.study) - studies.indexOf(b.study) || byNumber(a, b));
}

/** Finds the series in some files or in a study on the gateway. The files are held until `lifetime` aborts. */
export class SourceReader implements StudyReader {
  private headers?: HeaderRead;
  private onServer?: Promise<FoundSeries[]>;

  constructor(
    private readonly source: StudySource,
    private readonly options: SourceOptions,
    private readonly lifetime: AbortSignal,
  ) {}

  /** The files are surveyed from the first call on, also for the viewports that have them open. */
  private start(): HeaderRead {
    const { source, options, lifetime } = this;
    if (this.headers) return this.headers;
    const sources = toSources(source.inputs, options);
    surveyHeaders(sources, options, lifetime);
    this.headers = new HeaderRead(options.engine, sources, lifetime);
    // `findSeries` reports a failure.
    this.headers.read.catch(() => undefined);
    return this.headers;
  }

  async findSeries(handlers: SopClassHandler[], onProblem: (problem: Problem) => void): Promise<FoundSeries[]> {
    if (this.source.study) this.onServer ??= this.findOnServer(onProblem);
    return inOrder(await (this.onServer ?? this.findInFiles(handlers)));
  }

  async seriesSoFar(handlers: SopClassHandler[]): Promise<FoundSeries[]> {
    // Anything else has to be fetched, or seen whole, before it can be described.
    const isImage = ({ images }: Entry): boolean =>
      Boolean(images?.[0].seriesUid) && !isDerived(images![0].modality ?? '');
    return inOrder(await this.describe(this.headers?.load.collection.entries.filter(isImage) ?? [], handlers));
  }

  thumbnailOf(sources: readonly SourceInput[]): MakeThumbnail {
    return (signal) => this.readHeaders(sources, signal).thumbnail(undefined);
  }

  private readHeaders(inputs: readonly SourceInput[], signal: AbortSignal = this.lifetime): HeaderRead {
    return new HeaderRead(this.options.engine, toSources(inputs, this.options), signal);
  }

  private async findInFiles(handlers: SopClassHandler[]): Promise<FoundSeries[]> {
    const headers = this.start();
    // A source of reports alone has no image, and is still worth listing.
    const failure = await headers.read.catch((error: unknown) => error as DicomError);
    this.lifetime.throwIfAborted();
    const found = await this.describe(headers.load.collection.entries, handlers);
    if (failure && found.length === 0) throw failure;
    return found;
  }

  private async describe(entries: Entry[], handlers: SopClassHandler[]): Promise<FoundSeries[]> {
    const { source, options, lifetime } = this;
    const kindOf = (sopClassUid: string): string =>
      handlersFor(handlers, sopClassUid)
        .map(({ id }) => id)
        .join();
    const found = await seriesInFiles(entries, source.inputs, kindOf, options, lifetime);
    const firstFiles = new Map(entries.toReversed().map((entry) => [seriesUidOf(entry), entry.source]));
    const thumbnailOf = ({ uid, among = source.inputs }: FoundSeries): MakeThumbnail =>
      among === source.inputs
        ? withListedThumbnail(firstFiles.get(uid), options, () => this.start().thumbnail(uid))
        : this.thumbnailOf(among);
    return found.map((series) => (firstFiles.has(series.uid) ? { ...series, thumbnail: thumbnailOf(series) } : series));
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
