import { Emitter } from '../../../core/base/emitter.js';
import { getLogger } from '../../../core/base/logging/logger.js';
import { DicomError, type Problem } from '../../../core/base/problem.js';
import { toCredentials } from '../../../core/base/text/typed-values.js';
import { inputsOf } from '../../../core/data/source-controller.js';
import { isInPage } from '../../../core/editing/scope-membership.js';
import type { View } from '../../../core/viewport/view.js';
import type { FileInput } from '../../sources/read-bytes.js';
import type { SourceOptions } from '../../sources/sources.js';
import type { EditController } from './edit-controller.js';
import type { EditEvents, EditHost, EditProperties } from './edit-host.js';

const log = getLogger('core.editing');

/** What the editing objects need of the viewport that `createViewport` has made. */
export interface HandleOwner {
  readonly crossOrigin: string | null;
  /** Aborts when the viewport is destroyed. */
  readonly lifetime: AbortSignal;
  started(): Promise<void>;
  settled(): Promise<void>;
}

/** The members that `viewport.annotations()` and `viewport.segmentation()` both have. */
export interface EditHandle<Events> {
  /** Whether there are edits since the source was read or `markSaved()` was called. */
  readonly modified: boolean;
  /** Says that the last export has been stored. */
  markSaved(): void;
  /** Resolves once its source is read, its statistics are computed and all is painted. Rejects if the source cannot be shown. */
  settled(): Promise<void>;
  /** Adds what is in a file, given as a URL, `Blob` or `ArrayBuffer`, as one step of the history. */
  import(file: FileInput): Promise<void>;
  /** Takes back the last edit of the scope. */
  undo(): void;
  /** Makes again the last edit that was taken back. */
  redo(): void;
  /** Returns a function that stops listening. */
  on<Type extends keyof Events>(type: Type, listener: (detail: Events[Type]) => void): () => void;
}

/** Does for a viewport of `createViewport` what an editing element does for its viewport. */
export class HandleHost<Properties extends EditProperties> implements EditHost<Properties> {
  /** Undefined once the viewport has been destroyed. */
  view: View | undefined;

  private readonly events = new Emitter<EditEvents>();
  /** Set when the page first asks for the object. The tools work without it. */
  private owner?: HandleOwner;

  constructor(
    view: View,
    readonly properties: Properties,
  ) {
    this.view = view;
  }

  get isInPage(): boolean {
    return Boolean(this.view && isInPage(this.view));
  }

  get inputs(): readonly FileInput[] {
    return inputsOf<FileInput>(this.properties);
  }

  get sourceOptions(): SourceOptions {
    const { engine, host } = this.liveView();
    return { engine, credentials: toCredentials(this.owner?.crossOrigin), base: host.element?.baseURI };
  }

  async viewStarted(): Promise<void> {
    await this.owner?.started();
    this.liveView();
  }

  async viewSettled(): Promise<void> {
    await this.owner?.settled().catch(() => undefined);
  }

  emit<Type extends keyof EditEvents>(type: Type, detail: EditEvents[Type]): void {
    this.events.emit(type, ...([detail] as never));
  }

  warn({ code, message, source }: Problem): void {
    log.warn(message);
    // Later, so that a listener added just after the property was set still hears it.
    queueMicrotask(() => this.events.emit('warning', { code, message, source }));
  }

  /** Throws if the viewport has been destroyed. */
  liveView(): View {
    if (!this.view) throw new DicomError('invalid-command', 'The viewport has been destroyed.');
    return this.view;
  }

  /** Makes the object that the page gets: these properties, the members that all have, and those of `own`. */
  createHandle<Own extends object>(
    owner: HandleOwner,
    controller: EditController,
    own: Own,
  ): Own & Properties & EditHandle<EditEvents> {
    this.owner = owner;
    this.liveView().layers.add({ status: { loaded: () => controller.loaded() } });
    owner.lifetime.addEventListener('abort', () => {
      this.view = undefined;
      this.owner = undefined;
      controller.destroy();
    });
    const shared: EditHandle<EditEvents> = {
      get modified() {
        return controller.modified;
      },
      markSaved: () => controller.markSaved(),
      settled: () => controller.settled(),
      import: (file) => controller.import(file),
      undo: () => controller.undo(),
      redo: () => controller.redo(),
      on: (type, listener) => this.events.on(type, listener),
    };
    Object.defineProperties(own, Object.getOwnPropertyDescriptors(shared));
    for (const name of Object.keys(this.properties) as (keyof Properties)[]) {
      const set = (value: Properties[keyof Properties]): void => {
        this.properties[name] = value;
        controller.update();
      };
      Object.defineProperty(own, name, { get: () => this.properties[name], set, enumerable: true });
    }
    return own as Own & Properties & EditHandle<EditEvents>;
  }
}
