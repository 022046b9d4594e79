// The workings of the editing elements, which `createViewport` has too. A controller joins a host's properties and files to
// a presenter of the core. This folder is here and not in the core because it reads and writes files.

import { Lazy } from '../../../core/base/lazy.js';
import type { Member } from '../../../core/editing/presenter.js';
import type { Layer } from '../../../core/viewport/layer.js';
import type { View } from '../../../core/viewport/view.js';
import type { FileInput } from '../../sources/read-bytes.js';
import type { Drafts } from '../sessions/drafts.js';
import type { AttachedFiles } from './attached-files.js';
import type { EditHost, EditProperties } from './edit-host.js';

const DRAFTS = new Lazy('drafts', () => import('../sessions/drafts.js'));

/** What the controllers of annotations and of masks share. */
export abstract class EditController<Properties extends EditProperties = EditProperties> implements Member {
  protected abstract readonly files: AttachedFiles;

  /** The view whose presenter it has joined. */
  private joined?: View;
  private drafts?: Drafts;
  private readonly layer: Layer = {
    status: { problems: () => this.files.problems, retry: () => this.files.retry() },
  };

  constructor(protected readonly host: EditHost<Properties>) {}

  get element(): Element | undefined {
    return this.host.element;
  }

  get surface(): HTMLElement | undefined {
    return this.host.surface;
  }

  /** Whether there are edits since the source was read or `markSaved` was called. */
  abstract get modified(): boolean;

  /** Call it when the host's properties or its viewport have changed. */
  abstract update(): void;

  abstract viewChanged(): void;

  abstract markSaved(): void;

  /** Resolves once the files are read and the numbers are known. Rejects if the source cannot be shown. */
  async loaded(withForm: boolean = true): Promise<void> {
    this.host.findView?.();
    this.update();
    try {
      await this.files.settled();
    } finally {
      await this.finishWork();
      await this.draftsSettled();
      if (withForm) await this.host.prepareForm?.();
    }
  }

  /** The same, after the viewport has settled. */
  async settled(): Promise<void> {
    this.host.findView?.();
    await this.host.viewSettled();
    await this.loaded();
  }

  /** Adds a file as one step of the history. A file that is `stored` with the study leaves nothing to be saved. */
  abstract import(file: FileInput, stored?: boolean): Promise<void>;

  undo(): void {
    this.host.view?.run('undo');
  }

  redo(): void {
    this.host.view?.run('redo');
  }

  /** For a host that has left its viewport for good. */
  destroy(): void {
    this.update();
  }

  /** Waits for the statistics and the strokes that are under way. */
  protected abstract finishWork(): Promise<void>;

  protected async started(): Promise<void> {
    this.host.findView?.();
    await this.host.viewStarted();
  }

  /** Resolves once there are images, and the source has been read or refused. */
  protected async ready(): Promise<void> {
    await this.started();
    await this.loaded(false).catch(() => undefined);
  }

  /** Call it whenever the host's properties, its viewport or that viewport's scope may have changed. */
  protected followDrafts(): void {
    const { view, properties, isInPage } = this.host;
    const wanted = properties.drafts && isInPage ? view : undefined;
    const now = wanted && DRAFTS.value?.draftsOf(wanted);
    if (wanted && !now) wanted.code.request(DRAFTS, () => DRAFTS.load());
    if (now !== this.drafts) this.drafts?.leave(this);
    this.drafts = now;
    now?.join(this, (problem) => this.host.warn(problem));
  }

  private async draftsSettled(): Promise<void> {
    // The viewport says so if the code cannot be loaded.
    if (this.host.properties.drafts) await DRAFTS.load().catch(() => undefined);
    this.followDrafts();
    await this.drafts?.settled();
  }

  /** Moves its notices to the host's present view. Returns whether that is another view than last time. */
  protected followView(): boolean {
    const { joined } = this;
    const { view } = this.host;
    if (view === joined) return false;
    joined?.layers.delete(this.layer);
    view?.layers.add(this.layer);
    this.joined = view;
    return true;
  }
}
