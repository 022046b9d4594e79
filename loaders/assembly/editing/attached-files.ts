import { getLogger } from '../../../core/base/logging/logger.js';
import { toDicomError, type DicomError, type Problem, type Warning } from '../../../core/base/problem.js';
import { SourceController } from '../../../core/data/source-controller.js';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import type { SeriesGeometry } from '../../../core/series/series-geometry.js';
import { geometryOf } from '../../../core/viewport/shown-series.js';
import type { NamedBytes } from '../../bytes/bytes.js';
import { readBytes, type FileInput } from '../../sources/read-bytes.js';
import { isRawVolume } from '../../sources/sources.js';
import type { EditHost } from './edit-host.js';

const log = getLogger('components.edits');

/** What a host's files are for. */
export interface FileConsumer {
  /** What is said ahead of an error's message. */
  failure: string;
  /**
   * Reads files, and changes nothing. The function that it resolves to puts them in the scope, and returns what the user
   * should know. Files that are `stored` with the study leave nothing to be saved.
   */
  read(files: NamedBytes[], undoable: boolean, stored?: boolean): Promise<() => Problem[]>;
  /** Whether what the source last gave is for the series that the viewport now shows. */
  fits(): boolean;
  /** Takes out what the last source put in, unless it has been edited. */
  withdraw(): void;
}

/** Loads the files that a host lays over its viewport's images, once the images are there to check the files against. */
export class AttachedFiles {
  /** There is a source, which has been neither read nor refused. */
  pending = false;

  private readonly source = new SourceController();
  /** One reading of the source, against one series. */
  private readonly attempt = new SourceController();
  private error?: DicomError;
  private notices: Warning[] = [];
  /** The bytes are kept while another series might still make sense of them. */
  private files?: NamedBytes[];
  private loading?: Promise<void>;
  /** The series that was last shown. It is held weakly, so that its images can be freed. */
  private series?: WeakRef<SeriesGeometry['series']>;
  /** Nothing in the files had to be left out. */
  private whole = false;
  /** The notices of an import, and the series that it was for. */
  private imported?: { notices: Warning[]; series: WeakRef<SeriesGeometry> };

  constructor(
    private readonly host: EditHost,
    private readonly consumer: FileConsumer,
  ) {}

  /** What the viewport should show. */
  get problems(): Warning[] {
    return this.notices;
  }

  /** Call it whenever the inputs, the viewport or its series may have changed. */
  update(): void {
    const { inputs, view } = this.host;
    if (this.source.follow(inputs)) {
      this.again();
      this.pending = inputs.length > 0;
      this.report([]);
      // Otherwise the old content stays until the new source has been read, which may fail.
      if (inputs.length === 0) this.consumer.withdraw();
    }
    if (!view) return this.stop();
    const shown = view.load?.reading === false ? geometryOf(view) : undefined;
    if (!shown) return;
    const { imported } = this;
    if (imported?.notices === this.notices && !isSameSeries(imported.series.deref(), shown)) this.report([]);
    if (inputs.length === 0) return;
    if (shown.series !== this.series?.deref()) this.series = new WeakRef(shown.series);
    if (!this.attempt.follow(inputs, undefined, this.series, shown.series.seriesUid)) return;
    if (!this.whole || !this.consumer.fits()) this.loading = this.load(inputs, this.attempt.signal);
    else if (this.error) {
      this.error = undefined;
      this.report([]);
    }
  }

  /** The next update reads the source anew, as for a viewport that the host has moved to. */
  again(): void {
    this.stop();
    this.whole = false;
  }

  /** For the viewport's "Try again". */
  retry(): void {
    if (!this.error) return;
    this.again();
    this.report([]);
    this.update();
  }

  /** Rejects if the host's own source cannot be shown. */
  async settled(): Promise<void> {
    let awaited: Promise<void> | undefined;
    for (;;) {
      await this.host.view?.until(({ reading }) => !reading);
      this.update();
      if (awaited === this.loading) break;
      awaited = this.loading;
      await awaited;
    }
    if (this.error && this.host.view) throw this.error;
  }

  /** Adds a file as an edit. A failure changes nothing. */
  async import(input: FileInput, stored?: boolean): Promise<void> {
    let name = '';
    try {
      const files = await this.fetch([input], new AbortController().signal);
      name = files[0].name;
      await this.imagesRead();
      const apply = await this.consumer.read(files, true, stored);
      this.report(apply(), name);
    } catch (thrown) {
      throw this.fail(thrown, name);
    } finally {
      const { view } = this.host;
      const shown = view && geometryOf(view);
      this.imported =
        shown && this.notices.length > 0 ? { notices: this.notices, series: new WeakRef(shown) } : undefined;
    }
  }

  /** Tells the page and the user of things that went only partly well. */
  report(warnings: Problem[], name: string = ''): void {
    this.notices = warnings.map(({ code, message, source }) => ({
      code,
      message,
      source: source || name,
      misleading: true,
    }));
    for (const { code, message, source } of this.notices) this.host.emit('warning', { code, message, source });
    this.host.view?.requestUpdate();
  }

  /** Tells the page and the user of a failure. */
  fail(thrown: unknown, name: string = '', lead: string = this.consumer.failure): DicomError {
    const error = toDicomError(thrown, name, 'damaged', 'The file could not be read');
    const { code, message, source } = error;
    // The message may quote the file.
    log.warn('A file of annotations or masks failed', { code });
    this.notices = [{ code, source, message: `${lead} ${message}`.trim(), misleading: true }];
    this.host.view?.requestUpdate();
    this.host.emit('error', { code, message, source });
    return error;
  }

  private stop(): void {
    this.attempt.restart();
    this.error = undefined;
    this.files = undefined;
    this.loading = undefined;
  }

  private fetch(inputs: readonly FileInput[], signal: AbortSignal): Promise<NamedBytes[]> {
    const options = this.host.sourceOptions;
    return Promise.all(
      inputs.map(async (input) => {
        const isArray = isRawVolume(input);
        return isArray ? { bytes: new Uint8Array(), name: '', volume: input } : readBytes(input, options, signal);
      }),
    );
  }

  /** A file may be about the series of any viewport of the scope. */
  private async imagesRead(): Promise<void> {
    const { view } = this.host;
    const views = view ? [view, ...ensureScope(view).views] : [];
    await Promise.all(views.map((each) => each.until(({ reading }) => !reading)));
  }

  private async load(inputs: readonly FileInput[], signal: AbortSignal): Promise<void> {
    let name = '';
    try {
      const files = await (this.files ?? this.fetch(inputs, signal));
      signal.throwIfAborted();
      this.files = files;
      name = files[0].name;
      await this.imagesRead();
      signal.throwIfAborted();
      const apply = await this.consumer.read(files, false);
      signal.throwIfAborted();
      const warnings = apply();
      this.error = undefined;
      this.whole = !warnings.some(({ code }) => code === 'skipped-annotation');
      if (this.whole) this.files = undefined;
      this.report(warnings, name);
      const { load, sliceCount = 0 } = this.host.view ?? {};
      this.host.emit('load', { series: load?.seriesUid ?? '', sliceCount });
    } catch (thrown) {
      if (signal.aborted) return;
      this.error = this.fail(thrown, name);
    }
    const { view } = this.host;
    this.pending &&= signal.aborted;
    if (view) ensureScope(view).notify();
  }
}

const isSameSeries = (one: SeriesGeometry | undefined, other: SeriesGeometry): boolean =>
  one?.series === other.series && one.slices[0].metadata.seriesUid === other.slices[0].metadata.seriesUid;
