import { sameItems } from '../../../core/base/lists.js';
import { getLogger } from '../../../core/base/logging/logger.js';
import { toDicomError, type DicomError, type Problem, type Warning } from '../../../core/base/problem.js';
import { toCredentials } from '../../../core/base/text/typed-values.js';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import { getEngine } from '../../../core/engine/engine.js';
import type { SeriesGeometry } from '../../../core/series/series-geometry.js';
import { geometryOf } from '../../../core/viewport/shown-series.js';
import type { NamedBytes } from '../../bytes/bytes.js';
import { readBytes, type FileInput } from '../../sources/read-bytes.js';
import { gatewayOf } from '../../../components/orthanc-gateway/gateway-link.js';
import { emit } from '../../../components/shared/events.js';
import type { ViewportLink } from '../../../components/shared/viewport/viewport-link.js';

const log = getLogger('components.edits');

/** What the files of an element are for. */
export interface FileConsumer {
  /** What is said ahead of an error's message. */
  failure: string;
  /**
   * Reads files, changing nothing. Its result puts them in the scope, and gives what the reader should know. Files that
   * are `stored` with the study leave nothing to be saved.
   */
  read(files: NamedBytes[], undoable: boolean, stored?: boolean): Promise<() => Problem[]>;
  /** Whether what the source last gave is for the series that the viewport now shows. */
  fits(): boolean;
  /** Takes out what the element's last source put in, unless it has been edited. */
  withdraw(): void;
}

type Host = HTMLElement & { link: ViewportLink; study?: string; series?: string };

/** Loads the files that an element lays over its viewport's images, once those are there to check them against. */
export class AttachedFiles {
  /** It has a source, which has been neither read nor refused. */
  pending = false;

  private error?: DicomError;
  private notices: Warning[] = [];
  private inputs: readonly FileInput[] = [];
  private files?: Promise<NamedBytes[]>;
  private abort?: AbortController;
  private loading?: Promise<void>;
  /** The series that the files were last read against. */
  private triedOn?: WeakRef<SeriesGeometry['series']>;
  private triedFor?: string;
  /** Nothing in the files had to be left out. */
  private whole = false;
  /** The notices of an import, and the series that it was for. */
  private imported?: { notices: Warning[]; series: WeakRef<SeriesGeometry> };

  constructor(
    private readonly host: Host,
    private readonly consumer: FileConsumer,
  ) {}

  /** What the viewport should show. */
  get problems(): Warning[] {
    return this.notices;
  }

  private get onServer(): string[] {
    const study = this.host.study?.trim();
    const series = this.host.series?.trim();
    return study && series ? [`gateway:${study}/${series}`] : [];
  }

  /** Call it whenever the inputs, the viewport or its series may have changed. */
  update(given: readonly FileInput[]): void {
    const inputs = given.length > 0 ? given : this.onServer;
    const view = this.host.link.viewport?.view;
    if (!sameItems(inputs.map(comparable), this.inputs.map(comparable))) {
      this.stop();
      this.inputs = [...inputs];
      this.files = undefined;
      this.whole = false;
      this.pending = inputs.length > 0;
      this.report([]);
      // Otherwise it stays until the new source has been read, which may fail.
      if (inputs.length === 0) this.consumer.withdraw();
    }
    if (!view) return this.stop();
    const series = view.load?.reading === false ? geometryOf(view)?.series : undefined;
    const place = series?.seriesUid;
    const { imported } = this;
    if (series && imported?.notices === this.notices && !isSameSeries(imported.series.deref(), geometryOf(view)!))
      this.report([]);
    if (inputs.length === 0 || !series || (series === this.triedOn?.deref() && place === this.triedFor)) return;
    this.abort?.abort();
    this.triedOn = new WeakRef(series);
    this.triedFor = place;
    if (!this.whole || !this.consumer.fits()) this.loading = this.load((this.abort = new AbortController()).signal);
    else if (this.error) {
      this.error = undefined;
      this.report([]);
    }
  }

  /** For a viewport that the element has moved to. */
  again(): void {
    this.stop();
    this.whole = false;
  }

  /** Rejects if the element's own source cannot be shown. */
  async settled(inputs: () => readonly FileInput[]): Promise<void> {
    for (let awaited: unknown; ;) {
      await this.host.link.viewport?.view.until(({ reading }) => !reading);
      this.update(inputs());
      if (awaited === this.loading) break;
      await (awaited = this.loading);
    }
    if (this.error && this.host.link.viewport) throw this.error;
  }

  /** Adds files as an edit. A failure changes nothing. */
  async import(inputs: readonly FileInput[], stored?: boolean): Promise<void> {
    let name = '';
    try {
      const files = await this.fetch(inputs, new AbortController().signal);
      name = files[0]?.name ?? '';
      await this.imagesRead();
      const warnings = (await this.consumer.read(files, true, stored))();
      this.report(warnings, name);
    } catch (thrown) {
      throw this.fail(thrown, name);
    } finally {
      const { view } = this.host.link.viewport ?? {};
      const shown = view && geometryOf(view);
      this.imported =
        shown && this.notices.length > 0 ? { notices: this.notices, series: new WeakRef(shown) } : undefined;
    }
  }

  /** Tells the page and the reader of things that went only partly well. */
  report(warnings: Problem[], name: string = ''): void {
    this.notices = warnings.map(({ code, message, source }) => ({
      code,
      message,
      source: source || name,
      misleading: true,
    }));
    for (const { code, message, source } of this.notices) emit(this.host, 'warning', { code, message, source });
    this.host.link.viewport?.view.requestUpdate();
  }

  /** Tells the page and the reader of a failure. */
  fail(thrown: unknown, name: string = '', lead: string = this.consumer.failure): DicomError {
    const error = toDicomError(thrown, name, 'damaged', 'The file could not be read');
    const { code, message, source } = error;
    // The message may quote the file.
    log.warn('A file of annotations or masks failed', { code });
    this.notices = [{ code, source, message: `${lead} ${message}`.trim(), misleading: true }];
    this.host.link.viewport?.view.requestUpdate();
    emit(this.host, 'error', { code, message, source });
    return error;
  }

  private stop(): void {
    this.abort?.abort();
    this.abort = this.triedOn = this.error = this.files = this.loading = undefined;
  }

  private fetch(inputs: readonly FileInput[], signal: AbortSignal): Promise<NamedBytes[]> {
    const { element, view } = this.host.link.viewport ?? {};
    const options = {
      engine: view?.scene?.engine ?? getEngine(),
      credentials: toCredentials(element?.getAttribute('crossorigin')),
      base: this.host.baseURI,
      gateway: (gatewayOf(this.host) ?? (element && gatewayOf(element)))?.access,
    };
    return Promise.all(inputs.map((input) => readBytes(input, options, signal)));
  }

  /** A file may be about the series of any viewport of the scope. */
  private async imagesRead(): Promise<void> {
    const view = this.host.link.viewport?.view;
    const views = view ? [view, ...ensureScope(view).views] : [];
    await Promise.all(views.map((each) => each.until(({ reading }) => !reading)));
  }

  private async load(signal: AbortSignal): Promise<void> {
    let name = '';
    try {
      // The bytes are kept while another series might still make sense of them.
      const files = await (this.files ?? this.fetch(this.inputs, signal));
      signal.throwIfAborted();
      this.files = Promise.resolve(files);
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
      const { load, sliceCount } = this.host.link.viewport!.view;
      emit(this.host, 'load', { series: load?.seriesUid ?? '', sliceCount });
    } catch (thrown) {
      if (signal.aborted) return;
      this.error = this.fail(thrown, name);
      this.awaitRetry(signal);
    }
    const view = this.host.link.viewport?.view;
    this.pending &&= signal.aborted;
    if (view) ensureScope(view).notify();
  }

  /** The viewport's "Try again" is for its layers' files too. */
  private awaitRetry(signal: AbortSignal): void {
    const layers = this.host.link.viewport?.view.layers;
    const retry = (): void => {
      this.again();
      this.report([]);
      this.update(this.inputs);
    };
    const layer = { status: { retry } };
    layers?.add(layer);
    signal.addEventListener('abort', () => layers?.delete(layer));
  }
}

const isSameSeries = (one: SeriesGeometry | undefined, other: SeriesGeometry): boolean =>
  one?.series === other.series && one.slices[0].metadata.seriesUid === other.slices[0].metadata.seriesUid;

const comparable = (input: FileInput): unknown => (input instanceof URL ? input.href : input);
