import { loft } from '../shapes/loft.js';
import { bothSides, ellipsoid, grown, lumpy, union, within, without } from '../shapes/solid.js';
import { rod, tube } from '../shapes/tube.js';
import * as tissues from './tissues.js';
import { fill, type Part } from './tissues.js';
import { peritoneum } from './trunk.js';

const spleen = loft({
  222: '62,48 90,32 112,14 126,40 96,80 62,80',
  252: '48,62 74,46 94,28 104,-4 128,-4 134,44 96,86 56,84',
  280: '70,64 90,48 102,30 108,8 128,6 132,44 98,80',
  316: '106,46 114,30 126,28 124,48 110,58',
});
const pancreas = tube('-20,-22,334,13 -14,-38,314,10 12,-32,300,10 44,-8,296,10 70,10,288,9 90,24,278,6', 1.25);
const inferiorVenaCava = tube('-30,-6,190,12 -27,4,220,12 -26,4,262,11 -23,-2,310,11 -20,-6,385,10.5');
const veins = [
  tube('-2,-30,306,4.5 20,-18,298,4 46,9,290,3.8 74,28,276,3.5 98,30,266,3'),
  tube('2,-34,318,5.5 -2,-38,345,4.5 -2,-40,385,3.5'),
  tube('-22,-4,324,4.5 6,-19,322,3.5 34,-2,320,4 54,22,320,4'),
  tube('-24,0,330,4.5 -40,10,332,4 -54,20,334,3.5'),
];
const arteries = [
  tube('8,4,280,3.5 8,-16,282,3.2 26,-14,278,2.6 44,14,276,2.4 70,32,268,2.2 96,34,260,2'),
  tube('8,0,302,3.5 9,-22,312,3.3 11,-32,338,3 12,-36,385,2.5'),
  tube('8,-2,326,2.8 32,10,326,2.5 56,28,324,2.2'),
];
const psoas = bothSides(tube('21,38,282,3 28,30,325,9 34,22,385,16'));
const quadratus = bothSides(tube('44,60,310,3 52,52,345,7 58,44,390,9'));
const crura = [tube('-6,14,236,3 -9,16,275,4.5 -9,8,325,2.5'), tube('27,22,240,2.5 22,18,278,3.5 17,10,315,2')];
const adrenals = [
  ...['28,12,280,2 38,26,280,1.4', '28,12,280,2 29,28,280,1.4'].map((limb) => tube(limb, 5)),
  tube('-27,19,282,1.8 -32,36,282,1.3', 5),
];

/** `side` is 1 on the patient's left. The upper pole lies further back and nearer the spine than the lower. */
function kidney(side: number, middle: number, y: number): Part[] {
  const at = (out: number, back: number, down: number, radius: number): number[] => [
    side * (66 + out + 0.16 * down),
    y + back - 0.22 * down,
    middle + down,
    radius,
  ];
  const bean = lumpy(tube([at(-3, -1, -33, 19), at(2, 2, 0, 24.5), at(-3, -1, 33, 19)]), 1.2, 18);
  const sinus = union([rod(at(-1, -1, -17, 6), at(-1, -1, 17, 6)), rod(at(-2, -2, 0, 8), at(-22, -18, 2, 13))], 6);
  const pyramids = [-32, -16, 0, 16, 32].flatMap((down, level) =>
    [-1, 0.3, 1.5, 2.7].map((turn) => {
      const angle = turn + 0.45 * (level % 2) - 0.2;
      const reach = 13.5 - Math.abs(down) / 8;
      const out = Math.cos(angle);
      const back = Math.sin(angle);
      return rod(at(6 * out, 6 * back, 0.7 * down, 2.5), at(1 + reach * out, 1 + reach * back, down, 5.6));
    }),
  );
  const pelvis = tube([at(-1, -1, -14, 3), at(-5, -4, 2, 5), at(-19, -14, 14, 3.5), at(-32, -20, 60, 1.8)]);
  const parenchyma = without(bean, lumpy(sinus, 1.5, 6), 4);
  return [
    ...fill(tissues.RENAL_CORTEX, parenchyma),
    ...fill(tissues.RENAL_MEDULLA, ...pyramids.map((pyramid) => within(pyramid, grown(parenchyma, -1).distance))),
    ...fill(tissues.URINE, pelvis),
  ];
}

/** The spleen, and the organs and vessels on the back wall of the abdomen. */
export function retroperitoneum(): Part[] {
  const splenicHilum = ellipsoid([92, 28, 266], [10, 9, 16]);
  return [
    ...fill(tissues.MUSCLE, ...psoas, ...quadratus, ...crura),
    ...fill(tissues.SPLEEN, without(within(lumpy(spleen, 1.8, 18), peritoneum.distance, 6), splenicHilum, 6)),
    ...kidney(1, 320, 37),
    ...kidney(-1, 332, 35),
    ...fill(tissues.SOFT_TISSUE, ...adrenals),
    ...fill(tissues.PANCREAS, lumpy(pancreas, 1.6, 5)),
    ...fill(tissues.VENOUS_BLOOD, inferiorVenaCava, ...veins),
    ...fill(tissues.BLOOD, ...arteries),
  ];
}
