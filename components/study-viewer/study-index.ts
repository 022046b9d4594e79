import { DicomError, type Problem } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import type { Entry } from '../../core/data/collection.js';
import type { SourceInput } from '../../core/data/volume-loader.js';
import { handlersFor, splitSeries } from '../../core/study/display-sets.js';
import type { DisplaySet, SopClassHandler } from '../../core/study/extension.js';
import { byNumber } from '../../loaders/servers/archive.js';
import { toSources, type SourceOptions } from '../../loaders/sources/sources.js';
import type { FoundSeries } from '../../loaders/sources/studies/found-series.js';
import { seriesInFiles } from '../../loaders/sources/studies/series-in-files.js';
import { seriesOnServer } from '../../loaders/sources/studies/series-on-server.js';
import { listStudy } from '../series-list/listing.js';
import { HeaderRead } from '../series-list/thumbnail.js';

/** Files, or failing those a study on the gateway. */
export interface Subject {
  inputs: readonly SourceInput[];
  study: string;
}

export interface ListedSet extends DisplaySet {
  series: FoundSeries;
  count: number | null;
  thumbnail?: (signal: AbortSignal) => Promise<HTMLCanvasElement>;
}

type Pictured = FoundSeries & Pick<ListedSet, 'thumbnail'>;

/** The display sets of a subject. Its files are held until `lifetime` ends. */
export class Catalogue {
  private headers?: HeaderRead;
  private onServer?: Promise<Pictured[]>;

  constructor(
    readonly subject: Subject,
    private readonly options: SourceOptions,
    private readonly lifetime: AbortSignal,
  ) {}

  /** Reads only once, however often the handlers change. */
  async displaySets(handlers: SopClassHandler[], onProblem: (problem: Problem) => void): Promise<ListedSet[]> {
    const found = await (this.subject.study
      ? (this.onServer ??= this.findOnServer(onProblem))
      : this.findInFiles(handlers));
    const studies = [...new Set(found.map(({ study }) => study))];
    found.sort((a, b) => studies.indexOf(a.study) - studies.indexOf(b.study) || byNumber(a, b));
    const sets = (await Promise.all(found.map((series) => this.split(series, handlers, onProblem)))).flat();
    const seen = new Map<string, number>();
    for (const set of sets) {
      const order = seen.get(set.series.uid) ?? 0;
      seen.set(set.series.uid, order + 1);
      if (order > 0) set.id += ` ${order + 1}`;
    }
    return sets;
  }

  private readHeaders(inputs: readonly SourceInput[], signal: AbortSignal = this.lifetime): HeaderRead {
    return new HeaderRead(this.options.engine, toSources(inputs, this.options), signal);
  }

  private async findInFiles(handlers: SopClassHandler[]): Promise<Pictured[]> {
    const { subject, options, lifetime } = this;
    const headers = (this.headers ??= this.readHeaders(subject.inputs));
    // A source of reports alone has no image, and is still worth listing.
    const failure = await headers.read.catch((error: unknown) => error as DicomError);
    lifetime.throwIfAborted();
    const { entries } = headers.load.collection;
    const kindOf = (sopClassUid: string): string =>
      handlersFor(handlers, sopClassUid)
        .map(({ id }) => id)
        .join();
    const found = await seriesInFiles(entries, subject.inputs, kindOf, options, lifetime);
    if (failure && found.length === 0) throw failure;
    const pictured = new Set(headers.load.seriesList.map(({ uid }) => uid));
    const thumbnailOf = ({ uid, among }: FoundSeries): Pictured['thumbnail'] =>
      among === subject.inputs
        ? () => headers.thumbnail(uid)
        : (signal) => this.readHeaders(among!, signal).thumbnail(undefined);
    return found.map((series) => (pictured.has(series.uid) ? { ...series, thumbnail: thumbnailOf(series) } : series));
  }

  private async findOnServer(onProblem: (problem: Problem) => void): Promise<Pictured[]> {
    const {
      subject: { study },
      options,
      lifetime: signal,
    } = this;
    const listed = await listStudy(study, options, signal, onProblem);
    if (listed.length === 0) throw new DicomError('not-found', 'The server does not have this study. Check its UID.');
    const archive = await (await options.gateway!.session())!.archive({ signal, study });
    const entriesOf = async (url: string): Promise<Entry[]> => {
      const headers = this.readHeaders([url]);
      await headers.read;
      return headers.load.collection.entries;
    };
    const found = await seriesOnServer(archive, study, listed, entriesOf, signal);
    return found.map((series, at) => ({ ...series, thumbnail: listed[at].thumbnail }));
  }

  private async split(
    series: Pictured,
    handlers: SopClassHandler[],
    onProblem: (problem: Problem) => void,
  ): Promise<ListedSet[]> {
    const { uid, study, among } = series;
    const inputs = await splitSeries(series, handlers, onProblem);
    return Promise.all(
      inputs.map(async ({ viewport, overlay, label, instances: part }): Promise<ListedSet> => {
        const instances = (): ReturnType<DisplaySet['instances']> =>
          part ? Promise.resolve([...part]) : series.instances();
        const isImage = viewport === 'image';
        const sources = part || (among && !isImage) ? (await instances()).map(({ source }) => source) : among;
        const ofPart = (signal: AbortSignal): Promise<HTMLCanvasElement> =>
          this.readHeaders(sources!, signal).thumbnail(undefined);
        return {
          id: uid,
          label: String(label || series.description || series.modality || t('No description')),
          viewport,
          overlay: overlay ?? (series.isMask ? 'mask' : undefined),
          series,
          source: { sources, study: sources ? '' : study, series: sources && !isImage ? '' : uid },
          instances,
          count: isImage ? (part?.length ?? series.count) : null,
          thumbnail: isImage ? (part ? ofPart : series.thumbnail) : undefined,
        };
      }),
    );
  }
}
