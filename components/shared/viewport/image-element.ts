import { LitElement } from 'lit';
import { property } from 'lit/decorators.js';
import { language } from '../../../core/base/text/translate.js';
import type { SourceInput } from '../../../core/data/volume-loader.js';
import type { Engine } from '../../../core/engine/engine.js';
import type { Vec3 } from '../../../core/geometry/vector.js';
import type { Colormap } from '../../../core/image/colormaps.js';
import { describeImage, type ImageInfo } from '../../../core/image/image-info.js';
import type { Preset } from '../../../core/image/presets.js';
import type { SeriesSummary } from '../../../core/series/arrange.js';
import type { Probe } from '../../../core/series/probe.js';
import { parseSettings } from '../../../core/viewport/setting-rules.js';
import type { SettingName } from '../../../core/viewport/settings.js';
import type { SourceController } from '../../../core/viewport/view-source.js';
import type { View } from '../../../core/viewport/view.js';
import { linkOpened } from '../../share-link/arrival.js';
import { checkKeyword, warnInvalid } from '../warnings.js';

/** A setting that markup gives together with a more specific one is applied first, and so loses. */
const GENERAL_FIRST: SettingName[] = ['preset', 'zoom'];

const attributeOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** What viewports and image layers share: a source, and a window on its values. Each getter gives the live value. */
export abstract class ImageElement extends LitElement {
  /** With `use-credentials`, requests to another origin carry its cookies. */
  @property({ attribute: 'crossorigin', reflect: true }) crossOrigin: string | null = null;

  /** The id of an `<orthanc-gateway>` elsewhere in the same root, in place of the one that it is in. */
  @property({ reflect: true, useDefault: true }) gateway = '';

  /** An engine of your own, in place of the page's. */
  @property({ attribute: false }) engine: Engine | undefined;

  /** @internal */
  protected abstract readonly view: View;
  /** @internal */
  protected abstract readonly loader: SourceController;

  private url = '';
  private studyUid = '';
  private inputs?: readonly SourceInput[];
  /** Attributes that have been reported, and those that were applied ahead of their report. */
  private readonly reported = new Set<string>();
  private readonly early = new Set<string>();
  private fromAttribute = false;

  /** One URL: a file, a numbered range such as `ct/{001..140}.dcm`, a ZIP, a DICOMDIR, a JSON list, a DICOMweb address, or a registered scheme. */
  @property()
  get src(): string {
    return this.url;
  }

  set src(value: string | URL | null | undefined) {
    this.url = String(value ?? '');
    this.loader.changed();
  }

  /** URLs, `Blob`s or `ArrayBuffer`s in any order. Unless it is empty, it takes the place of `src`. */
  @property({ attribute: false })
  get sources(): readonly SourceInput[] | undefined {
    return this.inputs;
  }

  set sources(value: Iterable<SourceInput> | null | undefined) {
    // A lone URL or Blob is taken as a list of one, and a FileList as the list that it is.
    const isList = typeof value === 'object' && value && Symbol.iterator in value && !ArrayBuffer.isView(value);
    this.inputs = Array.isArray(value) ? value : isList ? [...value] : value ? [value as SourceInput] : undefined;
    this.loader.changed();
  }

  /** The UID of a study to fetch through the gateway, unless there is a `src` or `sources`. */
  @property()
  get study(): string {
    return this.studyUid;
  }

  set study(value: string | null | undefined) {
    this.studyUid = String(value ?? '').trim();
    this.loader.changed();
  }

  /** The UID of the series shown. Set it to choose among several in the source; the default is the largest. */
  @property()
  get series(): string {
    return this.view.load?.seriesUid ?? this.view.settings.current.series ?? '';
  }

  set series(value: string | null | undefined) {
    this.set('series', value);
    this.loader.changed();
  }

  /** A named window, such as `lung`, `bone`, `soft-tissue`, `suv-5`, `full-range` or `file-2`. */
  @property()
  get preset(): string {
    return this.view.preset;
  }

  set preset(value: string | null | undefined) {
    this.set('preset', value);
  }

  /** The middle of the window, in the unit that probes report. The default is the file's, else one from the data. */
  @property({ attribute: 'window-center' })
  get windowCenter(): number | null {
    return this.view.summary.windowCenter;
  }

  set windowCenter(value: number | null | undefined) {
    this.set('windowCenter', value);
  }

  /** The width of the window, in the unit that probes report. */
  @property({ attribute: 'window-width' })
  get windowWidth(): number | null {
    return this.view.summary.windowWidth;
  }

  set windowWidth(value: number | null | undefined) {
    this.set('windowWidth', value);
  }

  /** Shows the negative of what the file asks for. */
  @property()
  get invert(): boolean {
    return this.view.settings.current.invert ?? false;
  }

  set invert(value: boolean | null | undefined) {
    this.set('invert', value);
  }

  /** `gray`, `hot`, `bone`, `jet`, `rainbow`, `viridis`, `inferno` or `magma`. */
  @property()
  get colormap(): Colormap {
    return this.view.settings.current.colormap ?? this.defaultColormap;
  }

  set colormap(value: Colormap | null | undefined) {
    this.set('colormap', value);
  }

  /** Every series in the source. */
  get seriesList(): SeriesSummary[] {
    return structuredClone(this.view.load?.seriesList ?? []);
  }

  /** The presets that suit the image shown. */
  get presets(): Preset[] {
    return this.view.scene?.presets ?? [];
  }

  /** What the file says of the image shown, or null if there is none. */
  get metadata(): ImageInfo | null {
    return this.view.image ? describeImage(this.view.image) : null;
  }

  /** The value of the acquired voxel nearest to a point in LPS millimetres, or null outside the data. */
  async probeWorld(point: Vec3): Promise<Probe | null> {
    await this.started();
    return this.view.probeWorld([point[0], point[1], point[2]]);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    language.users.add(this);
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    language.users.delete(this);
    // A move is a removal and an insertion in one go, and should not reload anything.
    queueMicrotask(() => this.loader.update());
  }

  override attributeChangedCallback(attribute: string, old: string | null, value: string | null): void {
    if (value !== old) checkKeyword(this, attribute, value);
    this.reported.add(attribute);
    this.fromAttribute = true;
    try {
      // The parser, or an upgrade, reports attributes one by one when all are already there.
      for (const general of GENERAL_FIRST) {
        const waiting = this.getAttribute(general);
        if (waiting === null || this.reported.has(general) || this.early.has(general)) continue;
        this.early.add(general);
        this.set(general, waiting);
      }
      if (!this.early.delete(attribute)) super.attributeChangedCallback(attribute, old, value);
    } finally {
      this.fromAttribute = false;
    }
  }

  /** @internal */
  protected get defaultColormap(): Colormap {
    return 'gray';
  }

  /**
   * Resolves once the properties as they are now have been acted on, lazy or not.
   * @internal
   */
  async started(): Promise<void> {
    await linkOpened;
    if (this.isConnected) await this.updateComplete;
    this.loader.demand();
  }

  /** @internal */
  protected set(name: SettingName, value: unknown): void {
    this.applySettings({ [name]: value }, this.fromAttribute);
  }

  /** @internal */
  protected applySettings(inputs: Partial<Record<SettingName, unknown>>, keep: boolean): void {
    const changes = parseSettings(inputs, (name, expected) =>
      warnInvalid(this, attributeOf(name), inputs[name], expected),
    );
    this.view.change('page', changes, keep);
  }
}
