// `<image-layer>`: loads a second series into a view of its own, and has core/viewport/fusion.ts blend it over a viewport.

import { property } from 'lit/decorators.js';
import type { DicomError } from '../../core/base/problem.js';
import { language } from '../../core/base/text/translate.js';
import type { Colormap } from '../../core/image/colormaps.js';
import { DomRenderer } from '../../core/viewport/dom/elements.js';
import { adoptStyles } from '../../core/viewport/dom/styles.js';
import type { FusionLayer, FusionOptions } from '../../core/viewport/fusion.js';
import type { Layer } from '../../core/viewport/layer.js';
import { ViewSource } from '../../core/viewport/view-source.js';
import { View } from '../../core/viewport/view.js';
import { addBuiltInFeatures } from '../../loaders/assembly/built-in-features.js';
import { emit } from '../shared/events.js';
import { ForCheck } from '../shared/for-check.js';
import { ImageElement } from '../shared/viewport/image-element.js';
import { ViewportLink } from '../shared/viewport/viewport-link.js';

/**
 * Fuses a second series, on any grid, over the viewport that it is in.
 *
 * @tagname image-layer
 *
 * @fires dicom-progress - Loading advanced: `{ loaded, total, fraction }`.
 * @fires dicom-load - The series is loaded: `{ series, sliceCount }`.
 * @fires dicom-warning - Something is wrong, such as another frame of reference: `{ code, message, source }`.
 * @fires dicom-error - The layer cannot be shown: `{ code, message, source }`.
 *
 * @csspart colorbar - The colour bar with its values.
 */
export class ImageLayer extends ImageElement {
  /** The id of a viewport elsewhere in the same root, in place of the one that it is in. */
  @property({ reflect: true, useDefault: true }) for = '';

  /** @internal */
  protected readonly view: View = new View(
    { canvas: () => undefined, size: () => ({ width: 1, height: 1 }), engine: () => this.engine },
    true,
  );

  /** @internal */
  protected readonly source: ViewSource = new ViewSource(this.sourceHost, this.view, 'fusion');

  private readonly link: ViewportLink = new ViewportLink(this, (previous) => this.moveFrom(previous?.view));
  /** Lets the viewport's `settled()` and Try again reach this layer before the code for fusion has come. */
  private readonly loading: Layer = {
    status: {
      loaded: () => this.loaded(),
      retry: () => {
        if (!this.fusion) this.view.retry();
      },
    },
  };
  private fusion?: FusionLayer;
  /** Why the code for fusion could not be loaded. The viewport shows it, with Try again. */
  private codeFailure?: DicomError;
  private colorBar?: DomRenderer;

  constructor() {
    super();
    addBuiltInFeatures();
    this.addController(new ForCheck(this));
    this.forward(['progress', 'load', 'warning', 'error']);
    this.view.events.on('update', () => this.renderColorBar());
  }

  /** @internal */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'hidden'];
  }

  /** From 0 to 1. Unless the colours have a transparency of their own, the bottom tenth of the window also fades out. */
  @property()
  get opacity(): number {
    return this.view.settings.current.opacity ?? 0.5;
  }

  set opacity(value: number | null | undefined) {
    this.set('opacity', value);
  }

  /** Resolves once the layer is loaded and painted. It rejects, with a `DicomError`, if it cannot be shown. */
  async settled(): Promise<void> {
    await this.loaded();
    await this.link.viewport?.element.settled().catch(() => undefined);
    await this.view.loaded();
    if (this.isConnected) await this.updateComplete;
  }

  override attributeChangedCallback(attribute: string, old: string | null, value: string | null): void {
    super.attributeChangedCallback(attribute, old, value);
    if (attribute === 'hidden') this.view.refreshSoon(true);
  }

  /** @internal */
  protected override get defaultColormap(): Colormap {
    return 'hot';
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
    queueMicrotask(() => this.source.update());
  }

  private async loaded(): Promise<void> {
    this.link.find();
    await this.started();
    await this.link.viewport?.view.code.loaded();
    if (this.codeFailure) throw this.codeFailure;
    await this.view.loaded();
    this.view.flushUpdate();
  }

  private moveFrom(previous: View | undefined): void {
    previous?.layers.delete(this.loading);
    this.fusion?.remove();
    this.fusion = undefined;
    this.codeFailure = undefined;
    this.view.requestUpdate();
    const base = this.link.viewport?.view;
    base?.layers.add(this.loading);
    base?.code.request({}, async () => {
      this.codeFailure = undefined;
      const create = await base.registries.layers.load('fusion').catch((error: DicomError) => this.fail(error));
      const options: FusionOptions = { source: this.view, hidden: () => Boolean(this.hidden) };
      if (base === this.link.viewport?.view) this.fusion ??= create(base, options as never) as FusionLayer;
    });
  }

  private fail(error: DicomError): never {
    const { code, message, source } = error;
    this.codeFailure = error;
    emit(this, 'error', { code, message, source });
    throw error;
  }

  private renderColorBar(): void {
    const { fusion, shadowRoot } = this;
    if (!shadowRoot) return;
    if (fusion && shadowRoot.adoptedStyleSheets.length === 0) adoptStyles(this, [fusion.colorBarStyles]);
    this.colorBar ??= new DomRenderer(shadowRoot);
    this.colorBar.render(!this.for && fusion?.renderColorBar());
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'image-layer': ImageLayer;
  }
}
