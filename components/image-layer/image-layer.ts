import type { CSSResult, TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { onDemand, type Warning } from '../../core/base/problem.js';
import type { Colormap } from '../../core/image/colormaps.js';
import type { Drawable } from '../../core/rendering/drawable.js';
import type { LayerScene } from '../../core/viewport/scenes/layer-scene.js';
import type { Layer } from '../../core/viewport/scenes/scene.js';
import { SourceController } from '../../core/viewport/view-source.js';
import { View } from '../../core/viewport/view.js';
import { emit } from '../shared/events.js';
import { ImageElement } from '../shared/viewport/image-element.js';
import { ViewportLink } from '../shared/viewport/viewport-link.js';
import { volumeCode } from '../volume-viewport/volume-code.js';

type Legend = typeof import('../../core/viewport/frame/color-bar.js');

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
    {
      canvas: () => undefined,
      size: () => ({ width: 1, height: 1 }),
      emit: (type, detail) => type !== 'view-change' && emit(this, type, detail as never),
      onUpdate: () => this.onViewUpdate(),
      savePicture: () => undefined,
    },
    true,
  );

  /** @internal */
  protected readonly loader: SourceController = new SourceController(this, this.view, volumeCode('createLayer'));

  private legend?: Legend;
  private legendLoading?: Promise<void>;
  private painted = '';

  private readonly layer = {
    colorbar: true,
    drawable: (base: View): Drawable | undefined => (this.hidden ? undefined : this.sceneOn(base)?.drawableOn(base)),
    loaded: (): Promise<void> => this.loaded(),
    retry: (): void => this.view.retry(),
    problems: (base: View): Warning[] => this.problemsOn(base),
    baseChanged: (): void => this.view.refreshSoon(true),
  } satisfies Layer;

  private readonly link: ViewportLink = new ViewportLink(this, (previous) => {
    previous?.view.layers.delete(this.layer);
    previous?.view.layersChanged();
    this.link.viewport?.view.layers.add(this.layer);
    this.painted = '';
    this.view.refreshSoon(true);
  });

  /** @internal */
  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'hidden'];
  }

  /** From 0 to 1. The bottom tenth of the window fades out whatever it is, so that the background stays clear. */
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

  /** @internal */
  protected override willUpdate(): void {
    this.loader.update();
  }

  /** @internal */
  protected override render(): TemplateResult | undefined {
    const base = this.link.viewport?.view;
    const shown = base && !this.for && this.view.image && this.layer.drawable(base);
    if (!shown) return undefined;
    const place = [...base.layers].filter(({ colorbar }) => colorbar).indexOf(this.layer);
    return this.legend?.render(this.view, this.colormap, place);
  }

  private async loaded(): Promise<void> {
    this.link.find();
    await this.started();
    await this.view.loaded();
    await this.legendLoading;
  }

  private sceneOn(base: View): LayerScene | undefined {
    const scene = this.view.scene as LayerScene | undefined;
    if (scene) scene.base = base;
    return scene;
  }

  /** The picture under a layer that failed still shows, so the failure is a notice on it. */
  private problemsOn(base: View): Warning[] {
    this.sceneOn(base);
    const { error, warnings } = this.view;
    if (this.hidden) return [];
    return error
      ? [
          {
            code: error.code,
            source: error.source,
            message: `A layer cannot be shown. ${error.message}`,
            misleading: true,
          },
        ]
      : warnings;
  }

  private onViewUpdate(): void {
    const base = this.link.viewport?.view;
    const scene = base && this.sceneOn(base);
    // The base tells its layers when it changes, so it is told back only of real changes.
    const state = JSON.stringify([
      scene?.revision,
      this.view.settings.current,
      this.hidden,
      base && this.layer.problems(base).length,
    ]);
    if (state !== this.painted) base?.layersChanged();
    this.painted = state;
    if (scene) this.legendLoading ??= this.loadLegend();
    this.requestUpdate();
  }

  private async loadLegend(): Promise<void> {
    this.legend = await onDemand(import('../../core/viewport/frame/color-bar.js'), 'the colour bar').catch(
      () => undefined,
    );
    const styles: CSSResult | undefined = this.legend?.styles;
    if (styles && this.shadowRoot && this.ownerDocument === document)
      this.shadowRoot.adoptedStyleSheets = [styles.styleSheet!];
    this.requestUpdate();
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'image-layer': ImageLayer;
  }
}
