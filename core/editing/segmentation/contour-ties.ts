import { sameItems } from '../../base/lists.js';
import { subtract, union } from '../../labelmap/mask-sets.js';
import type { Shape } from '../annotations/shape.js';
import type { Scope } from '../scope.js';
import type { UndoableList } from '../undoable-list.js';
import { canFill, maskOfShapes } from './contours.js';
import type { HeldSegment } from './mask-store.js';
import { withMask } from './paint.js';

/** Which annotations are the contours of each segment, and what the segment is with them. */
export class ContourTies {
  private known?: { from: unknown[]; contours: Map<HeldSegment, Shape[]> };
  private readonly wholes = new WeakMap<HeldSegment, { contours: Shape[]; whole: HeldSegment }>();

  constructor(
    private readonly scope: Scope,
    private readonly segments: UndoableList<HeldSegment>,
  ) {}

  /** The closed shapes that were traced from a segment, or that carry its label. */
  contoursOf(segment: HeldSegment): Shape[] {
    const from = [this.scope.shapes, this.segments.items];
    if (!this.known || !sameItems(from, this.known.from)) this.known = { from, contours: new Map() };
    const { contours } = this.known;
    const isOwn = (shape: Shape): boolean => this.belongs(shape, segment) && canFill(shape, segment.referenceVolume);
    const own = contours.get(segment) ?? this.scope.shapes.filter(isOwn);
    contours.set(segment, own);
    return own;
  }

  /** The contours that are part of a segment. A label alone is enough only while the segment is being edited as contours. */
  partsOf(segment: HeldSegment): Shape[] {
    return this.contoursOf(segment).filter((shape) => segment.traced?.cleared || this.segments.get(shape.segment));
  }

  /** A segment as the user sees it, with its contours filled. The same object until either changes. */
  whole(segment: HeldSegment): HeldSegment {
    const contours = this.partsOf(segment);
    if (contours.length === 0) return segment;
    const known = this.wholes.get(segment);
    if (known && sameItems(known.contours, contours)) return known.whole;
    const { traced, mask } = segment;
    const filled = maskOfShapes(contours, segment);
    // Contours that are a copy must not bring back voxels that were erased since.
    const added = traced && !traced.cleared ? subtract(filled, traced.mask) : filled;
    const whole = withMask(segment, union(mask, added));
    this.wholes.set(segment, { contours, whole });
    return whole;
  }

  /** Freehand shapes that the user may take for part of some segments, though no file of those will hold them. */
  straysAmong(segments: HeldSegment[]): Shape[] {
    const editing = segments.filter((segment) => segment.traced?.cleared && this.partsOf(segment).length > 0);
    return this.scope.shapes.filter((shape) =>
      shape.closed
        ? shape.type === 'freehand' &&
          !shape.label &&
          !shape.segment &&
          editing.some(({ referenceVolume }) => canFill(shape, referenceVolume))
        : segments.some(({ id }) => id === shape.segment),
    );
  }

  private belongs({ label, segment: id }: Shape, segment: HeldSegment): boolean {
    const tied = this.segments.get(id);
    if (!tied) return label !== '' && label === segment.label;
    if (label === '' || label === tied.label) return tied.id === segment.id;
    // Giving a contour the label of another segment moves it there.
    const labelled = this.segments.items.find(
      (each) => each.label === label && each.referenceVolume.sharesFrameOfReference(tied.referenceVolume),
    );
    return (labelled ?? tied).id === segment.id;
  }
}
