import { emit } from '../shared/events.js';
import type { CommandOptions } from '../../core/engine/commands.js';
import { property } from 'lit/decorators.js';
import type { SourceInput } from '../../core/data/volume-loader.js';
import type { DisplaySet } from '../../core/study/extension.js';
import type { Hotkeys } from '../../core/viewport/input/hotkeys.js';
import type { FileInput } from '../../loaders/sources/read-bytes.js';
import type { Extension, ExtensionTarget } from '../shared/extensions/register.js';
import { ServerPanel } from '../shared/lazy/server-panel.js';
import type { ViewerBody } from './viewer-body.js';

/**
 * A whole viewer: series list, layouts, toolbar, panels and sharing. Files that are dropped on it open.
 *
 * @tagname study-viewer
 *
 * @slot - `<viewport-text>` and `<image-marker>` elements, for all its viewports.
 * @slot start - Before the toolbar, for a logo or a title.
 * @slot toolbar - In place of the toolbar.
 * @slot share - In place of the `<share-link>`.
 * @slot end - After the viewer's own buttons.
 * @slot series - In place of the series list.
 * @slot empty - What shows while nothing is open.
 *
 * @fires dicom-viewer-change - The layout, panel, hotkeys or active display set changed: `{ layout, panel, displaySet, hotkeys }`.
 * @fires dicom-select - The user chose a display set in the list: `{ id, study, series, modality }`.
 * @fires dicom-warning - An extension failed, or an attribute is invalid: `{ code, message, source }`.
 * @fires dicom-error - The study cannot be listed: `{ code, message, source }`.
 *
 * @csspart header - The bar at the top.
 * @csspart series - The side that has the series list.
 * @csspart grid - The area of the viewports.
 * @csspart cell - The frame of one viewport.
 * @csspart offers - The buttons that show masks and measurements on their images.
 * @csspart panel - The side that has the open panel.
 * @csspart dialog - The list of keys, and questions.
 */
export class StudyViewer extends ServerPanel<ViewerBody> {
  /** One URL, as on a viewport, or the address of an extension's data source. */
  @property() src?: string | null;

  /** URLs, `Blob`s or `ArrayBuffer`s. Unless it is empty, it takes the place of `src`. */
  @property({ attribute: false }) sources?: Iterable<SourceInput> | null;

  /** The UID of a study to fetch through the gateway, unless there is a `src` or `sources`. */
  @property() study?: string | null;

  /** The UID of the series to open first. The default is the largest. */
  @property() series?: string | null;

  /** With `use-credentials`, requests to another origin carry its cookies. */
  @property({ attribute: 'crossorigin' }) crossOrigin?: string | null;

  /** `auto`, `nearby` or `none`, as on a viewport. The series list is read in any case. */
  @property() preload?: string | null;

  /** `1`, `1x2`, `2x2`, or `mpr` for three planes and 3D. */
  @property() layout?: string | null;

  /** The open panel: `measurements`, `segments`, `tags`, or an extension's. */
  @property() panel?: string | null;

  /** `dark`, `light`, or `auto` to follow the system. The default is `--dicom-color-scheme`, else dark. */
  @property({ reflect: true }) theme?: string | null;

  /** The ids of buttons and panels to leave out, such as `share open-files tags`. */
  @property() omit?: string | null;

  /** The commands of keys, such as `{ x: 'invert', r: null }`, over the defaults. */
  @property({ attribute: false }) hotkeys?: Hotkeys | null;

  /** Keeps unsaved edits in this browser, and offers them again after a reload or a crash. That leaves patient data there. */
  @property({ type: Boolean, reflect: true }) drafts = false;

  /** The name under which its viewports share edits. It changes with the source. */
  get scope(): string {
    return this.body?.scope ?? '';
  }

  /** What the series list shows. */
  get displaySets(): DisplaySet[] {
    return [...(this.body?.model.store.sets ?? [])];
  }

  /** The viewport that the toolbar acts on, unless that shows a report or the like. */
  get activeViewport(): ExtensionTarget['viewport'] {
    return this.body?.targetOf().viewport;
  }

  /** Whether any study that it has had open has unsaved annotations or segments. It then asks before the page is left. */
  get modified(): boolean {
    return this.body?.work.modified ?? false;
  }

  /** Runs a command of the viewer, or of its active viewport. It is the same as dispatching `dicom-command`. */
  run(command: string, options?: CommandOptions): void {
    emit(this, 'command', { command, options });
  }

  /** The layout, the views, the annotations and the masks of the source that is open, as one file. */
  async save(): Promise<Blob> {
    return (await this.withBody()).sessions.save();
  }

  /** Brings back what `save()` gave. It rejects, and changes nothing, if the session is of another study. */
  async restore(session: FileInput): Promise<void> {
    return (await this.withBody()).sessions.restore(session);
  }

  /** Says that the last `save()` has been stored. Without one: that the edits of the source that is open have been. */
  markSaved(): void {
    this.body?.work.markSaved();
    this.toggleAttribute('modified', this.modified);
  }

  /** Adds an extension to this viewer alone. Resolves to false if it has failed. */
  async use<Config>(extension: Extension<Config>, config?: Config): Promise<boolean> {
    return (await this.withBody()).use(extension, config);
  }

  /** @internal */
  protected async createBody(): Promise<ViewerBody> {
    return (await import('./viewer-body.js')).ViewerBody.create(this);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'study-viewer': StudyViewer;
  }
}
