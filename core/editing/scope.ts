import { calibrationKeyOf } from '../series/frame-of-reference.js';
import type { View } from '../viewport/view.js';
import { isOfStudies, seriesShownIn } from './annotations/own-series.js';
import type { Calibrations, Shape } from './annotations/shape.js';
import { History } from './history.js';
import { SavedShapes } from './saved-shapes.js';
import type { MaskStore } from './segmentation/mask-store.js';
import { UndoableList, type Cause, type ListChange } from './undoable-list.js';

type Calibration = [key: string, factor: number];

/** The edits that some viewports share, with their one history. */
export class Scope {
  /** Those that are in a page. */
  readonly views = new Set<View>();
  readonly history = new History();
  readonly shapeList = new UndoableList<Shape>(
    this.history,
    ({ id }) => id,
    (change) => this.shapesChanged(change),
    (shapes) => this.showsAny(shapes),
  );
  /** Each hears of every change to what the scope holds or has selected. */
  readonly listeners = new Set<() => void>();
  readonly shapeListeners = new Set<(change: ListChange<Shape>) => void>();
  /** The elements because of which its annotations show. */
  readonly annotationUsers = new Set<object>();
  readonly saved: SavedShapes = new SavedShapes(this);
  calibrations: Calibrations = {};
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

  /** Those that are not hidden, or all if every one is. */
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

  /** Loads what it does not have yet. */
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
    this.calibrationList.load(calibrations);
    this.shapeList.load(shapes);
    other.masks?.copyTo(this);
  }

  setAnnotationUser(user: object, present: boolean): void {
    if (present === this.annotationUsers.has(user)) return;
    this.annotationUsers[present ? 'add' : 'delete'](user);
    this.notify();
  }

  notify(): void {
    for (const view of this.views) view.requestUpdate();
    for (const listener of [...this.listeners]) listener();
  }

  private showsCalibration(key: string): boolean {
    const framesOfReference = seriesShownIn(this.shownViews).flatMap(({ stacks }) => [...stacks.keys()]);
    return framesOfReference.some((frameOfReference) => calibrationKeyOf(frameOfReference) === key);
  }

  private shapesChanged(change: ListChange<Shape>): void {
    this.notify();
    for (const listener of [...this.shapeListeners]) listener(change);
  }

  private calibrationsChanged(cause: Cause): void {
    this.calibrations = Object.fromEntries(this.calibrationList.items);
    this.shapesChanged({ cause, added: [], changed: [...this.shapes], removed: [] });
  }
}

/** A named scope is here while a viewport in a page names it. After that, only its own viewports remember it. */
const named = new Map<string, Scope>();

const memories = new WeakMap<View, { current: Scope; all: Map<string, Scope> }>();

const nameOf = (view: View): string => view.host.scope?.() ?? '';

export const scopeNamed = (name: string): Scope | undefined => named.get(name);

export function leaveScope(view: View): void {
  const scope = memories.get(view)?.current;
  if (!scope?.views.delete(view)) return;
  if (scope.views.size === 0 && named.get(scope.name) === scope) named.delete(scope.name);
  scope.notify();
}

/** Makes a view that is in a page a member of the scope that it names. */
export function enterScope(view: View): Scope {
  const name = nameOf(view);
  const { current, all = new Map<string, Scope>() } = memories.get(view) ?? {};
  if (current?.name === name && current.views.has(view)) return current;
  leaveScope(view);
  const remembered = all.get(name);
  const scope = named.get(name) ?? remembered ?? new Scope(name);
  if (name) named.set(name, scope);
  memories.set(view, { current: scope, all: all.set(name, scope) });
  scope.views.add(view);
  // What was drawn before the viewport was given a scope goes with it.
  const own = name ? all.get('') : undefined;
  if (own) all.delete('');
  for (const other of [remembered, own]) if (other && other !== scope) scope.absorb(other);
  scope.notify();
  return scope;
}

/** A view that has left its page keeps the scope that it had. */
export function scopeOf(view: View): Scope {
  const current = memories.get(view)?.current;
  return current && (current.name === nameOf(view) || !current.views.has(view)) ? current : enterScope(view);
}
