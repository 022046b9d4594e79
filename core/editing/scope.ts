// Annotations and masks, and the means to edit them. A `Scope` holds the edits that some viewports share, with one undo
// history. A `Presenter` shows them in one viewport and takes the user's input. Reading and writing files is in
// loaders/assembly/editing.

import { Attachments } from '../base/attachments.js';
import { Emitter } from '../base/emitter.js';
import type { View } from '../viewport/view.js';
import { isOfStudies, seriesShownIn } from './annotations/own-series.js';
import type { Calibrations, Shape } from './annotations/shape.js';
import { CalibrationKeys, targetsOfSeries, type CalibrationTarget } from './calibration-keys.js';
import { History } from './history.js';
import { SavedShapes } from './saved-shapes.js';
import type { HeldSegment, MaskStore } from './segmentation/mask-store.js';
import { UndoableList, type Cause, type ListChange } from './undoable-list.js';

type Calibration = [key: string, factor: number];

export interface ScopeEvents {
  /** Anything that the scope holds or has selected may have changed. */
  change: void;
  'shapes-change': ListChange<Shape>;
  'segments-change': ListChange<HeldSegment>;
}

/** The edits that some viewports share, with their one history. */
export class Scope {
  /** The views in this scope that are in a page. */
  readonly views = new Set<View>();
  readonly history = new History();
  readonly shapeList = new UndoableList<Shape>(
    this.history,
    ({ id }) => id,
    (change) => this.shapesChanged(change),
    (shapes) => this.showsAny(shapes),
  );
  readonly events = new Emitter<ScopeEvents>();
  readonly attachments = new Attachments<Scope>(this);
  /** The annotation tools and tables in this scope. Shapes are drawn only while there is at least one. */
  readonly annotationUsers = new Set<object>();
  readonly saved: SavedShapes = new SavedShapes(this);
  calibrations: Calibrations = {};
  readonly calibrationKeys: CalibrationKeys = new CalibrationKeys(() => this.calibrations);
  /** Made when the code for masks first needs it. */
  masks?: MaskStore;

  private readonly calibrationList = new UndoableList<Calibration>(
    this.history,
    ([key]) => key,
    ({ cause }) => this.calibrationsChanged(cause),
    (calibrations) => calibrations.some(([key]) => this.showsCalibration(key)),
  );
  private selectedId?: string;

  constructor(readonly name: string) {}

  get shapes(): readonly Shape[] {
    return this.shapeList.items;
  }

  /** Whether leaving the page would lose work. */
  get modified(): boolean {
    return this.saved.modified || Boolean(this.masks?.isModified());
  }

  /** The names of the layers that each of its views needs, to show what it holds. */
  get layerNames(): string[] {
    const hasAnnotations = this.shapes.length > 0 || this.calibrationList.items.length > 0;
    return [...(hasAnnotations ? ['annotations'] : []), ...(this.masks ? ['segmentation'] : [])];
  }

  /** The views that are not hidden, or all of them if every one is. */
  get shownViews(): View[] {
    const shown = [...this.views].filter(({ host }) => !host.hidden?.());
    return shown.length > 0 ? shown : [...this.views];
  }

  /** Undefined while its study is not shown. */
  get selected(): Shape | undefined {
    const shape = this.shapeList.get(this.selectedId);
    return shape && this.showsAny([shape]) ? shape : undefined;
  }

  /** Whether any of some shapes is of a study that is shown. */
  showsAny(shapes: Shape[]): boolean {
    const shown = seriesShownIn(this.shownViews);
    return shapes.some((shape) => isOfStudies(shape, shown));
  }

  select(id: string | undefined): void {
    if (id === this.selectedId) return;
    this.selectedId = id;
    this.notify();
  }

  /** The millimetres in one unit, if the user has calibrated. One that has no patient yet goes to the first who uses it. */
  calibrationOf(target: CalibrationTarget): number | undefined {
    const factor = this.calibrations[this.calibrationKeys.keyOf(target)] as number | undefined;
    if (factor) this.calibrationKeys.reserve(target);
    return factor;
  }

  /** Without a factor, the file's own spacing counts again. */
  calibrate(key: string, factor: number | undefined, run?: unknown): void {
    this.calibrationList.edit(factor ? [[key, factor]] : [], factor ? [] : [key], run);
  }

  /** Puts in and takes out shapes that are as a file has them, outside the history. */
  loadShapes(put: readonly Shape[], remove: readonly string[] = []): void {
    for (const id of remove) this.saved.shapes.delete(id);
    for (const shape of put) this.saved.shapes.set(shape.id, shape);
    this.shapeList.load(put, remove);
  }

  loadCalibrations(put: Calibration[], remove: string[] = []): void {
    for (const key of remove) this.saved.calibrations.delete(key);
    for (const [key, factor] of put) this.saved.calibrations.set(key, factor);
    this.calibrationList.load(put, remove);
  }

  /** Puts in calibrations outside the history, as edits that have not been saved. */
  resumeCalibrations(put: Calibration[], remove: string[]): void {
    this.calibrationList.load(put, remove);
  }

  /** Loads the shapes and calibrations that the scope does not have yet. */
  merge(shapes: readonly Shape[], calibrations: Calibrations): void {
    this.loadCalibrations(Object.entries(calibrations).filter(([key]) => !this.calibrationList.get(key)));
    this.loadShapes(shapes.filter(({ id }) => !this.shapeList.get(id)));
  }

  /** Takes in what another scope holds. What was not saved there is not saved here. */
  absorb(other: Scope): void {
    const shapes = other.shapes.filter(({ id }) => !this.shapeList.get(id));
    const calibrations = Object.entries(other.calibrations).filter(([key]) => !this.calibrationList.get(key));
    for (const [id, shape] of other.saved.shapes) if (!this.shapeList.get(id)) this.saved.shapes.set(id, shape);
    for (const [key, factor] of other.saved.calibrations)
      if (!this.calibrationList.get(key)) this.saved.calibrations.set(key, factor);
    this.calibrationKeys.absorb(other.calibrationKeys);
    this.calibrationList.load(calibrations);
    this.shapeList.load(shapes);
    other.masks?.copyTo(this);
  }

  setAnnotationUser(user: object, present: boolean): void {
    if (present === this.annotationUsers.has(user)) return;
    this.annotationUsers[present ? 'add' : 'delete'](user);
    this.notify();
  }

  /** Updates the scope's views, and sends `change`. */
  notify(): void {
    for (const view of this.views) view.requestUpdate();
    this.events.emit('change');
  }

  private showsCalibration(key: string): boolean {
    const targets = seriesShownIn(this.shownViews).flatMap(targetsOfSeries);
    return targets.some((target) => this.calibrationKeys.keyOf(target) === key);
  }

  private shapesChanged(change: ListChange<Shape>): void {
    this.notify();
    this.events.emit('shapes-change', change);
  }

  private calibrationsChanged(cause: Cause): void {
    this.calibrations = Object.fromEntries(this.calibrationList.items);
    this.shapesChanged({ cause, added: [], changed: [...this.shapes], removed: [] });
  }
}
