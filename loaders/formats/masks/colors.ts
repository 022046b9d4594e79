import { clamp, dot, type Vec3 } from '../../../core/geometry/vector.js';

// CIELab as DICOM scales it (PS3.3 C.10.7.1.1). Like DCMTK and dcmqi, we take sRGB's own white for the reference white.
const TO_XYZ: Vec3[] = [
  [0.4124564, 0.3575761, 0.1804375],
  [0.2126729, 0.7151522, 0.072175],
  [0.0193339, 0.119192, 0.9503041],
];
const FROM_XYZ: Vec3[] = [
  [3.2404542, -1.5371385, -0.4985314],
  [-0.969266, 1.8760108, 0.041556],
  [0.0556434, -0.2040259, 1.0572252],
];
const WHITE = TO_XYZ.map((row) => dot(row, [1, 1, 1]));
const KNEE = 6 / 29;

const isTriple = (numbers: number[]): boolean => numbers.length === 3 && numbers.every(Number.isFinite);

export const toRgb = (color: string): Vec3 => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16) || 0) as Vec3;

/** `#rrggbb`, or undefined unless there are three numbers. */
export function fromRgb(rgb: number[]): string | undefined {
  const digits = rgb.map((level) => (256 + Math.round(clamp(level, 0, 255))).toString(16).slice(1));
  return isTriple(rgb) ? `#${digits.join('')}` : undefined;
}

export function toLab(color: string): number[] {
  const linear = toRgb(color)
    .map((level) => level / 255)
    .map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4)) as Vec3;
  const [x, y, z] = TO_XYZ.map((row, axis) => dot(row, linear) / WHITE[axis]).map((share) =>
    share > KNEE ** 3 ? Math.cbrt(share) : share / (3 * KNEE ** 2) + 4 / 29,
  );
  return [(116 * y - 16) * 655.35, (500 * (x - y) + 128) * 257, (200 * (y - z) + 128) * 257].map((value) =>
    clamp(Math.round(value), 0, 65535),
  );
}

export function fromLab(lab: number[]): string | undefined {
  if (!isTriple(lab)) return undefined;
  const y = (lab[0] / 655.35 + 16) / 116;
  const xyz = [y + (lab[1] / 257 - 128) / 500, y, y - (lab[2] / 257 - 128) / 200].map(
    (root, axis) => WHITE[axis] * (root > KNEE ? root ** 3 : 3 * KNEE ** 2 * (root - 4 / 29)),
  ) as Vec3;
  const linear = FROM_XYZ.map((row) => dot(row, xyz));
  return fromRgb(
    linear.map((level) => 255 * (level <= 0.0031308 ? 12.92 * level : 1.055 * level ** (1 / 2.4) - 0.055)),
  );
}
