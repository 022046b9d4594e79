import type { PropertyValues } from '@lit/reactive-element';
import { property } from 'lit/decorators.js';
import type { Attachment } from '../../../core/base/attachments.js';
import { watchLanguage } from '../../../core/base/text/language.js';
import type { DataStore } from '../../../core/data/data-store.js';
import type { SeriesVoxels } from '../../../core/data/volume-loader.js';
import type { PickResult } from '../../../core/editing/pick-result.js';
import type { CommandOptions } from '../../../core/engine/commands.js';
import { getEngine } from '../../../core/engine/engine.js';
import type { Vec2, Vec3 } from '../../../core/geometry/vector.js';
import type { TagValue } from '../../../core/image/tag-value.js';
import { addLazyFeature } from '../../../core/viewport/features.js';
import type { Bindings } from '../../../core/viewport/input/bindings.js';
import type { Hotkeys } from '../../../core/viewport/input/hotkeys.js';
import type { ViewSource } from '../../../core/viewport/view-source.js';
import { View } from '../../../core/viewport/view.js';
import { Viewport } from '../../../core/viewport/viewport.js';
import { addBuiltInFeatures, loadQueries } from '../../../loaders/assembly/built-in-features.js';
import type { FileInput } from '../../../loaders/sources/read-bytes.js';
import { watchForLinks } from '../../share-link/arrival.js';
import { emit } from '../events.js';
import { ViewAttributes } from './view-attributes.js';
import { provideViewport } from './viewport-context.js';

/** The control bar is made with Lit, so it is the elements that give it to the engine. */
const CONTROLS: Attachment<DataStore, void> = {
  name: 'controls',
  create: () =>
    addLazyFeature(getEngine(), {
      purpose: 'the controls',
      load: () => import('../controls/control-bar.js'),
      layers: ['controls'],
    }),
};

/**
 * What every kind of viewport has: a life cycle, and the means to ask what it shows.
 *
 * @slot - Layers and tools, and any content to lay over the picture.
 *
 * @fires dicom-progress - Loading advanced: `{ loaded, total, fraction }`.
 * @fires dicom-load - Every image of the series is decoded, or as many as the cache holds: `{ series, sliceCount }`.
 * @fires dicom-render - A picture was painted: `{ slice, renderer }`.
 * @fires dicom-view-change - Slice, window or camera changed: `{ slice, sliceCount, windowCenter, windowWidth, zoom, state }`.
 * @fires dicom-pick - The user clicked, tapped, or pressed Enter at the keyboard cursor: `{ world, value, unit, series, layers, segments, annotation }`.
 * @fires dicom-command - A control asked for a command: `{ command, options }`.
 * @fires dicom-warning - Something is wrong, but a picture can be shown: `{ code, message, source }`.
 * @fires dicom-error - What is asked for cannot be shown: `{ code, message, source }`.
 *
 * @csspart stage - The area of the picture, which takes focus and input.
 * @csspart poster - The poster image.
 * @csspart load - The button that starts loading, with `preload="none"`.
 * @csspart info - Corner text, side labels and scale.
 * @csspart probe - The probe's marker and value.
 * @csspart cursor - The keyboard cursor.
 * @csspart hint - What to do next with the cursor or a tool.
 * @csspart draft - The offer to restore unsaved edits.
 * @csspart magnifier - The glass of the magnifier.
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
export abstract class ViewportElement extends ViewAttributes {
  /** @internal */
  static override shadowRootOptions: ShadowRootInit = { mode: 'open', delegatesFocus: true };

  /** What the picture shows, for those who cannot see it. */
  @property({ reflect: true, useDefault: true }) alt = '';

  /** A picture to show until the first image is painted. */
  @property({ reflect: true, useDefault: true }) poster = '';

  /** With `lazy`, nothing is fetched until the element comes near the screen. */
  @property({ reflect: true, useDefault: true }) loading: 'eager' | 'lazy' = 'eager';

  /** What to fetch before the user engages: the whole series, the slice shown and its neighbours, or nothing. */
  @property({ reflect: true, useDefault: true }) preload: 'auto' | 'nearby' | 'none' = 'auto';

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
  protected readonly viewport: Viewport;
  /** @internal */
  protected readonly view: View;
  /** @internal */
  protected readonly source: ViewSource;

  /** @internal */
  constructor(kind: 'stack' | 'volume') {
    super();
    addBuiltInFeatures();
    watchLanguage();
    watchForLinks();
    getEngine().attachments.get(CONTROLS);
    this.viewport = new Viewport(
      {
        ...this.sourceHost,
        presentation: this,
        engine: () => this.engine,
        scope: () => (this.scope || this.closest('study-viewer')?.scope || this.sync || '').trim(),
        hidden: () => Boolean(this.hidden),
        requestCommand: (command, options) => emit(this, 'command', { command, options }),
      },
      kind,
    );
    this.view = this.viewport.view;
    this.source = this.viewport.source;
    this.forward(['progress', 'load', 'render', 'view-change', 'warning', 'error']);
    this.view.events.on('pick', (picked) => emit(this, 'pick', picked as PickResult));
    provideViewport({ element: this, view: this.view });
    this.addEventListener('dicom-command', ({ detail }) => this.viewport.run(detail?.command, detail?.options));
  }

  /** The tools of other buttons, modifiers and touches, such as `{ secondary: 'pan' }`, over the defaults. */
  @property({ attribute: false })
  get bindings(): Bindings {
    return { ...this.viewport.bindings };
  }

  set bindings(value: Bindings | null | undefined) {
    this.viewport.setBindings(value);
  }

  /** The commands of keys, such as `{ x: 'invert', r: null }`, over the defaults. */
  @property({ attribute: false })
  get hotkeys(): Hotkeys {
    return this.viewport.hotkeys;
  }

  set hotkeys(value: Hotkeys | null | undefined) {
    this.viewport.setHotkeys(value);
  }

  /** The number of slices. It can change until the element has settled. */
  get sliceCount(): number {
    return this.read('sliceCount');
  }

  /**
   * Resolves once the sources are read and what the properties ask for is painted. It rejects, with a `DicomError`, only
   * if that cannot be shown.
   */
  async settled(): Promise<void> {
    await this.viewport.settled(() => this.started(false));
    if (this.isConnected) await this.updateComplete;
  }

  /** From LPS millimetres to CSS pixels from the element's top left. Null while nothing is shown. */
  worldToCanvas(point: Vec3): Vec2 | null {
    return this.viewport.worldToCanvas(point);
  }

  /** From CSS pixels from the element's top left to LPS millimetres on the slice shown. Null while nothing is shown. */
  canvasToWorld(point: Vec2): Vec3 | null {
    return this.viewport.canvasToWorld(point);
  }

  /** What is at a point, in CSS pixels from the element's top left. Null while nothing is shown, and in 3D. */
  pick(point: Vec2): PickResult | null {
    return this.viewport.pick(point) as PickResult | null;
  }

  /** Runs a command. It is the same as dispatching `dicom-command`. */
  run(command: string, options?: CommandOptions): void {
    emit(this, 'command', { command, options });
  }

  /** An attribute of the image shown, by keyword or tag, such as `KVP` or `00180060`. Undefined if it is absent. */
  async readTag(keywordOrTag: string): Promise<TagValue | undefined> {
    return (await this.queries()).readTag(this.view, keywordOrTag);
  }

  /** The acquired values of the series, with their geometry, in the shape that a volume loader returns. */
  async voxels(): Promise<SeriesVoxels> {
    return (await this.queries()).voxels(this.view);
  }

  /** The view, and the annotations and masks of its study, as one file. */
  async save(): Promise<Blob> {
    return (await this.queries()).save(this.view);
  }

  /** Brings back what `save()` gave. It rejects, and changes nothing, if the session is of another study. */
  async restore(session: FileInput): Promise<void> {
    return (await this.queries()).restore(this.view, session);
  }

  /** The picture as a PNG, as it is on screen but without corner text, which names the patient. */
  async toBlob(): Promise<Blob> {
    await this.started();
    return this.viewport.toBlob();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
    this.viewport.connect(this.renderRoot as ShadowRoot);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.viewport.disconnect();
  }

  /** @internal */
  protected override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has('sync')) this.view.link(this.sync?.trim() ?? '');
  }

  private queries(): ReturnType<typeof loadQueries> {
    return loadQueries(this.started());
  }
}
