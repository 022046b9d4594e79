// `<series-list>`: lists the series of some files or of a study, with thumbnails, and opens the chosen one in a viewport.

import { html, nothing } from 'lit';
import { FileText, Image, Microscope, Shapes } from 'lucide';
import { sameItems } from '../../core/base/lists.js';
import { DicomError, type Problem } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import { toCredentials, toWord } from '../../core/base/text/typed-values.js';
import { RequestQueue } from '../../core/data/request-queue.js';
import { inputsOf, sameInputs, SourceController } from '../../core/data/source-controller.js';
import type { SourceInput } from '../../core/data/volume-loader.js';
import { getEngine } from '../../core/engine/engine.js';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';
import type { SourceOptions } from '../../loaders/sources/sources.js';
import { gatewayOf } from '../orthanc-gateway/gateway-link.js';
import { userOf } from '../orthanc-gateway/link-access.js';
import type { OrthancGateway } from '../orthanc-gateway/orthanc-gateway.js';
import { canReach, showStudy } from '../orthanc-gateway/show-study.js';
import { icon } from '../shared/controls/icon.js';
import { panelStyles } from '../shared/controls/panel.styles.js';
import { PanelProblems } from '../shared/edits/panel-parts.js';
import { emit } from '../shared/events.js';
import { ServerPanelBody } from '../shared/lazy/server-panel-body.js';
import { serverPanelStyles } from '../shared/lazy/server-panel.styles.js';
import { ElementTask } from '../shared/lazy/element-task.js';
import { namedViewports, type NamedViewport } from '../shared/viewport/named-viewports.js';
import { canShowOnImages, showOnImages } from './derived-series.js';
import { startDrag } from './drag.js';
import { listStyles } from './list.styles.js';
import { listFiles, listStudy, type ListedSeries, type SeriesItem } from './listing.js';
import { asTiles, openElsewhere } from './other-viewers.js';
import type { SeriesList } from './series-list.js';

/** Few, so that the images in the viewport come first. */
const THUMBNAILS_AT_ONCE = 2;

/** What is listed: the page's `items`, else files, else a study. `from` is the viewport whose source it is. */
interface ListSource {
  inputs: SourceInput[];
  study: string;
  gateway?: OrthancGateway;
  from?: NamedViewport;
  items?: readonly SeriesItem[];
}

const keyOf = ({ inputs, study, gateway, items }: ListSource): unknown[] => [
  gateway?.access.key,
  study,
  items,
  ...inputs,
];

const idOf = (series: ListedSeries): string => (series as Partial<SeriesItem>).id ?? series.uid;

export class ListBody extends ServerPanelBody<SeriesList> {
  readonly styles = [tokenStyles, panelStyles, serverPanelStyles, listStyles];

  private readonly series = new ElementTask<ListedSeries[]>(this.host);
  private readonly problems = new PanelProblems(this.host);
  /** The warning that the server listed only some of the series. It stays when the user opens one. */
  private readonly shortfall = new PanelProblems(this.host);
  private readonly queue = new RequestQueue(THUMBNAILS_AT_ONCE);
  private readonly thumbnails = new Map<string, { canvas?: HTMLCanvasElement; done: Promise<unknown> }>();
  private source: ListSource = { inputs: [], study: '' };
  private readonly controller = new SourceController();
  private user: unknown[] = [];
  /** Ends the hold on the files of the last listing. */
  private listing = new AbortController();
  private listening?: AbortController;
  private focused?: NamedViewport;
  private chosen?: string;
  private marked?: string;
  private storeTimer?: ReturnType<typeof setTimeout>;

  /** The viewport that a click opens a series in. */
  private get target(): NamedViewport | undefined {
    const named = this.host.items ? [] : namedViewports(this.host);
    this.focused = named.find(({ element }) => element.matches(':focus-within')) ?? this.focused;
    return named.find((viewport) => viewport === this.focused) ?? named[0];
  }

  private get current(): string | undefined {
    const { target } = this;
    return target ? target.element.series : (this.host.current ?? this.chosen);
  }

  private get options(): SourceOptions {
    const { element } = this.target ?? {};
    return {
      engine: element?.engine ?? getEngine(),
      credentials: toCredentials(element?.crossOrigin),
      base: this.host.baseURI,
      gateway: this.source.gateway?.access,
    };
  }

  render(): unknown {
    this.marked = this.current;
    return html`<header role="none"><h2>${t('Series')}</h2></header>
      ${this.shortfall.render()} ${this.problems.render()} ${this.renderList()}`;
  }

  protected follow(): void {
    const source = this.findSource();
    const user = userOf(source.gateway);
    const moved = this.controller.follow(keyOf(source));
    const { gateway } = this.source;
    this.source = source;
    if (source.gateway !== gateway) this.listen();
    if (!moved && sameItems(user, this.user)) return;
    this.user = user;
    if (moved) {
      // A list that the page has only added to keeps its rows, and so its focus.
      const successorOf = (old: ListedSeries): SeriesItem | undefined =>
        source.items?.find((item) => item.id === idOf(old) && item.uid === old.uid);
      const before = this.series.value;
      if (!before?.every(successorOf)) this.series.clear();
      if (!before?.every((old) => successorOf(old)?.instanceCount === old.instanceCount)) this.thumbnails.clear();
      this.problems.warn([]);
      this.shortfall.warn([]);
      this.chosen = undefined;
    }
    if (moved || source.study || this.series.error) this.list();
  }

  protected async loaded(): Promise<void> {
    await this.target?.element.started(false);
    this.follow();
    await this.series.settled();
    await Promise.all([...this.thumbnails.values()].map(({ done }) => done));
  }

  protected override isOutdated(): boolean {
    return this.current !== this.marked || !sameInputs(keyOf(this.findSource()), keyOf(this.source));
  }

  private findSource(): ListSource {
    const { host, gateway, target } = this;
    const of = (element: SeriesList | NamedViewport['element']): ListSource => {
      const inputs = inputsOf(element);
      return { inputs, study: inputs.length > 0 ? '' : (element.study?.trim() ?? ''), gateway };
    };
    if (!host.isConnected) return { inputs: [], study: '' };
    if (host.items) return { inputs: [], study: '', items: host.items };
    const own = of(host);
    // The source of a lazy viewport, or of one that waits for the user, is not fetched before the viewport wants it.
    if (
      own.study ||
      own.inputs.length > 0 ||
      !target ||
      ((toWord(target.element.loading) === 'lazy' || toWord(target.element.preload) === 'none') && !target.view.scene)
    )
      return own;
    return { ...of(target.element), gateway: gatewayOf(target.element), from: target };
  }

  /** What is stored into the study joins the list. */
  private listen(): void {
    this.listening?.abort();
    this.listening = new AbortController();
    const { signal } = this.listening;
    const onStore = ({ detail }: GlobalEventHandlersEventMap['dicom-store']): void => {
      if (detail.study !== this.source.study) return;
      clearTimeout(this.storeTimer);
      this.storeTimer = setTimeout(() => this.list(), 300);
    };
    this.source.gateway?.addEventListener('dicom-store', onStore, { signal });
  }

  private list(): void {
    const { inputs, study, from, items } = this.source;
    this.listing.abort();
    this.listing = new AbortController();
    const { signal } = this.listing;
    for (const [uid, { canvas }] of this.thumbnails) if (!canvas) this.thumbnails.delete(uid);
    if (!study && inputs.length === 0 && !items) return this.series.clear();
    const { options } = this;
    const volumetric = from?.view.volumetric ?? false;
    const headersOnly = !from || (!volumetric && toWord(from.element.preload) === 'nearby');
    this.series.run(async () => {
      let partial: Problem | undefined;
      const all = items
        ? [...items]
        : await (study
            ? listStudy(study, options, signal, (problem) => (partial = problem))
            : listFiles(inputs, options, { volumetric, headersOnly }, signal));
      signal.throwIfAborted();
      this.shortfall.warn(partial ? [partial] : []);
      for (const series of all) this.makeThumbnail(series, signal);
      return all;
    });
  }

  private makeThumbnail(series: ListedSeries, signal: AbortSignal): void {
    const { thumbnail } = series;
    if (!thumbnail || this.thumbnails.has(idOf(series))) return;
    const show = (canvas: HTMLCanvasElement): void => {
      Object.assign(entry, { canvas });
      this.host.requestUpdate();
    };
    // Without a picture the row still works, and the viewport says what is wrong.
    const entry = {
      done: this.queue
        .add(
          () => thumbnail(signal),
          () => 1,
          signal,
        )
        .then(show, () => undefined),
    };
    this.thumbnails.set(idOf(series), entry);
  }

  private accepts({ element }: NamedViewport): boolean {
    const { study, gateway } = this.source;
    return !study || (gateway !== undefined && canReach(element, gateway));
  }

  private open(series: ListedSeries, viewport: NamedViewport | undefined): void {
    const { study, uid, modality } = series;
    this.chosen = idOf(series);
    void this.problems.attempt('', async () => {
      const { gateway } = this.source;
      const elsewhere = this.source.study && gateway && openElsewhere(this.host, series, gateway);
      // A structured report's measurements also go on their images.
      if (!viewport || (elsewhere && !canShowOnImages(series))) return;
      await this.show(series, viewport);
      if (modality === 'SM') this.problems.warn([asTiles()]);
    });
    emit(this.host, 'select', { ...(this.host.items && { id: idOf(series) }), study, series: uid, modality });
  }

  private async show(series: ListedSeries, viewport: NamedViewport): Promise<void> {
    const { study, inputs, gateway } = this.source;
    const { element, view } = viewport;
    if (!this.accepts(viewport))
      throw new DicomError('no-gateway', t('The viewport uses another server, so it cannot show this series.'));
    if (!series.thumbnail) {
      if (canShowOnImages(series)) return this.problems.warn(await showOnImages(viewport, series, this.options));
      throw new DicomError('no-image', t('This series has no images, so a viewport cannot show it.'));
    }
    const sameSource =
      sameItems(inputs, inputsOf(element)) && (!study || (study === element.study && gatewayOf(element) === gateway));
    if (sameSource && series.uid === element.series) return;
    if (study && gateway) return showStudy(element, gateway, study, series.uid);
    if (!sameSource) element.sources = inputs;
    view.run('set', { series: series.uid });
  }

  private renderList(): unknown {
    const { value: all, error, busy } = this.series;
    if (error) return this.renderProblem(error, () => this.list());
    if (all?.length)
      return html`<ul aria-label=${t('Series')}>
        ${all.map((series, at) => [this.renderHeading(all, at), this.renderSeries(series)])}
      </ul>`;
    const status = busy
      ? t('Loading…')
      : all
        ? t('The server has no series of this study for you.')
        : t('No study is open.');
    return html`<p class="empty" role="status">${status}</p>`;
  }

  /** A study's heading shows only if the list has several, as for a folder with more than one patient. */
  private renderHeading(all: Partial<SeriesItem>[], at: number): unknown {
    const { heading } = all[at];
    const isDue = heading !== all[at - 1]?.heading && all.some((each) => each.heading && each.heading !== heading);
    return isDue && heading ? html`<li class="heading" dir="auto">${heading}</li>` : nothing;
  }

  private renderSeries(series: ListedSeries): unknown {
    const { number, modality, description, instanceCount } = series;
    const uid = idOf(series);
    const current = uid === this.marked ? 'true' : nothing;
    const glyph = series.thumbnail
      ? Image
      : /^(SEG|RTSTRUCT)$/.test(modality)
        ? Shapes
        : modality === 'SM'
          ? Microscope
          : FileText;
    const drag = (event: DragEvent): void =>
      startDrag(
        event,
        uid,
        (viewport) => !this.host.items && this.accepts(viewport),
        (viewport) => this.open(series, viewport),
      );
    return html`<li aria-current=${current} draggable="true" @dragstart=${drag}>
      <button class="item" aria-current=${current} @click=${() => this.open(series, this.target)}>
        <span class="thumbnail" aria-hidden="true">${this.thumbnails.get(uid)?.canvas ?? icon(glyph)}</span>
        <span class="lines">
          <strong dir="auto">${description || t('No description')}</strong>
          <span class="facts">
            <span>${modality}</span>
            <span>${number === null ? '' : t('Series {number}', { number })}</span>
            <span
              >${series.thumbnail && instanceCount !== null ? t('Images: {count}', { count: instanceCount }) : ''}</span
            >
          </span>
        </span>
      </button>
    </li>`;
  }
}
