// Segmentation. A `MaskStore` holds a scope's segments, each on the grid of a `ReferenceVolume`. `MaskEditor` turns the
// user's input into strokes, paint.ts has the rules for locks and overlaps, and `MaskPresenter` shows the result. The
// algorithms on voxels are in core/labelmap.

import { plain } from '../../base/text/plain.js';
import { t } from '../../base/text/translate.js';
import { newUid } from '../../base/uid.js';
import type { Vec2, Vec3 } from '../../geometry/vector.js';
import { defaultColor } from '../../labelmap/colors.js';
import { sameVoxels } from '../../labelmap/mask-sets.js';
import type { Mask, Segment } from '../../labelmap/segment.js';
import { emptyMask } from '../../labelmap/voxel-grid.js';
import type { View } from '../../viewport/view.js';
import { ensureScope } from '../scope-membership.js';
import type { Scope } from '../scope.js';
import { UndoableList } from '../undoable-list.js';
import { ContourTies } from './contour-ties.js';
import { withOverlaps } from './overlaps.js';
import { referenceVolumeOf, type ReferenceVolume } from './reference-volume.js';

/** A segment in a scope. */
export interface HeldSegment extends Segment {
  id: string;
  /** The images that it was drawn on or read for. Its values and references are theirs, whatever is shown. */
  referenceVolume: ReferenceVolume;
  /** The segmentation that it is part of. No two segments of one group and frame of reference have the same index. */
  group: number;
  /** It overlapped others in its file. Painting it leaves other segments as they are, and painting them leaves it. */
  overlaps?: boolean;
  /** The normal of the plane that it was last painted in. */
  normal?: Vec3;
  /** The voxels that were turned into contours, and whether they then left `mask`. */
  traced?: { mask: Mask; cleared: boolean };
}

/** How the tools of a scope paint. */
export interface Brush {
  /** The diameter, in millimetres. */
  size: number;
  shape: 'circle' | 'sphere';
  /** The values that the threshold brush and region growing take. Without it, those near the value at the start. */
  threshold?: Vec2;
  /** How near that is. The default is a tenth of the window. */
  tolerance?: number;
  /** Painting leaves other segments as they are. */
  overlap: boolean;
}

function showsStudyOf(view: View, referenceVolume: ReferenceVolume): boolean {
  const shown = referenceVolumeOf(view);
  if (!shown) return false;
  const [study, shownStudy] = [referenceVolume, shown].map(({ slices }) => slices[0].metadata.studyUid);
  return shown.sharesFrameOfReference(referenceVolume) || (study !== undefined && study === shownStudy);
}

/** The segments of one scope. */
export class MaskStore {
  readonly list: UndoableList<HeldSegment>;
  readonly ties: ContourTies;
  brush: Brush = { size: 10, shape: 'circle', overlap: false };
  /** What a stroke under way makes of some segments, by id. */
  drafts = new Map<string, HeldSegment>();
  /** Edits that wait for pixels. */
  work: Promise<unknown> = Promise.resolve();

  private activeId?: string;
  /** Each segment as it was when it was loaded or saved, by id. */
  private readonly saved = new Map<string, HeldSegment>();
  /** The SOP Instance UID of the structure set that each segment was last saved in, by id. */
  private readonly savedIn = new Map<string, string>();

  constructor(readonly scope: Scope) {
    this.list = new UndoableList<HeldSegment>(
      scope.history,
      ({ id }) => id,
      (change) => {
        scope.notify();
        scope.events.emit('segments-change', change);
      },
      (segments) =>
        segments.some(({ referenceVolume }) => scope.shownViews.some((view) => showsStudyOf(view, referenceVolume))),
    );
    this.ties = new ContourTies(scope, this.list);
  }

  /** With the stroke under way. */
  get drawn(): HeldSegment[] {
    const { list, drafts } = this;
    const fresh = [...drafts.values()].filter(({ id }) => !list.get(id));
    return [...list.items.map((segment) => drafts.get(segment.id) ?? segment), ...fresh];
  }

  segmentsIn(referenceVolume: ReferenceVolume | undefined, group?: number): HeldSegment[] {
    return this.list.items.filter(
      (each) =>
        each.referenceVolume.sharesFrameOfReference(referenceVolume ?? each.referenceVolume) &&
        each.group === (group ?? each.group),
    );
  }

  /** The one that the tools paint, of those on offer. */
  activeAmong(segments: HeldSegment[]): HeldSegment | undefined {
    return segments.find(({ id }) => id === this.activeId) ?? segments[0];
  }

  activate(id: string): void {
    this.activeId = id;
    this.scope.notify();
  }

  setBrush(changes: Partial<Brush>): void {
    this.brush = { ...this.brush, ...changes };
    this.scope.notify();
  }

  /** An empty segment that is not in the list yet. */
  newSegment(referenceVolume: ReferenceVolume, group: number): HeldSegment {
    const { grid } = referenceVolume.target;
    const peers = this.segmentsIn(referenceVolume, group);
    // With the deleted ones, so that a file is still replaced when none of its segments is left.
    const sources = [...peers, ...this.savedAmong(referenceVolume, group)].flatMap(({ source }) => source ?? []);
    const index = Math.max(0, ...peers.map((other) => other.index), ...sources.map((each) => each.highestIndex)) + 1;
    const properties = {
      label: plain(t('Segment {number}', { number: index })),
      color: defaultColor(index),
      visible: true,
      locked: false,
    };
    const place = { referenceVolume, group, source: sources[0], grid, mask: emptyMask(grid) };
    return { id: newUid(), index, algorithm: { type: 'MANUAL' }, ...place, ...properties };
  }

  /** Segments from files, ready for a group. */
  adopt(segments: Segment[], referenceVolume: ReferenceVolume, group: number): HeldSegment[] {
    const held = segments.map((segment) => ({ ...segment, id: newUid(), referenceVolume, group }));
    return this.numbered(withOverlaps(held, this.segmentsIn(referenceVolume, group).map(this.whole)));
  }

  /** Segments of one group that are not in the list. Each keeps its number unless one that is there has it. */
  numbered(segments: HeldSegment[]): HeldSegment[] {
    const present = segments.length > 0 ? this.segmentsIn(segments[0].referenceVolume, segments[0].group) : [];
    const taken = new Set(present.map(({ index }) => index));
    let highest = Math.max(
      0,
      ...[...present, ...segments].flatMap((each) => [each.index, each.source?.highestIndex ?? 0]),
    );
    return segments.map((segment) => (taken.has(segment.index) ? { ...segment, index: ++highest } : segment));
  }

  /** A segment as a file is to hold it: with the contours that are part of it. */
  readonly whole = (segment: HeldSegment): HeldSegment => this.ties.whole(segment);

  /** Adds segments as one step of the history. Those of a `stored` file need no saving, and nor does undoing the step. */
  import(segments: HeldSegment[], stored: boolean = false): void {
    if (!stored || segments.length === 0) return this.list.edit(segments);
    const run = {};
    const nothing = (): void => undefined;
    const remember = (): void => segments.forEach((segment) => this.saved.set(segment.id, segment));
    const forget = (): void => segments.forEach(({ id }) => this.saved.delete(id));
    // On both sides of the edit, so that its listeners hear the right answer whichever way the history goes.
    remember();
    this.scope.history.add({ undo: nothing, redo: remember }, run);
    this.list.edit(segments, [], run);
    this.scope.history.add({ undo: forget, redo: nothing }, run);
  }

  /** Puts in and takes out segments that are as a file has them. */
  load(put: HeldSegment[], remove: HeldSegment[] = []): void {
    for (const { id } of remove) this.saved.delete(id);
    for (const segment of put) this.saved.set(segment.id, segment);
    this.list.load(
      put,
      remove.map(({ id }) => id),
    );
  }

  /** Whether a segment differs from what was loaded or saved in anything that a file holds. */
  isEdited({ id }: HeldSegment): boolean {
    const now = this.list.get(id);
    const then = this.saved.get(id);
    if (!now || !then) return now !== then;
    return now.label !== then.label || now.color !== then.color || !sameVoxels(this.whole(now).mask, then.mask);
  }

  /** Without a reference volume, it covers every patient and series. */
  isModified(group?: number, referenceVolume?: ReferenceVolume): boolean {
    return [...this.segmentsIn(referenceVolume, group), ...this.savedAmong(referenceVolume, group)].some((each) =>
      this.isEdited(each),
    );
  }

  /** Those that have been added, changed or deleted since they were loaded or saved. */
  get unsaved(): HeldSegment[] {
    const deleted = [...this.saved.values()].filter(({ id }) => !this.list.get(id));
    return [...this.list.items.filter((segment) => this.isEdited(segment)), ...deleted];
  }

  /** Records `segments` as all that is saved of the segments that `covers` picks. */
  markSaved(segments: HeldSegment[], covers: (segment: HeldSegment) => boolean, structureSetUid?: string): void {
    for (const segment of this.saved.values()) if (covers(segment)) this.saved.delete(segment.id);
    for (const segment of segments) {
      this.saved.set(segment.id, segment === this.list.get(segment.id) ? this.whole(segment) : segment);
      if (structureSetUid) this.savedIn.set(segment.id, structureSetUid);
    }
    this.scope.notify();
  }

  /** The SOP Instance UID of the structure set that some segments were last saved in. */
  lastStructureSetOf(segments: HeldSegment[]): string | undefined {
    return segments.map(({ id }) => this.savedIn.get(id)).find(Boolean);
  }

  /** Gives another scope the segments that it lacks. */
  copyTo(scope: Scope): void {
    const other = masksIn(scope);
    for (const segment of this.list.items.filter(({ id }) => !other.list.get(id))) {
      const saved = this.saved.get(segment.id);
      const savedIn = this.savedIn.get(segment.id);
      if (saved) other.saved.set(segment.id, saved);
      if (savedIn) other.savedIn.set(segment.id, savedIn);
      other.list.load(other.numbered([segment]));
    }
  }

  private savedAmong(referenceVolume: ReferenceVolume | undefined, group: number | undefined): HeldSegment[] {
    return [...this.saved.values()].filter(
      (each) =>
        each.referenceVolume.sharesFrameOfReference(referenceVolume ?? each.referenceVolume) &&
        each.group === (group ?? each.group),
    );
  }
}

export const masksIn = (scope: Scope): MaskStore => (scope.masks ??= new MaskStore(scope));

export const masksOf = (view: View): MaskStore => masksIn(ensureScope(view));
