import type { Problem } from '../../../core/base/problem.js';
import type { Annotation } from '../../../core/editing/annotations/annotation.js';
import type { SegmentInfo } from '../../../core/editing/segmentation/segment-measures.js';
import type { PublicViewEvents } from '../../../core/viewport/load-events.js';
import type { View } from '../../../core/viewport/view.js';
import type { FileInput } from '../../sources/read-bytes.js';
import type { SourceOptions } from '../../sources/sources.js';

/** An edit that was committed, undone or redone. */
export interface EditChange<Item> {
  cause: 'edit' | 'undo' | 'redo';
  added: Item[];
  changed: Item[];
  removed: Item[];
  modified: boolean;
}

export interface EditEvents extends Pick<PublicViewEvents, 'load' | 'warning' | 'error'> {
  'annotation-change': EditChange<Annotation>;
  'segmentation-change': EditChange<SegmentInfo>;
}

/** The properties that annotations and masks have in common. */
export interface EditProperties {
  /** The URL of a file to show. */
  src: string;
  /** The user can see the edits but cannot change them. */
  readOnly: boolean;
  /** Hides the edits, as the `hidden` of an element does. */
  hidden: boolean | string;
  /** Keeps the scope's unsaved edits in this browser, and offers them again after a reload or a crash. */
  drafts: boolean;
}

/** What is around a controller: an editing element, or the object that `createViewport` gives in its place. */
export interface EditHost<Properties extends EditProperties = EditProperties> {
  /** As the page has set them. Call the controller's `update` when they change. */
  readonly properties: Readonly<Properties>;
  readonly view: View | undefined;
  readonly isInPage: boolean;
  readonly element?: Element;
  readonly surface?: HTMLElement;
  /** The files to show. */
  readonly inputs: readonly FileInput[];
  /** How to fetch them. */
  readonly sourceOptions: SourceOptions;
  /** Looks for its viewport at once, so that `view` is up to date. */
  findView?(): void;
  /** Resolves once its viewport has started loading. */
  viewStarted(): Promise<unknown>;
  /** Resolves once its viewport has settled, or has failed. */
  viewSettled(): Promise<unknown>;
  /** Called when the edits, or whether they are saved, may have changed. */
  editsChanged?(): void;
  /** Resolves once the host shows what it was last told of. */
  updated?(): Promise<unknown>;
  /** Resolves once a form would submit the present content. */
  prepareForm?(): Promise<unknown>;
  emit<Type extends keyof EditEvents>(type: Type, detail: EditEvents[Type]): void;
  /** Tells the page of a mistake in it. */
  warn(problem: Problem): void;
}
