import { calibrationKeyOf, framesOfReferenceByName, type OpenImage } from '../../series/frame-of-reference.js';
import type { Scope } from '../scope.js';
import { isAsRead, noteAsRead } from './as-read.js';
import type { Calibrations, Shape } from './shape.js';

/** A frame of reference that goes by a file's name and size. Stored annotations and links may have these, for files without UIDs. */
const BY_NAME = /^(image|series):[\da-f]{1,8}-\d+x\d+(#\d+)?$/;

interface Content {
  shapes: Shape[];
  calibrations: Calibrations;
}

export const hasNameKeys = ({ shapes, calibrations }: Pick<Scope, 'shapes' | 'calibrations'>): boolean =>
  shapes.some(({ frameOfReference }) => BY_NAME.test(frameOfReference)) ||
  Object.keys(calibrations).some((key) => BY_NAME.test(key));

/** Ties what names its images by name and size to the content of those that are open. The rest stays as it is. */
export function withContentKeys(given: Pick<Scope, 'shapes' | 'calibrations'>, images: OpenImage[]): Content {
  const framesOfReference = framesOfReferenceByName(hasNameKeys(given) ? images : []);
  const keys = new Map(
    [...framesOfReference].map(([byName, byContent]) => [calibrationKeyOf(byName), calibrationKeyOf(byContent)]),
  );
  return {
    shapes: given.shapes.map((shape) =>
      framesOfReference.has(shape.frameOfReference)
        ? { ...shape, frameOfReference: framesOfReference.get(shape.frameOfReference)! }
        : shape,
    ),
    calibrations: Object.fromEntries(
      Object.entries(given.calibrations).map(([key, factor]) => [keys.get(key) ?? key, factor]),
    ),
  };
}

/** The same for what came into a scope before its images did. */
export function giveContentKeys(scope: Scope, images: OpenImage[]): void {
  const { shapes: before, calibrations: factors } = scope;
  const { shapes, calibrations } = withContentKeys(scope, images);
  noteAsRead(shapes.filter((_, at) => isAsRead(before[at])));
  const changed = shapes.filter((shape, at) => shape !== before[at]);
  const unsaved = changed.filter(({ id }) => scope.saved.isEdited(id));
  scope.loadShapes(changed.filter((shape) => !unsaved.includes(shape)));
  scope.shapeList.load(unsaved);
  scope.loadCalibrations(
    Object.entries(calibrations).filter(([key]) => !(key in factors)),
    Object.keys(factors).filter((key) => !(key in calibrations)),
  );
}
