import { DicomError } from '../../base/problem.js';
import { numberOption, type Command, type CommandOptions } from '../../engine/commands.js';
import { geometryOf } from '../../viewport/shown-series.js';
import type { View } from '../../viewport/view.js';
import { targetInSeries } from '../calibration-keys.js';
import { ensureScope } from '../scope-membership.js';
import { viewPlaneOf } from '../view-plane.js';
import { idOf } from './annotation-id.js';
import { shapeFrom, shapeWith, type TypedInput } from './checked-input.js';
import { seriesOfScope } from './measurer.js';
import { ownSeriesOf } from './own-series.js';
import { reveal } from './reveal.js';
import type { Shape } from './shape.js';

/** The one that `id` names, or without one, the selected one. */
export function shapeNamed(view: View, { id }: CommandOptions): Shape {
  const scope = ensureScope(view);
  const shape = id === undefined ? scope.selected : scope.shapeList.get(id as string);
  if (shape) return shape;
  const reason =
    id === undefined ? 'No annotation is selected.' : `There is no annotation with the id "${id as string}".`;
  throw new DicomError('invalid-command', reason);
}

/** Throws, saying why, if it is no shape, or if its id is taken. */
export function addShape(view: View, id: string, input: TypedInput): Shape {
  const seriesGeometry = geometryOf(view);
  if (!seriesGeometry) throw new DicomError('invalid-command', 'There is no image to annotate.');
  const { shapeList } = ensureScope(view);
  if (shapeList.get(id))
    throw new DicomError(
      'invalid-annotations',
      `The annotation was refused: there already is one with the id "${id}".`,
    );
  const place = viewPlaneOf(view) ?? { seriesGeometry, frameOfReference: [...seriesGeometry.stacks.keys()][0] };
  const shape = shapeFrom(id, input, place);
  shapeList.edit([shape]);
  return shape;
}

/** Selects a shape, unhides it and goes to it. */
export function showShape(view: View, shape: Shape): Promise<boolean> {
  const scope = ensureScope(view);
  if (shape.hidden) scope.shapeList.edit([{ ...shape, hidden: false }]);
  scope.select(shape.id);
  return reveal(view, shape);
}

export const annotationCommands: Record<string, Command<View>> = {
  'add-annotation'(view, options) {
    const shape = addShape(view, idOf(options), { type: 'freehand', ...options } as TypedInput);
    if (options.select) ensureScope(view).select(shape.id);
  },

  'delete-annotation': (view, options) => ensureScope(view).shapeList.edit([], [shapeNamed(view, options).id]),

  'update-annotation'(view, options) {
    const shape = shapeNamed(view, options);
    ensureScope(view).shapeList.edit([shapeWith(shape, options, ownSeriesOf(shape, seriesOfScope(view)))]);
  },

  'show-annotation': (view, options) => void showShape(view, shapeNamed(view, options)),

  /** `factor` is the millimetres in one unit of the image's plane. Without it, the file's spacing counts again. */
  calibrate(view, options) {
    const viewPlane = viewPlaneOf(view);
    const factor = options.factor === undefined ? undefined : numberOption(options, 'factor');
    if (!viewPlane) throw new DicomError('invalid-command', 'There is no image to calibrate.');
    if (factor !== undefined && !(factor > 0))
      throw new DicomError('invalid-command', 'The command\'s "factor" option must be above 0.');
    const scope = ensureScope(view);
    const target = targetInSeries(viewPlane.frameOfReference, viewPlane.seriesGeometry);
    scope.calibrate(scope.calibrationKeys.reserve(target), factor);
  },
};
