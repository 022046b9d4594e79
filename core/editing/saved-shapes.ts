import type { Shape } from './annotations/shape.js';
import { targetOfShape, type CalibrationTarget } from './calibration-keys.js';
import { setAsStep } from './history.js';
import type { Scope } from './scope.js';

/** What a file was given, and which of the scope's shapes and calibrations it stands for, deleted ones included. */
export interface SavedPart {
  shapes: readonly Shape[];
  calibrations: Readonly<Record<string, number>>;
  covers(this: void, shape: Shape): boolean;
  coversCalibration(this: void, key: string): boolean;
}

/** Hiding a shape, locking it or moving its text is no work that could be lost. */
const CONTENT = ['points', 'holes', 'closed', 'label', 'color', 'data', 'finding'] as const;

/** Each shape and calibration of a scope as it was when it was loaded or saved. */
export class SavedShapes {
  readonly shapes = new Map<string, Shape>();
  readonly calibrations = new Map<string, number>();

  constructor(private readonly scope: Scope) {}

  /** Those that have been added, changed or deleted since. */
  get unsaved(): Shape[] {
    const { shapes, shapeList, masks } = this.scope;
    // A segment that is being edited as contours is saved, with them, as a mask.
    const own = shapes.filter(({ segment }) => !masks?.list.get(segment)?.traced?.cleared);
    const deleted = [...this.shapes.values()].filter(({ id }) => !shapeList.get(id));
    return [...own.filter(({ id }) => this.isEdited(id)), ...deleted];
  }

  /** The keys of those that differ. */
  get unsavedCalibrations(): string[] {
    const { calibrations } = this.scope;
    const keys = new Set([...Object.keys(calibrations), ...this.calibrations.keys()]);
    return [...keys].filter((key) => calibrations[key] !== this.calibrations.get(key));
  }

  get modified(): boolean {
    return this.unsaved.length + this.unsavedCalibrations.length > 0;
  }

  isEdited(id: string): boolean {
    const now = this.scope.shapeList.get(id);
    const then = this.shapes.get(id);
    return now !== then && CONTENT.some((field) => now?.[field] !== then?.[field]);
  }

  mark(part: SavedPart): void {
    for (const shape of this.shapes.values()) if (part.covers(shape)) this.shapes.delete(shape.id);
    for (const shape of part.shapes) this.shapes.set(shape.id, shape);
    for (const key of this.calibrations.keys()) if (part.coversCalibration(key)) this.calibrations.delete(key);
    for (const [key, factor] of Object.entries(part.calibrations))
      if (part.coversCalibration(key)) this.calibrations.set(key, factor);
    this.scope.notify();
  }

  /** For what an undoable step brings from a stored file. Undoing that step leaves nothing to be saved either. */
  markAsStep(shapes: readonly Shape[], calibrations: [key: string, factor: number][], run: unknown): void {
    const { history } = this.scope;
    const entries = shapes.map((shape): [string, Shape] => [shape.id, shape]);
    setAsStep(history, this.shapes, entries, run);
    setAsStep(history, this.calibrations, calibrations, run);
  }

  /** The shapes that `covers` picks, as they are now, with their calibrations and those of `targets`. */
  partOf(covers: (shape: Shape) => boolean, targets: CalibrationTarget[] = []): SavedPart {
    const shapes = this.scope.shapes.filter(covers);
    const keys = new Set(
      [...shapes.map(targetOfShape), ...targets].map((target) => this.scope.calibrationKeys.keyOf(target)),
    );
    const calibrations = Object.fromEntries(Object.entries(this.scope.calibrations).filter(([key]) => keys.has(key)));
    return { shapes, calibrations, covers, coversCalibration: (key) => keys.has(key) };
  }
}
