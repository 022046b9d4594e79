import type { WorkOptions } from '../../base/long-work.js';
import { commandFailure, type Command, type CommandOptions } from '../../engine/commands.js';
import type { View } from '../../viewport/view.js';
import { ensureScope } from '../scope-membership.js';
import { parseBrush } from './brush-rules.js';
import { fillGaps } from './fill-gaps.js';
import { sayBlocked } from './hints.js';
import { masksOf, type HeldSegment } from './mask-store.js';
import { referenceVolumeOf, type ReferenceVolume } from './reference-volume.js';
import {
  applyShapes,
  keepLargestIsland,
  refuse,
  showSegment,
  turnIntoContours,
  updateSegment,
  withProperties,
} from './segment-edits.js';
import { segmentationsIn } from './segmentations.js';

export const referenceVolumeFor = (view: View): ReferenceVolume =>
  referenceVolumeOf(view) ?? refuse('There are no images to segment yet.');

/** The one that `index` names, within `group` if that is given. Without an index, the active one. */
export function segmentNamed(view: View, { index, group }: CommandOptions): HeldSegment {
  const store = masksOf(view);
  const referenceVolume = referenceVolumeFor(view);
  const segments =
    typeof group === 'number'
      ? store.segmentsIn(referenceVolume, group)
      : segmentationsIn(store.scope).listedIn(referenceVolume);
  const segment =
    index === undefined ? store.activeAmong(segments) : segments.find((each) => each.index === Number(index));
  return (
    segment ??
    refuse(index === undefined ? 'There is no segment.' : `There is no segment with the index ${index as number}.`)
  );
}

export function addSegment(view: View, options: CommandOptions): HeldSegment {
  const store = masksOf(view);
  const referenceVolume = referenceVolumeFor(view);
  const group =
    typeof options.group === 'number'
      ? options.group
      : (segmentationsIn(store.scope).paintedIn(view, referenceVolume)?.group ?? 0);
  const segment = withProperties(store.newSegment(referenceVolume, group), options);
  store.list.edit([segment]);
  store.activate(segment.id);
  return segment;
}

function interpolate(view: View, options: CommandOptions): void {
  const { signal, onProgress } = options as WorkOptions;
  fillGaps(view, segmentNamed(view, options), { signal, onProgress }).catch((thrown: unknown) => {
    if (!signal?.aborted) view.warn(commandFailure('interpolate-segment', thrown));
  });
}

const useContour = (cut: boolean) => (view: View, options: CommandOptions) => {
  const scope = ensureScope(view);
  const referenceVolume = referenceVolumeFor(view);
  const shape = options.id === undefined ? scope.selected : scope.shapeList.get(options.id as string);
  const fallback = options.index === undefined ? segmentationsIn(scope).paintedIn(view, referenceVolume) : undefined;
  const shapes = [shape ?? refuse('There is no such annotation.')];
  const { blockedBy } = applyShapes(masksOf(view), fallback ?? segmentNamed(view, options), referenceVolume, shapes, {
    cut,
    consume: Boolean(options.consume),
  });
  sayBlocked(view, blockedBy);
};

export const maskCommands: Record<string, Command<View>> = {
  'add-segment': (view, options) => void addSegment(view, options),
  'update-segment': (view, options) => updateSegment(masksOf(view), segmentNamed(view, options), options),
  'delete-segment': (view, options) => masksOf(view).list.edit([], [segmentNamed(view, options).id]),
  'select-segment': (view, options) => masksOf(view).activate(segmentNamed(view, options).id),
  'show-segment': (view, options) => void showSegment(masksOf(view), segmentNamed(view, options)),
  'keep-largest-island': (view, options) => keepLargestIsland(masksOf(view), segmentNamed(view, options)),
  'interpolate-segment': interpolate,
  'add-contour': useContour(false),
  'cut-contour': useContour(true),

  'segment-to-contours': (view, options) =>
    turnIntoContours(masksOf(view), segmentNamed(view, options), Boolean(options.clear)),

  'contours-to-segment'(view, options) {
    const store = masksOf(view);
    const segment = segmentNamed(view, options);
    const contours = store.ties.contoursOf(segment);
    sayBlocked(view, applyShapes(store, segment, referenceVolumeFor(view), contours, { consume: true }).blockedBy);
  },

  'set-brush': (view, options) =>
    masksOf(view).setBrush(
      parseBrush(options, (name, expected) => refuse(`The brush’s "${name}" must be ${expected}.`)),
    ),
};
