import type { Warning } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import { areAlike, isAsRead, noteAsRead } from '../../core/editing/annotations/as-read.js';
import { ensureScope } from '../../core/editing/scope-membership.js';
import type { Layer, Status } from '../../core/viewport/layer.js';
import { parseSettings } from '../../core/viewport/setting-rules.js';
import { namesIn, pick, type SettingName, type Settings } from '../../core/viewport/settings.js';
import { imagesOfScope } from '../../core/viewport/shown-series.js';
import { fromViewState } from '../../core/viewport/view-state.js';
import { fromStored } from '../../loaders/formats/annotations/json.js';
import { damagedLink, type SharedLayer, type SharedView } from '../../loaders/servers/share/link-format.js';
import { gatewayUsers } from '../orthanc-gateway/gateway-link.js';
import { hasOwnSource, originOf } from '../orthanc-gateway/source-origin.js';
import type { ImageElement } from '../shared/viewport/image-element.js';
import type { NamedViewport } from '../shared/viewport/named-viewports.js';
import { LAYER_SETTINGS } from '../../core/viewport/layer-settings.js';
import { layersOf } from './places.js';

const lacking = (message: string): Warning => ({ code: 'link-incomplete', message, source: '', misleading: true });

/** One view of a link, on one viewport. */
export class Restoration implements Layer {
  readonly status: Status = this;

  private readonly notices: Warning[] = [];
  private readonly state: Settings;
  private readonly annotations;
  /** What the page had set where the link sets something. */
  private readonly before: Settings;
  private readonly added: Element[] = [];
  private source?: unknown[];
  private annotationCode?: Promise<unknown>;

  /** Throws, having changed nothing, if any part is invalid. */
  constructor(
    readonly viewport: NamedViewport,
    private readonly shared: SharedView,
    private readonly study: string | undefined,
  ) {
    this.state = { ...fromViewState(shared.state), ...(shared.series && { series: shared.series }) };
    this.annotations = shared.annotations && fromStored(shared.annotations);
    for (const layer of shared.layers) settingsOf(layer);
    this.before = pick(viewport.view.settings.page, namesIn(this.state));
  }

  apply(): void {
    const { shared, study, annotations } = this;
    const { element, view } = this.viewport;
    if (shared.series) Object.assign(element, { sources: undefined, src: '', study, series: shared.series });
    // Set as the page's settings, not the user's, so that they hold while files are sorted and linked viewports line up.
    view.change('page', this.state);
    element.series = this.state.series;
    this.source = this.sourceNow().slice(0, 2);
    this.applyLayers();
    if (annotations) {
      const scope = ensureScope(view);
      // What the user has drawn or changed here stays.
      const taken = annotations.shapes.filter(
        ({ id }) => !scope.shapeList.get(id) || isAsRead(scope.shapeList.get(id)),
      );
      const kept = annotations.shapes.filter((shape) => !taken.includes(shape));
      if (kept.some((shape) => !areAlike(shape, scope.shapeList.get(shape.id)!)))
        this.notices.push(
          lacking(t('Some annotations of this link have been changed here, so they stay as they are.')),
        );
      noteAsRead(taken);
      scope.merge([], scope.calibrationKeys.fromFile(annotations.calibrations, imagesOfScope([view])));
      scope.loadShapes(taken);
      this.annotationCode = view.layers.load('annotations');
      this.annotationCode.catch(({ message }: Error) => this.notices.push(lacking(message)));
    }
    view.layers.add(this);
  }

  async loaded(): Promise<void> {
    await this.annotationCode;
  }

  problems(): Warning[] {
    const { load } = this.viewport.view;
    const other =
      load && !load.reading && load.seriesUid !== undefined && load.seriesUid !== (this.state.series ?? load.seriesUid);
    return other ? [lacking(t('This link was made for another series than the one shown here.'))] : this.notices;
  }

  /** The sender's window and slice must not stay for whatever the user opens next. */
  follow(): void {
    const { element, view } = this.viewport;
    const now = this.sourceNow();
    if (!this.source) return;
    // The first source that the page sets after the link has opened does not count as a change of source.
    if (this.source.length < now.length && view.plane) this.source.push(...now.slice(this.source.length));
    if (this.source.every((part, at) => part === now[at])) return;
    if (element.study !== this.source[0]) for (const layer of this.added.splice(0)) layer.remove();
    this.giveBack();
  }

  /** Undoes this link before another opens. What the user has edited stays. */
  withdraw(): void {
    const { view } = this.viewport;
    const scope = ensureScope(view);
    if (this.source) this.giveBack();
    for (const layer of this.added) layer.remove();
    const ids = this.annotations?.shapes.map(({ id }) => id) ?? [];
    scope.loadShapes(
      [],
      ids.filter((id) => isAsRead(scope.shapeList.get(id))),
    );
  }

  /** Returns each setting to the page's own, unless the page has set it since. */
  private giveBack(): void {
    const { element, view } = this.viewport;
    const { page, current } = view.settings;
    const isLinks = (name: SettingName): boolean =>
      page[name] === this.state[name] &&
      !(name === 'series' && (originOf(element) === 'uids' || current.series !== page.series));
    this.source = undefined;
    view.layers.delete(this);
    view.change('page', pick(this.before, namesIn(this.state).filter(isLinks)));
  }

  private sourceNow(): unknown[] {
    const { element, view } = this.viewport;
    return [element.study, view.settings.current.series, element.src, element.sources?.[0]];
  }

  private applyLayers(): void {
    const { element } = this.viewport;
    const spare = new Set(layersOf(this.viewport));
    for (const shared of this.shared.layers) {
      const { tag, series } = shared;
      const fitting = [...spare].filter(
        (layer) =>
          layer.localName === tag && (series ? !hasOwnSource(layer) || layer.src?.includes(series) : !layer.study),
      );
      let layer = fitting.find((each) => series && each.series === series) ?? fitting.at(0);
      if (!layer && series && customElements.get(tag)) {
        layer = element.appendChild(element.ownerDocument.createElement(tag));
        this.added.push(layer);
      }
      if (!layer) {
        if (!shared.hidden) this.notices.push(lacking(t('The sender saw a layer that this page does not have.')));
        continue;
      }
      spare.delete(layer);
      Object.assign(layer, { hidden: Boolean(shared.hidden) }, series && { study: this.study, series });
      if (shared.settings) void this.applyToLayer(layer as ImageElement, settingsOf(shared));
    }
    for (const layer of spare) layer.hidden = true;
  }

  private async applyToLayer(layer: ImageElement, settings: Settings): Promise<void> {
    await customElements.whenDefined(layer.localName);
    await layer.updateComplete;
    gatewayUsers().get(layer)?.change('page', settings);
  }
}

const settingsOf = ({ settings = {} }: SharedLayer): Settings =>
  parseSettings(pick(settings, LAYER_SETTINGS), () => {
    throw damagedLink();
  });
