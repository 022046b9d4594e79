import type { Vec2, Vec3 } from '../../geometry/vector.js';
import { brushStroke } from '../../labelmap/brush.js';
import { union } from '../../labelmap/mask-sets.js';
import type { Mask } from '../../labelmap/segment.js';
import { withinRange } from '../../labelmap/threshold.js';
import { emptyMask, voxelAt, type VoxelGrid } from '../../labelmap/voxel-grid.js';
import type { Brush, HeldSegment, MaskStore } from './mask-store.js';
import { painted, startedOn, type Dab, type Painted } from './paint.js';
import type { ReferenceVolume, MaskPlane } from './reference-volume.js';

/** The values that a tool which starts at `seed` takes. Undefined outside the data. */
export async function rangeAt(
  referenceVolume: ReferenceVolume,
  seed: Vec3,
  { threshold, tolerance }: Brush,
  windowWidth: number,
): Promise<Vec2 | undefined> {
  if (threshold) return threshold;
  const voxel = voxelAt(referenceVolume.target.grid, seed);
  if (!voxel) return undefined;
  const slice = await referenceVolume.values(voxel[2]);
  const value = slice.toValue(slice.pixels[voxel[1] * referenceVolume.target.grid.columns + voxel[0]]);
  const reach = tolerance ?? windowWidth / 10;
  return [value - reach, value + reach];
}

/** Makes a dab one step of the history. `segment` may be new, and may have changed since it was looked up. */
export function commit(store: MaskStore, segment: HeldSegment, isNew: boolean, dab: Dab, run?: unknown): Painted {
  const present = store.list.get(segment.id) ?? (isNew ? segment : undefined);
  if (!present) return { changed: [], blockedBy: [] };
  const result = painted(startedOn(present, segment.referenceVolume), store.list.items, dab);
  store.list.edit(result.changed, [], run);
  if (result.changed.length > 0) store.activate(segment.id);
  return result;
}

/** One press of a brush, shown as a draft until it ends. */
export class BrushStroke {
  private readonly grid: VoxelGrid;
  private readonly isNew: boolean;
  private readonly brush: Brush;
  private readonly radius: number;
  private swept: Mask;
  private last?: Vec3;
  private cancelled = false;
  /** The threshold brush has to wait for pixels. */
  private steps?: Promise<void>;

  /** With a `range`, it takes only voxels of those values. */
  constructor(
    private readonly store: MaskStore,
    private readonly segment: HeldSegment,
    private readonly maskPlane: MaskPlane,
    private readonly erase: boolean,
    private readonly range?: Promise<Vec2 | undefined>,
  ) {
    this.grid = range ? maskPlane.referenceVolume.target.grid : segment.grid;
    this.swept = emptyMask(this.grid);
    this.isNew = !store.list.get(segment.id);
    this.brush = store.brush;
    this.radius = this.brush.size / 2 / (store.scope.calibrationOf(maskPlane.referenceVolume.calibrationTarget) ?? 1);
  }

  to(point: Vec3): void {
    const { maskPlane, range } = this;
    const flat = this.brush.shape === 'circle' || !maskPlane.referenceVolume.placed;
    const piece = brushStroke(this.grid, this.last ?? point, point, this.radius, flat ? maskPlane.normal : undefined);
    this.last = point;
    if (!range) return this.add(piece);
    this.steps = (this.steps ?? Promise.resolve()).then(async () => {
      const limits = await range;
      const wanted = maskPlane.referenceVolume.slices.flatMap((_, k) => (piece.planeRows(k) ? [k] : []));
      const slices = new Map(
        await Promise.all(wanted.map(async (k) => [k, await maskPlane.referenceVolume.values(k)] as const)),
      );
      if (limits) this.add(withinRange(piece, (k) => slices.get(k)!, ...limits));
    });
    // A failure is reported when the stroke ends.
    this.steps.catch(() => undefined);
  }

  /** Rejects, and changes nothing, if a slice that it needed could not be read. `then` hears what it did. */
  async finish(then: (result: Painted) => void): Promise<void> {
    try {
      if (this.steps) await this.steps;
      if (!this.cancelled) then(commit(this.store, this.segment, this.isNew, this.dabOf(this.swept)));
    } finally {
      this.cancel();
    }
  }

  cancel(): void {
    this.cancelled = true;
    this.store.drafts = new Map();
    this.store.scope.notify();
  }

  private dabOf(mask: Mask): Dab {
    return { grid: this.grid, mask, erase: this.erase, overlap: this.brush.overlap, normal: this.maskPlane.normal };
  }

  private add(piece: Mask): void {
    if (this.cancelled) return;
    const { store, segment } = this;
    this.swept = union(this.swept, piece);
    const { drawn } = store;
    const present = drawn.find(({ id }) => id === segment.id) ?? segment;
    const { changed } = painted(startedOn(present, segment.referenceVolume), drawn, this.dabOf(piece));
    for (const draft of changed) store.drafts.set(draft.id, draft);
    store.scope.notify();
  }
}
