// sessions/ saves and restores what a user has made of a study: `save()`, `restore()` and drafts. This file takes the edits of
// some studies out of a scope, and puts them back.

import { DicomError, type Problem } from '../../../core/base/problem.js';
import { newUid } from '../../../core/base/uid.js';
import { seriesShownIn } from '../../../core/editing/annotations/own-series.js';
import type { Shape } from '../../../core/editing/annotations/shape.js';
import { targetsOfSeries, type CalibrationTarget } from '../../../core/editing/calibration-keys.js';
import type { SavedPart } from '../../../core/editing/saved-shapes.js';
import type { Scope } from '../../../core/editing/scope.js';
import { masksIn, type HeldSegment } from '../../../core/editing/segmentation/mask-store.js';
import { studyKeyOf, studyOfShape } from '../../../core/editing/study-key.js';
import { sameVoxels } from '../../../core/labelmap/mask-sets.js';
import { imagesOfScope } from '../../../core/viewport/shown-series.js';
import type { View } from '../../../core/viewport/view.js';
import { toStored } from '../../formats/annotations/json.js';
import { namesOf } from '../../formats/masks/reading.js';
import type { Session } from '../../formats/sessions/session-file.js';
import { placeSegments, type OpenSeries } from './place-segments.js';

/** What a viewer adds to the sessions of its viewports. */
export interface SessionHost {
  openSeries: OpenSeries;
  derived: Session['derived'];
}

/** Which of a scope's edits are meant. Without `studies`, all of them. */
export interface Extent {
  scope: Scope;
  studies?: string[];
  /** Calibrations that count even if no shape uses them. */
  targets: CalibrationTarget[];
}

type Edits = Pick<Session<HeldSegment>, 'shapes' | 'calibrations' | 'segments'>;

export const studyOfSegment = ({ referenceVolume }: HeldSegment): string => studyKeyOf(referenceVolume.seriesGeometry);

const covers = ({ studies }: Extent, study: string): boolean => !studies || studies.includes(study);

/** The studies that some views show. */
export function extentOf(scope: Scope, views: View[]): Required<Extent> {
  const shown = seriesShownIn(views);
  return { scope, studies: [...new Set(shown.map(studyKeyOf))], targets: shown.flatMap(targetsOfSeries) };
}

function shapesOf(extent: Extent): SavedPart {
  const { scope, studies, targets } = extent;
  const frames = new Set(targets.map(({ frameOfReference }) => frameOfReference));
  // A shape from a file may name no study.
  const isMeant = (shape: Shape): boolean =>
    covers(extent, studyOfShape(shape)) || (!shape.image?.studyUid && frames.has(shape.frameOfReference));
  const part = scope.saved.partOf(isMeant, targets);
  return studies ? part : { ...part, calibrations: scope.calibrations, coversCalibration: () => true };
}

const segmentsOf = (extent: Extent): HeldSegment[] =>
  (extent.scope.masks?.list.items ?? []).filter((segment) => covers(extent, studyOfSegment(segment)));

export function isModified(extent: Extent): boolean {
  const { saved, masks } = extent.scope;
  const part = shapesOf(extent);
  return (
    saved.unsaved.some(part.covers) ||
    saved.unsavedCalibrations.some(part.coversCalibration) ||
    Boolean(masks?.unsaved.some((segment) => covers(extent, studyOfSegment(segment))))
  );
}

/** The edits as they are now. `markSaved` records that they, and no later ones, have been stored. */
export function editsOf(extent: Extent): { edits: Edits; markSaved(this: void): void } {
  const { scope } = extent;
  const part = shapesOf(extent);
  const segments = segmentsOf(extent);
  const wholes = segments.map((segment) => ({ ...masksIn(scope).whole(segment) }));
  const calibrations = scope.calibrationKeys.toFile(part.calibrations, part.shapes);
  const markSaved = (): void => {
    scope.saved.mark(part);
    scope.masks?.markSaved(wholes, (segment) => covers(extent, studyOfSegment(segment)));
  };
  return { edits: { shapes: part.shapes, calibrations, segments }, markSaved };
}

/** Throws unless every Study Instance UID of a session is open, or for images without one, some of those images are. */
export function checkStudies(session: Session, open: string[]): void {
  const missing = session.studies.filter((study) => !open.includes(study));
  const uid = missing.find((study) => !study.includes(':'));
  if (!uid && missing.length < session.studies.length) return;
  const which = uid ? `another study, ${uid.slice(0, 64)}` : 'another study: its images are not the ones that are open';
  throw new DicomError('other-study', `This session is for ${which}. Open that study first.`);
}

/** A segment that a layer's source has put in gives its id to its restored self, so that the layer still knows it. */
function withPresentIds(placed: HeldSegment[], present: HeldSegment[]): Map<string, HeldSegment> {
  const free = new Set(present.filter(({ id, asRead }) => asRead && !placed.some((each) => each.id === id)));
  return new Map(
    placed.map((segment) => {
      const { group, asRead, referenceVolume } = segment;
      const twin = [...free].find(
        (each) =>
          each.group === group &&
          each.referenceVolume.key === referenceVolume.key &&
          each.asRead?.index === asRead?.index &&
          each.asRead?.label === asRead?.label &&
          Boolean(asRead && each.asRead && sameVoxels(each.asRead.mask, asRead.mask)),
      );
      if (twin) free.delete(twin);
      return [segment.id, twin ? { ...segment, id: twin.id } : segment];
    }),
  );
}

/** A page may import a model's results each time that it opens. The draft has what the user made of them. */
const isAsImported = ({ mask, label, color, asRead }: HeldSegment): boolean =>
  mask === asRead?.mask && label === asRead.label && color === asRead.color;

export interface Restoring {
  /** What could not be restored. */
  warnings: Problem[];
  /**
   * Puts the edits in place of those of `extent`. With `asDraft` they count as unsaved, and the user's newer edits stay.
   * Its `isAsAdded` tells a shape that nobody has changed since the page added it.
   */
  apply(extent: Extent, asDraft?: { isAsAdded(shape: Shape): boolean }): void;
}

/** Does all that can fail, and changes nothing. */
export async function prepareEdits(session: Session, views: View[], host?: SessionHost): Promise<Restoring> {
  const { placed, unplaced } = await placeSegments(session.segments, views, host?.openSeries);
  const layers = [session.shapes.length > 0 && 'annotations', placed.length > 0 && 'segmentation'];
  await Promise.all(layers.flatMap((name) => (name ? views.map((view) => view.layers.load(name)) : [])));
  const message = `${namesOf(unplaced)} could not be restored: the series that it was made on is not open.`;
  const warnings: Problem[] = unplaced.length > 0 ? [{ code: 'skipped-segment', message, source: '' }] : [];

  const apply: Restoring['apply'] = (extent, asDraft) => {
    const { scope } = extent;
    const { shapeList, saved } = scope;
    const part = shapesOf(extent);
    const present = segmentsOf(extent);
    const byOldId = withPresentIds(placed, present);
    const newIdOf = (id: string): string => byOldId.get(id)?.id ?? id;
    const asText = (shape: Shape): string => JSON.stringify([toStored([shape], {}), shape.segment]);
    const shapes = session.shapes.map((stored) => {
      const shape = stored.segment ? { ...stored, segment: newIdOf(stored.segment) } : stored;
      const twin = shapeList.get(shape.id);
      return twin && asText(twin) === asText(shape) ? twin : shape;
    });
    const calibrations = Object.entries(scope.calibrationKeys.fromFile(session.calibrations, imagesOfScope(views)));
    const kept = new Set([...shapes, ...byOldId.values()].map(({ id }) => id));
    const gone = {
      shapes: part.shapes.filter(({ id }) => !kept.has(id)).map(({ id }) => id),
      calibrations: Object.keys(part.calibrations).filter((key) => !calibrations.some(([each]) => each === key)),
      segments: present.filter(({ id }) => !kept.has(id)),
    };
    const masks = placed.length + present.length > 0 ? masksIn(scope) : undefined;
    if (asDraft) {
      const isNewer = (key: string): boolean => saved.unsavedCalibrations.includes(key);
      const stays = (segment: HeldSegment): boolean => Boolean(masks?.list.get(segment.id) && masks.isEdited(segment));
      // Where both have changed one thing, there are two of it afterwards, and the user deletes one.
      const beside = <Item extends { id: string }>(item: Item): Item => ({ ...item, id: newUid() });
      const segments = [...byOldId.values()].map((segment) => {
        const twin = masks?.list.get(segment.id);
        return twin && stays(twin) && !isAsImported(twin) ? beside(segment) : segment;
      });
      const removed = gone.segments.filter((segment) => !stays(segment)).map(({ id }) => id);
      masks?.list.load([], [...removed, ...segments.map(({ id }) => id)]);
      for (const segment of segments) masks?.list.load(masks.numbered([segment]));
      const isChanged = (shape: Shape): boolean => {
        const twin = shapeList.get(shape.id);
        return shape !== twin && saved.isEdited(shape.id) && !(twin && asDraft.isAsAdded(twin));
      };
      shapeList.load(
        shapes.map((shape) => (isChanged(shape) ? beside(shape) : shape)),
        gone.shapes.filter((id) => !saved.isEdited(id)),
      );
      scope.resumeCalibrations(
        calibrations.filter(([key]) => !isNewer(key)),
        gone.calibrations.filter((key) => !isNewer(key)),
      );
    } else {
      masks?.list.load(
        [],
        present.map(({ id }) => id),
      );
      masks?.list.load([...byOldId.values()]);
      shapeList.load(
        [],
        part.shapes.map(({ id }) => id),
      );
      shapeList.load(shapes);
      scope.resumeCalibrations(calibrations, gone.calibrations);
      editsOf(extent).markSaved();
    }
    if (host)
      host.derived = Object.fromEntries(Object.entries(session.derived).map(([set, ids]) => [set, ids.map(newIdOf)]));
    scope.history.forgetShown();
    scope.notify();
  };
  return { warnings, apply };
}
