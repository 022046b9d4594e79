import { ReactiveElement, type PropertyValues } from '@lit/reactive-element';
import { property } from 'lit/decorators.js';
import type { SourceInput } from '../../../core/data/volume-loader.js';
import type { Engine } from '../../../core/engine/engine.js';
import type { Vec3 } from '../../../core/geometry/vector.js';
import type { Colormap } from '../../../core/image/colormaps.js';
import type { ImageInfo } from '../../../core/image/image-info.js';
import type { Preset } from '../../../core/image/presets.js';
import type { SeriesSummary } from '../../../core/series/arrange.js';
import type { Probe } from '../../../core/series/probe.js';
import type { PublicViewEvents } from '../../../core/viewport/load-events.js';
import {
  applySettings,
  readProperty,
  type PropertyName,
  type ViewProperties,
} from '../../../core/viewport/properties.js';
import type { SettingName } from '../../../core/viewport/settings.js';
import type { SourceHost, ViewSource } from '../../../core/viewport/view-source.js';
import type { View } from '../../../core/viewport/view.js';
import { findGateway } from '../../orthanc-gateway/gateway-link.js';
import { setFlagConverters } from '../define.js';
import { emit } from '../events.js';
import { checkKeyword } from '../warnings.js';

/** A setting that markup gives together with a more specific one is applied first, and so loses. */
const GENERAL_FIRST: SettingName[] = ['preset', 'zoom'];

/** What viewports and image layers share: a source, and a window on its values. Each getter gives the live value. */
export abstract class ImageElement extends ReactiveElement {
  /** @internal */
  protected static override finalize(): void {
    super.finalize();
    setFlagConverters(this.elementProperties.values());
  }

  /** With `use-credentials`, requests to another origin carry its cookies. */
  @property({ attribute: 'crossorigin', reflect: true }) crossOrigin: string | null = null;

  /** The id of an `<orthanc-gateway>` elsewhere in the same root, in place of the one that it is in. */
  @property({ reflect: true, useDefault: true }) gateway = '';

  /** An engine of your own, in place of the page's. */
  @property({ attribute: false }) engine: Engine | undefined;

  /** @internal */
  protected abstract readonly view: View;
  /** @internal */
  protected abstract readonly source: ViewSource;

  /** Attributes that have been reported, and those that were applied ahead of their report. */
  private readonly reported = new Set<string>();
  private readonly early = new Set<string>();
  private fromAttribute = false;

  /** One URL: a file, a numbered range such as `ct/{001..140}.dcm`, a ZIP, a DICOMDIR, a JSON list, a DICOMweb address, or a registered scheme. */
  @property()
  get src(): string {
    return this.source.src;
  }

  set src(value: string | URL | null | undefined) {
    this.source.setSrc(value);
  }

  /** URLs, `Blob`s or `ArrayBuffer`s in any order. Unless it is empty, it takes the place of `src`. */
  @property({ attribute: false })
  get sources(): readonly SourceInput[] | undefined {
    return this.source.sources;
  }

  set sources(value: Iterable<SourceInput> | null | undefined) {
    this.source.setSources(value);
  }

  /** The UID of a study to fetch through the gateway, unless there is a `src` or `sources`. */
  @property()
  get study(): string {
    return this.source.study;
  }

  set study(value: string | null | undefined) {
    this.source.study = String(value ?? '').trim();
    this.source.changed();
  }

  /** The UID of the series shown. Set it to choose among several in the source; the default is the largest. */
  @property()
  get series(): string {
    return this.read('series');
  }

  set series(value: string | null | undefined) {
    this.set('series', value);
    this.source.changed();
  }

  /** A named window, such as `lung`, `bone`, `soft-tissue`, `suv-5`, `full-range` or `file-2`. */
  @property()
  get preset(): string {
    return this.read('preset');
  }

  set preset(value: string | null | undefined) {
    this.set('preset', value);
  }

  /** The middle of the window, in the unit that probes report. The default is the file's, else one from the data. */
  @property({ attribute: 'window-center' })
  get windowCenter(): number | null {
    return this.read('windowCenter');
  }

  set windowCenter(value: number | null | undefined) {
    this.set('windowCenter', value);
  }

  /** The width of the window, in the unit that probes report. */
  @property({ attribute: 'window-width' })
  get windowWidth(): number | null {
    return this.read('windowWidth');
  }

  set windowWidth(value: number | null | undefined) {
    this.set('windowWidth', value);
  }

  /** Shows the negative of what the file asks for. */
  @property()
  get invert(): boolean {
    return this.read('invert');
  }

  set invert(value: boolean | null | undefined) {
    this.set('invert', value);
  }

  /** `gray`, `hot`, `bone`, `jet`, `rainbow`, `viridis`, `inferno`, `magma`, or CSS colours such as `#0000 #f00 #ff0`. */
  @property()
  get colormap(): Colormap {
    return this.view.settings.current.colormap ?? this.defaultColormap;
  }

  set colormap(value: Colormap | null | undefined) {
    this.set('colormap', value);
  }

  /** Every series in the source. */
  get seriesList(): SeriesSummary[] {
    return this.read('seriesList');
  }

  /** The presets that suit the image shown. */
  get presets(): Preset[] {
    return this.read('presets');
  }

  /** What the file says of the image shown, or null if there is none. */
  get metadata(): ImageInfo | null {
    return this.read('metadata');
  }

  /** The value of the acquired voxel nearest to a point in LPS millimetres, or null outside the data. */
  async probeWorld(point: Vec3): Promise<Probe | null> {
    await this.started();
    return this.view.probeWorld(point);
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
   * Resolves once the properties as they are now have been acted on, lazy or not. See `ViewSource.start`.
   * @internal
   */
  started(needsImages?: boolean): Promise<void> {
    return this.source.start(() => (this.isConnected ? this.updateComplete : undefined), needsImages);
  }

  /** @internal */
  protected override update(changed: PropertyValues): void {
    super.update(changed);
    this.source.update();
    this.view.requestUpdate();
  }

  /**
   * The view renders by itself. This makes `updateComplete` wait for that too.
   * @internal
   */
  protected override async getUpdateComplete(): Promise<boolean> {
    const isLast = await super.getUpdateComplete();
    this.view.flushUpdate();
    return isLast;
  }

  /** @internal */
  protected read<Name extends PropertyName>(name: Name): ViewProperties[Name] {
    return readProperty(this.view, name);
  }

  /** @internal */
  protected set(name: SettingName, value: unknown): void {
    applySettings(this.view, { [name]: value }, this.fromAttribute);
  }

  /**
   * Sends some of the view's events on as the element's.
   * @internal
   */
  protected forward(types: (keyof PublicViewEvents)[]): void {
    for (const type of types) this.view.events.on(type, (detail) => emit(this, type, detail));
  }

  /**
   * What a view's source needs of an element.
   * @internal
   */
  protected get sourceHost(): SourceHost {
    return { element: this, crossOrigin: () => this.crossOrigin, gateway: () => findGateway(this, this.view)?.access };
  }
}
