import { ContextProvider } from '@lit/context';
import type { PropertyValues, TemplateResult } from 'lit';
import { property } from 'lit/decorators.js';
import { DicomError, toDicomError } from '../../../core/base/problem.js';
import type { CommandOptions } from '../../../core/engine/command-registry.js';
import type { Vec2, Vec3 } from '../../../core/geometry/vector.js';
import { ViewportChrome } from '../../../core/viewport/frame/frame.js';
import { viewportStyles } from '../../../core/viewport/frame/frame.styles.js';
import { download, toPng } from '../../../core/viewport/frame/picture-export.js';
import { DEFAULT_BINDINGS, withDefaults, type Bindings } from '../../../core/viewport/input/bindings.js';
import { DEFAULT_HOTKEYS, invalidHotkey, overlaid, type Hotkeys } from '../../../core/viewport/input/hotkeys.js';
import { SourceController, type SceneLoader } from '../../../core/viewport/view-source.js';
import { View } from '../../../core/viewport/view.js';
import { watchForLinks } from '../../share-link/arrival.js';
import { emit } from '../events.js';
import { PAGE_EXTENSIONS, type ExtensionHolder } from '../extensions/register.js';
import { tokens } from '../tokens.styles.js';
import { warn } from '../warnings.js';
import { ViewProperties } from './view-properties.js';
import { reportViewport, viewportContext } from './viewport-link.js';

/**
 * What every kind of viewport has: a life cycle, and the means to ask what it shows.
 *
 * @slot - Layers and tools, and any content to lay over the picture.
 *
 * @fires dicom-progress - Loading advanced: `{ loaded, total, fraction }`.
 * @fires dicom-load - Every image of the series is decoded, or as many as the cache holds: `{ series, sliceCount }`.
 * @fires dicom-render - A picture was painted: `{ slice, renderer }`.
 * @fires dicom-view-change - Slice, window or camera changed: `{ slice, sliceCount, windowCenter, windowWidth, zoom, state }`.
 * @fires dicom-command - A control asked for a command: `{ command, options }`.
 * @fires dicom-warning - Something is wrong, but a picture can be shown: `{ code, message, source }`.
 * @fires dicom-error - What is asked for cannot be shown: `{ code, message, source }`.
 *
 * @csspart stage - The area of the picture, which takes focus and input.
 * @csspart poster - The poster image.
 * @csspart info - Corner text, side labels and scale.
 * @csspart probe - The probe's marker and value.
 * @csspart lines - Crosshairs and reference lines.
 * @csspart badge - The few words that say when a picture is not what it seems.
 * @csspart progress - The progress bar.
 * @csspart warning - The notice of a warning.
 * @csspart error - The message that takes the picture's place.
 * @csspart controls - The control bar.
 * @csspart actions - Its buttons and menus, without its sliders.
 *
 * @cssprop [--dicom-color-scheme=dark] - The theme: `dark`, `light`, or `light dark` to follow the system.
 * @cssprop [--dicom-background=#000] - Behind the picture.
 * @cssprop [--dicom-surface=light-dark(#fafbfc,#14181f)] - Behind controls, panels and messages.
 * @cssprop [--dicom-text=light-dark(#171c24,#e6eaf0)] - The text of controls, panels and messages.
 * @cssprop [--dicom-accent=light-dark(#0a5bb5,#5cb8ff)] - Focus, progress, side labels, and what is pressed or chosen.
 * @cssprop [--dicom-warning=light-dark(#8a5200,#ffc65c)] - Warnings and errors.
 * @cssprop [--dicom-font=system-ui] - The font family.
 * @cssprop [--dicom-radius=6px] - The corners of buttons, fields and dialogs.
 */
export abstract class ViewportElement extends ViewProperties {
  /** @internal */
  static override styles = [tokens, viewportStyles];

  /** @internal */
  static override shadowRootOptions: ShadowRootInit = { mode: 'open', delegatesFocus: true };

  /** What the picture shows, for those who cannot see it. */
  @property({ reflect: true, useDefault: true }) alt = '';

  /** A picture to show until the first image is painted. */
  @property({ reflect: true, useDefault: true }) poster = '';

  /** With `lazy`, nothing is fetched until the element comes near the screen. */
  @property({ reflect: true, useDefault: true }) loading: 'eager' | 'lazy' = 'eager';

  /** Shows the built-in controls under the picture. */
  @property({ type: Boolean, reflect: true }) controls = false;

  /** Shows corner text, side labels and a scale. */
  @property({ type: Boolean, reflect: true }) info = false;

  /** The codes of warnings that it should send but not show, such as `skipped-file`. Those that could mislead still show. */
  @property({ reflect: true, useDefault: true }) quiet = '';

  /** The name of a group of viewports that scroll, window, zoom and pan together. */
  @property({ reflect: true, useDefault: true }) sync = '';

  /** The name of a group of viewports that share annotations, masks and their undo history. The default is that of the `<study-viewer>` around it, else `sync`. */
  @property({ reflect: true, useDefault: true }) scope = '';

  /** @internal */
  protected readonly view: View;
  /** @internal */
  protected readonly loader: SourceController;

  private readonly chrome: ViewportChrome;
  private boundTools = DEFAULT_BINDINGS;
  private boundKeys: Hotkeys = {};

  /** @internal */
  constructor(loadScene: SceneLoader, volumetric: boolean) {
    super();
    this.view = new View(
      {
        element: this,
        canvas: () => this.chrome.surface.prepare(),
        size: () => this.chrome.surface.size,
        emit: (type, detail) => emit(this, type, detail as never),
        onUpdate: () => this.requestUpdate(),
        savePicture: () => void this.savePicture(),
        scope: () => (this.scope || this.closest('study-viewer')?.scope || this.sync || '').trim(),
        hidden: () => Boolean(this.hidden),
      },
      volumetric,
    );
    this.chrome = new ViewportChrome(this, this.view, () => this.boundTools);
    this.loader = new SourceController(this, this.view, loadScene);
    const viewport = { element: this, view: this.view };
    const report = (): void => reportViewport(viewport);
    // A move within one go is not a removal.
    this.addController({ hostConnected: report, hostUpdated: report, hostDisconnected: () => queueMicrotask(report) });
    new ContextProvider(this, { context: viewportContext, initialValue: viewport });
    this.addController({ hostConnected: watchForLinks });
    this.addEventListener('dicom-command', ({ detail }) => this.runCommand(detail?.command, detail?.options));
  }

  /** The tools of other buttons, modifiers and touches, such as `{ secondary: 'pan' }`, over the defaults. */
  @property({ attribute: false })
  get bindings(): Bindings {
    return { ...this.boundTools };
  }

  set bindings(value: Bindings | null | undefined) {
    this.boundTools = withDefaults(value ?? {}, (input) => {
      const message = `The binding of "${input}" to "${value![input]}" is ignored: it must join an input, such as "shift+primary", to a tool, such as "pan".`;
      warn(this, { code: 'invalid-attribute', message, source: '' });
    });
  }

  /** The commands of keys, such as `{ x: 'invert', r: null }`, over the defaults. */
  @property({ attribute: false })
  get hotkeys(): Hotkeys {
    const extended = (globalThis as ExtensionHolder)[PAGE_EXTENSIONS]?.customizations.hotkeys;
    return { ...DEFAULT_HOTKEYS, ...extended, ...this.boundKeys };
  }

  set hotkeys(value: Hotkeys | null | undefined) {
    this.boundKeys = overlaid({}, value ?? {}, (key) => warn(this, invalidHotkey(key)));
  }

  /** The number of slices. It can change until the element has settled. */
  get sliceCount(): number {
    return this.view.sliceCount;
  }

  /**
   * Resolves once the sources are read and what the properties ask for is painted. It rejects, with a `DicomError`, only
   * if that cannot be shown.
   */
  async settled(): Promise<void> {
    do {
      await this.started();
      await this.view.loaded();
      if (this.isConnected)
        await Promise.allSettled([this.chrome.loaded(), ...[...this.view.layers].map((layer) => layer.loaded?.())]);
      if (this.isConnected) await this.updateComplete;
    } while (this.isConnected && !this.view.quiet);
    this.chrome.paintNow();
    // Painting may find that the GPU has no room.
    await this.view.loaded();
    if (this.isConnected) await this.updateComplete;
  }

  /** From LPS millimetres to CSS pixels from the element's top left. Null while nothing is shown. */
  worldToCanvas(point: Vec3): Vec2 | null {
    this.chrome.measure();
    return this.view.worldToCanvas(point);
  }

  /** From CSS pixels from the element's top left to LPS millimetres on the slice shown. Null while nothing is shown. */
  canvasToWorld(point: Vec2): Vec3 | null {
    this.chrome.measure();
    return this.view.canvasToWorld(point);
  }

  /** The picture as a PNG, as it is on screen but without corner text, which names the patient. */
  async toBlob(): Promise<Blob> {
    await this.started();
    if (!this.view.plane) await this.view.loaded();
    await this.view.until(() => !this.view.waiting);
    this.chrome.measure();
    if (this.view.error) throw this.view.error;
    const picture = this.view.painter.snapshot();
    if (!picture) throw new DicomError('no-image', 'There is no picture to save. Give the viewport a source first.');
    return toPng(picture, getComputedStyle(this).backgroundColor);
  }

  /** @internal */
  adoptedCallback(): void {
    this.chrome.restyle();
  }

  /** @internal */
  protected override scheduleUpdate(): void | Promise<unknown> {
    if (this.hasUpdated) return super.scheduleUpdate();
    // The first rendering is slow, so the first requests leave before it.
    this.loader.update();
    return Promise.resolve().then(() => super.scheduleUpdate());
  }

  /** @internal */
  protected override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has('sync')) this.view.link(this.sync?.trim() ?? '');
    this.loader.update();
  }

  /** @internal */
  protected override render(): TemplateResult {
    return this.chrome.render();
  }

  private runCommand(command: string, options?: CommandOptions): void {
    try {
      this.view.run(command, options ?? {});
    } catch (error) {
      warn(this, toDicomError(error, '', 'invalid-command', `The command "${command}" failed`));
    }
  }

  private async savePicture(): Promise<void> {
    try {
      const name = this.sliceCount > 1 ? `slice-${this.slice + 1}` : 'image';
      download(await this.toBlob(), `${name}.png`);
    } catch (error) {
      warn(this, toDicomError(error, '', 'invalid-command', 'The picture could not be saved'));
    }
  }
}
