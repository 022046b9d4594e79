import { DicomError } from '../../base/problem.js';
import { numberOption, type Command, type CommandOptions } from '../../engine/commands.js';
import type { View } from '../../viewport/view.js';
import { targetInSeries } from '../calibration-keys.js';
import { ensureScope } from '../scope-membership.js';
import { viewPlaneOf } from '../view-plane.js';
import { shapeWith } from './checked-input.js';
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

/** Selects a shape, unhides it and goes to it. */
export function showShape(view: View, shape: Shape): Promise<boolean> {
  const scope = ensureScope(view);
  if (shape.hidden) scope.shapeList.edit([{ ...shape, hidden: false }]);
  scope.select(shape.id);
  return reveal(view, shape);
}

export const annotationCommands: Record<string, Command<View>> = {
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
