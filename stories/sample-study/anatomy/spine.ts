import { parsePoints, smoothCurve } from '../shapes/curve.js';
import { mix } from '../shapes/random.js';
import { bothSides, ellipsoid, grown, lumpy, magnitude, smoothMin, union, type Solid } from '../shapes/solid.js';
import { tube } from '../shapes/tube.js';
import {
  CORTICAL_BONE,
  DISC,
  FLUID,
  MARROW,
  SOFT_TISSUE,
  VERTEBRAL_SHELL,
  fill,
  walled,
  type Part,
} from './tissues.js';

/** Depths of the discs, from above C7 to below L3. */
const DISC_DEPTHS = [-22, -4, 16, 36, 57, 79, 101, 124, 148, 172, 198, 224, 252, 282, 314, 348, 383];

/** Depths of the middles of T1 to T12, which carry the ribs. */
export const THORACIC_DEPTHS = DISC_DEPTHS.slice(1, 13).map((top, index) => (top + DISC_DEPTHS[index + 2]) / 2);

const CURVE = smoothCurve(parsePoints('-60,10 0,22 55,41 110,52 165,54 220,48 280,36 340,24 400,17'), 3);

/** The y of the middle of the vertebral bodies. */
export function spineY(depth: number): number {
  let next = 1;
  while (next < CURVE.length - 1 && CURVE[next][0] < depth) next++;
  const from = CURVE[next - 1];
  const to = CURVE[next];
  return mix(from[1], to[1], (depth - from[0]) / (to[0] - from[0]));
}

/** Half the front-to-back size of a vertebral body. */
export function bodyRadius(depth: number): number {
  return 10.5 + depth / 52;
}

function canalY(depth: number): number {
  return spineY(depth) + bodyRadius(depth) + 6.5;
}

function alongSpine(y: (depth: number) => number, radius: (depth: number) => number): Solid {
  return tube(DISC_DEPTHS.filter((_, index) => index % 2 === 0).map((depth) => [0, y(depth), depth, radius(depth)]));
}

export const spinalColumn: Solid = alongSpine(spineY, (depth) => bodyRadius(depth) + 3);

/** A length of the column, square to the spine's curve and narrowed by `waist` millimetres at its middle. */
function drum(top: number, bottom: number, waist: number): Solid {
  const middle = (top + bottom) / 2;
  const halfHeight = (bottom - top) / 2;
  const centre = spineY(middle);
  const lean = (spineY(middle + 5) - spineY(middle - 5)) / 10;
  const radius = bodyRadius(middle);
  return {
    min: [-1.4 * radius, centre - radius - 6, top - 6],
    max: [1.4 * radius, centre + radius + 6, bottom + 6],
    distance(x, y, depth) {
      const back = y - centre - lean * (depth - middle);
      const along = depth - middle + lean * (y - centre);
      const narrowing = waist * Math.max(0, 1 - (along / halfHeight) ** 2);
      const side =
        magnitude(x / (1.2 + (0.1 * Math.max(-radius, Math.min(radius, back))) / radius), back) - radius + narrowing;
      const canalGroove = 9 - magnitude(x, back - radius - 6);
      return -smoothMin(smoothMin(-side, -canalGroove, 4), halfHeight - Math.abs(along), 2);
    },
  };
}

/** Pedicles, laminae, joints and processes. */
function arch(middle: number): Solid {
  const y = canalY(middle);
  const lumbar = middle > 260;
  const droop = lumbar ? 9 : 20;
  const ring = [
    [10, y - 11, middle - 4, 3.2],
    [12, y - 1, middle - 3, 2.8],
    [8, y + 8.5, middle + 2, 3],
    [0, y + 12, middle + 5, 3],
  ];
  const transverse = [
    [12, y + 2, middle - 3, 3.4],
    lumbar ? [mix(20, 38, (middle - 260) / 100), y + 4, middle - 2, 2.4] : [28, y + 14, middle - 4, 3.8],
  ];
  const joint = [
    [11, y + 5, middle - 11, 3],
    [11, y + 9, middle + 12, 3.2],
  ];
  const spinous = [
    [0, y + 12, middle + 5, 2.8],
    [0, y + 22, middle + droop * 0.7, 2.3],
    [0, y + (lumbar ? 36 : 30), middle + droop, 3.3],
  ];
  const paired = [tube(ring, 2), tube(transverse, 1.4), tube(joint)].flatMap(bothSides);
  return lumpy(union([...paired, tube(spinous, lumbar ? 3 : 2)], 2), 0.5, 8);
}

export function spine(): Part[] {
  const levels = DISC_DEPTHS.slice(1).map((bottom, index) => ({ top: DISC_DEPTHS[index], bottom }));
  const halfDisc = (depth: number): number => 1.9 + depth / 150;
  const bodies = levels.map(({ top, bottom }) =>
    lumpy(drum(top + halfDisc(top), bottom - halfDisc(bottom), 1.7), 0.6, 9),
  );
  const discs = DISC_DEPTHS.map((depth) => drum(depth - halfDisc(depth) - 2, depth + halfDisc(depth) + 2, -0.3));
  const canal = alongSpine(canalY, () => 7.5);
  // The cord tapers away at the first lumbar vertebra.
  const cord = alongSpine(canalY, (depth) => (depth < 300 ? 4 : 1.5));
  const ligament = levels.map(({ bottom }) => ellipsoid([0, canalY(bottom) + 16, bottom], [4, 16, 16]));
  return [
    ...fill(SOFT_TISSUE, grown(canal, 2.5), ...ligament),
    ...fill(FLUID, canal),
    ...fill(SOFT_TISSUE, cord),
    ...fill(DISC, ...discs),
    ...walled(CORTICAL_BONE, 1.6, MARROW, ...levels.map(({ top, bottom }) => arch((top + bottom) / 2))),
    ...walled(VERTEBRAL_SHELL, 1.5, MARROW, ...bodies),
  ];
}
