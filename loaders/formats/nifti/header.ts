import { DicomError } from '../../../core/base/problem.js';
import { cross, scale, type Vec3 } from '../../../core/geometry/vector.js';
import { viewOf } from '../../dicom/data-set.js';

export interface NiftiHeader {
  littleEndian: boolean;
  /** Voxels along i, j and k, and the number of volumes. */
  size: [number, number, number, number];
  datatype: number;
  dataOffset: number;
  slope: number;
  intercept: number;
  /** The steps along i, j and k, and the first voxel's centre, in LPS millimetres. */
  steps: [Vec3, Vec3, Vec3];
  origin: Vec3;
  /** False if the file has neither transform, so that only its spacing is known. */
  oriented: boolean;
  /** Milliseconds from one volume to the next. */
  timeStep?: number;
  displayRange: [number, number];
  description: Uint8Array;
}

/** Where the fields are in each version. Lists start at the offset given. */
const FIELDS = {
  1: {
    dim: 40,
    datatype: 70,
    pixdim: 76,
    dataOffset: 108,
    slope: 112,
    units: 123,
    calMax: 124,
    descrip: 148,
    codes: 252,
    quaternion: 256,
    rows: 280,
  },
  2: {
    dim: 16,
    datatype: 12,
    pixdim: 104,
    dataOffset: 168,
    slope: 176,
    units: 500,
    calMax: 192,
    descrip: 240,
    codes: 344,
    quaternion: 352,
    rows: 400,
  },
};

/** By the low and the high bits of `xyzt_units`. */
const MILLIMETRES = new Map([
  [1, 1000],
  [3, 0.001],
]);
const MILLISECONDS = new Map([
  [8, 1000],
  [16, 1],
  [24, 0.001],
]);

/** The steps of the qform: the columns of the quaternion's rotation, by the voxel's size. */
function quaternionSteps([b, c, d]: number[], [qfac, dx, dy, dz]: number[]): [Vec3, Vec3, Vec3] {
  // Rounding can leave the three a little too long for a unit quaternion.
  const length = Math.max(1, Math.hypot(b, c, d));
  b = b / length;
  c = c / length;
  d = d / length;
  const rest = 1 - b * b - c * c - d * d;
  const a = rest < 1e-7 ? 0 : Math.sqrt(rest);
  const i: Vec3 = [a * a + b * b - c * c - d * d, 2 * (b * c + a * d), 2 * (b * d - a * c)];
  const j: Vec3 = [2 * (b * c - a * d), a * a + c * c - b * b - d * d, 2 * (c * d + a * b)];
  return [scale(i, dx), scale(j, dy), scale(cross(i, j), qfac < 0 ? -dz : dz)];
}

export function readNiftiHeader(bytes: Uint8Array, version: 1 | 2): NiftiHeader {
  const headerSize = version === 1 ? 348 : 540;
  if (bytes.length < headerSize)
    throw new DicomError('truncated', 'This NIfTI file is cut short. Copy or download it again.');
  const view = viewOf(bytes);
  const little = view.getInt32(0, true) === headerSize;
  const at = FIELDS[version];
  const list = (count: number, read: (index: number) => number): number[] =>
    Array.from({ length: count }, (_, i) => read(i));
  const long = (offset: number): number => Number(view.getBigInt64(offset, little));
  const reals = (offset: number, count: number): number[] =>
    list(count, (i) =>
      version === 1 ? view.getFloat32(offset + 4 * i, little) : view.getFloat64(offset + 8 * i, little),
    );

  const [rank, ...dims] = list(8, (i) =>
    version === 1 ? view.getInt16(at.dim + 2 * i, little) : long(at.dim + 8 * i),
  );
  const [i, j = 1, k = 1, ...more] = dims.slice(0, rank);
  if (!(rank >= 1 && rank <= 7) || Math.min(i, j, k) < 1) {
    throw new DicomError('damaged', 'This NIfTI file has no valid size. Export it again.');
  }
  const [qformCode, sformCode] = list(2, (n) =>
    version === 1 ? view.getInt16(at.codes + 2 * n, little) : view.getInt32(at.codes + 4 * n, little),
  );
  const pixdim = reals(at.pixdim, 5).map((size, axis) => (axis >= 1 && axis <= 3 ? Math.abs(size) || 1 : size));
  const units = version === 1 ? bytes[at.units] : view.getInt32(at.units, little);

  const rows = reals(at.rows, 12);
  const column = (index: number): Vec3 => [rows[index], rows[4 + index], rows[8 + index]];
  const quaternion = qformCode > 0 ? reals(at.quaternion, 6) : [0, 0, 0, 0, 0, 0];
  const ras =
    sformCode > 0
      ? [0, 1, 2, 3].map(column)
      : [...quaternionSteps(quaternion, qformCode > 0 ? pixdim : [1, ...pixdim.slice(1)]), quaternion.slice(3)];
  const millimetres = MILLIMETRES.get(units & 7) ?? 1;
  const [di, dj, dk, origin] = ras.map(([x, y, z]) => scale([0 - x, 0 - y, z], millimetres));

  const [slope, intercept] = reals(at.slope, 2);
  // A slope of 0 or NaN means that the values are not scaled, whatever the intercept.
  const scaled = slope !== 0 && Number.isFinite(slope);
  const [calMax, calMin] = reals(at.calMax, 2);
  return {
    littleEndian: little,
    size: [i, j, k, more.reduce((count, size) => count * Math.max(1, size), 1)],
    datatype: view.getInt16(at.datatype, little),
    dataOffset: Math.max(headerSize + 4, version === 1 ? reals(at.dataOffset, 1)[0] : long(at.dataOffset)),
    slope: scaled ? slope : 1,
    intercept: scaled && Number.isFinite(intercept) ? intercept : 0,
    steps: [di, dj, dk],
    origin,
    oriented: qformCode > 0 || sformCode > 0,
    timeStep: pixdim[4] * (MILLISECONDS.get(units & 56) ?? NaN) || undefined,
    displayRange: [calMin, calMax],
    description: bytes.subarray(at.descrip, at.descrip + 80),
  };
}
