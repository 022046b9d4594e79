import type { LongWork } from '../../../core/base/long-work.js';
import { normalOf } from '../../../core/geometry/plane.js';
import { scale, subtract, type Vec3 } from '../../../core/geometry/vector.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { imagesOn, thicknessAt } from '../../../core/labelmap/target.js';
import { planeAt, voxelCount, type VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import type { MaskTarget } from './exchange.js';

export type Labels = Uint8Array | Uint16Array | Int32Array;

/** The smallest array that holds the segments' indices. */
export function labelArrayFor(segments: Segment[]): new (length: number) => Labels {
  const highest = Math.max(...segments.map(({ index }) => index));
  return highest < 2 ** 8 ? Uint8Array : highest < 2 ** 16 ? Uint16Array : Int32Array;
}

/**
 * Gives a function that writes a plane of segments on one grid as labels, from an offset. Where they overlap the
 * smaller shows, so that a lesion is not lost in its organ.
 */
export function labelPainter(segments: Segment[]): (k: number, labels: Labels, offset?: number) => void {
  const largestFirst = segments
    .map((segment) => ({ ...segment, count: voxelCount(segment.mask) }))
    .sort((a, b) => b.count - a.count);
  return (k, labels, offset = 0) => {
    for (const { index, mask } of largestFirst) {
      mask.forEachRun(({ first, last, j }) => {
        const start = offset + j * mask.columns;
        labels.fill(index, start + first, start + last + 1);
      }, k);
    }
  };
}

/**
 * An even grid as a file's steps along i, j and k, and its first voxel's centre, in LPS. Programs that ignore these expect a
 * mask's slices in the same order as its image's, which may be `reversed`.
 */
export function stepsOf(grid: VoxelGrid, target: MaskTarget): { steps: Vec3[]; origin: Vec3; reversed: boolean } {
  const images = imagesOn(grid, target);
  const reversed = (images[0]?.frame ?? 0) > (images.at(-1)?.frame ?? Infinity);
  const positions = reversed ? [...grid.positions].reverse() : grid.positions;
  const step =
    positions.length > 1
      ? scale(subtract(positions[positions.length - 1], positions[0]), 1 / (positions.length - 1))
      : scale(normalOf(planeAt(grid, 0)), thicknessAt(grid, 0));
  const steps = [scale(grid.right, grid.pixelWidth), scale(grid.down, grid.pixelHeight), step];
  return { steps, origin: positions[0], reversed };
}

/** The slices of a file in turn, after its `header`. The page gets turns in between. */
export function sliceStream(
  { positions }: VoxelGrid,
  reversed: boolean,
  sliceAt: (k: number) => Labels,
  work: LongWork,
  header?: Uint8Array<ArrayBuffer>,
): ReadableStream<BufferSource> {
  work.begin(1);
  let done = 0;
  return new ReadableStream<BufferSource>({
    start: (stream) => header && stream.enqueue(header),
    async pull(stream) {
      await work.pause(done / positions.length);
      stream.enqueue(new Uint8Array(sliceAt(reversed ? positions.length - 1 - done : done).buffer as ArrayBuffer));
      if (++done === positions.length) stream.close();
    },
  });
}
