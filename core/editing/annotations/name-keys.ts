import {
  calibrationKeyOf,
  frameOfReferenceKeyOf,
  otherKeysOf,
  type OpenImage,
} from '../../series/frame-of-reference.js';
import type { Scope } from '../scope.js';
import { isAsRead, noteAsRead } from './as-read.js';
import type { Calibrations, Shape } from './shape.js';

/** A frame of reference that may go by a file. Stored annotations and links have these, for images without UIDs. */
const BY_FILE = /^(series:|image:[\da-f]{1,8}-\d+x\d+(#\d+)?$)/;

interface Content {
  shapes: Shape[];
  calibrations: Calibrations;
}

export const hasNameKeys = ({ shapes, calibrations }: Pick<Scope, 'shapes' | 'calibrations'>): boolean =>
  shapes.some(({ frameOfReference }) => BY_FILE.test(frameOfReference)) ||
  Object.keys(calibrations).some((key) => BY_FILE.test(key));

/** From each other key of the images to the one that they have now. A key that an open image has is left to it. */
function currentKeysOf(images: OpenImage[]): Map<string, string> {
  const inUse = new Set(images.map(frameOfReferenceKeyOf));
  const current = new Map<string, string>();
  for (const image of images) {
    for (const key of otherKeysOf(image))
      if (!inUse.has(key) && !current.has(key)) current.set(key, frameOfReferenceKeyOf(image));
  }
  return current;
}

function withKeyFrom(currentKeys: Map<string, string>, shape: Shape): Shape {
  const frameOfReference = currentKeys.get(shape.frameOfReference);
  return frameOfReference ? { ...shape, frameOfReference } : shape;
}

/** Ties what names an open image by name and size, or a stack by any of its files, to their key. The rest stays as it is. */
export function withContentKeys(given: Pick<Scope, 'shapes' | 'calibrations'>, images: OpenImage[]): Content {
  const framesOfReference = currentKeysOf(hasNameKeys(given) ? images : []);
  const keys = new Map(
    [...framesOfReference].map(([byName, byContent]) => [calibrationKeyOf(byName), calibrationKeyOf(byContent)]),
  );
  return {
    shapes: given.shapes.map((shape) => withKeyFrom(framesOfReference, shape)),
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
  if (changed.length > 0) {
    // A shape may have been drawn while its stack was still loading.
    const currentKeys = currentKeysOf(images);
    scope.shapeList.rewriteHistory((shape) => withKeyFrom(currentKeys, shape));
  }
  scope.loadCalibrations(
    Object.entries(calibrations).filter(([key]) => !(key in factors)),
    Object.keys(factors).filter((key) => !(key in calibrations)),
  );
}
