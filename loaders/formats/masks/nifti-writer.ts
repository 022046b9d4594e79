import { quat, type mat3 } from 'gl-matrix';
import type { LongWork } from '../../../core/base/long-work.js';
import { cross, dot, normalize, type Vec3 } from '../../../core/geometry/vector.js';
import type { Segment } from '../../../core/labelmap/segment.js';
import { isUnoriented } from '../../../core/labelmap/target.js';
import type { VoxelGrid } from '../../../core/labelmap/voxel-grid.js';
import type { MaskTarget, WriteOptions } from './exchange.js';
import { labelArrayFor, labelPainter, sliceStream, stepsOf, type Labels } from './label-planes.js';

const HEADER_SIZE = 348;
/** By the bytes of a label. */
const DATATYPES: Record<number, number> = { 1: 2, 2: 512, 4: 8 };
const INTENT_LABEL = 1002;
const SCANNER_COORDINATES = 1;
const MILLIMETRES = 2;

/** The qform's b, c and d. Undefined for axes that are not at right angles, as with gantry tilt. */
function quaternionOf(steps: Vec3[]): number[] | undefined {
  const [i, j, k] = steps.map(normalize);
  if (Math.max(Math.abs(dot(i, j)), Math.abs(dot(i, k)), Math.abs(dot(j, k))) > 1e-4) return undefined;
  const rotation = [...i, ...j, ...cross(i, j)] as mat3;
  const [b, c, d, a] = quat.normalize([0, 0, 0, 0], quat.fromMat3([0, 0, 0, 0], rotation));
  return a < 0 ? [-b, -c, -d] : [b, c, d];
}

function headerOf(grid: VoxelGrid, labelBytes: number, target: MaskTarget): Uint8Array<ArrayBuffer> {
  const { steps: lps, origin, reversed } = stepsOf(grid, target);
  const bytes = new Uint8Array(HEADER_SIZE + 4);
  const view = new DataView(bytes.buffer);
  const shorts = (offset: number, values: number[]): void =>
    values.forEach((value, at) => view.setInt16(offset + 2 * at, value, true));
  const reals = (offset: number, values: number[]): void =>
    values.forEach((value, at) => view.setFloat32(offset + 4 * at, value, true));
  const transform = [...lps, origin].map(([x, y, z]): Vec3 => [0 - x, 0 - y, z]);
  const steps = transform.slice(0, 3);
  const quaternion = quaternionOf(steps);

  view.setInt32(0, HEADER_SIZE, true);
  shorts(40, [3, grid.columns, grid.rows, grid.positions.length, 1, 1, 1, 1]);
  shorts(68, [INTENT_LABEL, DATATYPES[labelBytes], 8 * labelBytes]);
  reals(76, [reversed ? -1 : 1, ...steps.map((step) => Math.hypot(...step)), 1, 1, 1, 1]);
  // The offset of the voxels, then their slope.
  reals(108, [bytes.length, 1]);
  bytes[123] = MILLIMETRES;
  if (!isUnoriented(target)) {
    shorts(252, [quaternion ? SCANNER_COORDINATES : 0, SCANNER_COORDINATES]);
    if (quaternion) reals(256, [...quaternion, ...transform[3]]);
    reals(
      280,
      [0, 1, 2].flatMap((row) => transform.map((column) => column[row])),
    );
  }
  bytes.set(new TextEncoder().encode('n+1'), 344);
  return bytes;
}

/** A NIfTI-1 label volume of segments that are on one even grid. It is made a slice at a time. */
export async function writeNifti(
  segments: Segment[],
  target: MaskTarget,
  { gzip = true }: WriteOptions,
  work: LongWork,
): Promise<Blob> {
  const [{ grid }] = segments;
  const LabelArray = labelArrayFor(segments);
  const paint = labelPainter(segments);
  const sliceAt = (k: number): Labels => {
    const labels = new LabelArray(grid.columns * grid.rows);
    paint(k, labels);
    return labels;
  };
  const header = headerOf(grid, new LabelArray(0).BYTES_PER_ELEMENT, target);
  const file = sliceStream(grid, stepsOf(grid, target).reversed, sliceAt, work, header);
  const headers = { 'content-type': gzip ? 'application/gzip' : 'application/octet-stream' };
  return new Response(gzip ? file.pipeThrough(new CompressionStream('gzip')) : file, { headers }).blob();
}
