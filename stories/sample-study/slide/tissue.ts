import { mix, seededRandom, smoothNoise } from '../shapes/random.js';

type Color = readonly [red: number, green: number, blue: number];

/** RGB, row by row. */
export interface Picture {
  columns: number;
  rows: number;
  pixels: Uint8ClampedArray;
}

const GLASS: Color = [244, 243, 246];
const PALE_STROMA: Color = [246, 214, 228];
const COLLAGEN: Color = [222, 132, 178];
const CYTOPLASM: Color = [196, 124, 186];
const NUCLEUS: Color = [78, 40, 128];
const BLOOD: Color = [214, 62, 96];

/** Above 0 inside the section, and about 1 in its middle. */
function depthAt({ columns, rows }: Picture, x: number, y: number): number {
  const u = x / columns - 0.5;
  const v = y / rows - 0.5;
  const outline = 0.16 * smoothNoise(7 * u + 9, 5 * v + 9, 1) + 0.025 * smoothNoise(40 * u, 26 * v, 2);
  return 1 - Math.hypot(u / 0.43, (v + 0.22 * u) / 0.35) + outline;
}

/** Radians, the way that fibres and their nuclei run. */
const grainAt = (x: number, y: number): number => 0.5 + smoothNoise(x / 500, y / 500, 3);

function paintStroma(picture: Picture): void {
  const { columns, rows, pixels } = picture;
  for (let y = 0, at = 0; y < rows; y++) {
    // What changes slowly is worked out once for a few pixels.
    for (let from = 0; from < columns; from += 4) {
      const inside = Math.min(1, 300 * depthAt(picture, from, y));
      const bend = inside > 0 ? 150 * smoothNoise(from / 300, y / 300, 3) : 0;
      for (let x = from; x < from + 4; x++) {
        const fibre = inside > 0 ? 0.5 + 0.55 * smoothNoise((x + 0.5 * y) / 38, (y - 0.5 * x + bend) / 5, 4) : 0;
        for (let c = 0; c < 3; c++)
          pixels[at++] = mix(GLASS[c], mix(PALE_STROMA[c], COLLAGEN[c], fibre), Math.max(0, inside));
      }
    }
  }
}

/** A mottled ellipse with a soft edge. */
function dab(
  { columns, rows, pixels }: Picture,
  [x, y, long, short, angle]: number[],
  color: Color,
  mottle: number,
): void {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  for (let row = Math.max(0, Math.floor(y - long)); row <= Math.min(rows - 1, y + long); row++) {
    for (let column = Math.max(0, Math.floor(x - long)); column <= Math.min(columns - 1, x + long); column++) {
      const u = ((column - x) * cos + (row - y) * sin) / long;
      const v = ((row - y) * cos - (column - x) * sin) / short;
      const cover = Math.min(1, ((1 - Math.sqrt(u * u + v * v)) * short) / 1.5);
      if (cover <= 0) continue;
      const shade = mottle * smoothNoise(column / 2.2, row / 2.2, 5);
      for (let c = 0, at = 3 * (row * columns + column); c < 3; c++, at++)
        pixels[at] = mix(pixels[at], color[c] + shade, cover);
    }
  }
}

function paintGland(picture: Picture, x: number, y: number, radius: number, random: () => number): void {
  const angle = grainAt(x, y) + random() - 0.5;
  const short = radius * mix(0.62, 0.95, random());
  const lining = mix(26, 36, random());
  dab(picture, [x, y, radius, short, angle], CYTOPLASM, 14);
  dab(picture, [x, y, Math.max(5, radius - lining), Math.max(4, short - lining), angle], GLASS, 2);
  for (let turn = 0; turn < 2 * Math.PI - 0.1; turn += mix(21, 29, random()) / (radius + short - 20)) {
    const inset = mix(9, 14, random());
    const u = (radius - inset) * Math.cos(turn);
    const v = (short - inset) * Math.sin(turn);
    const place = [x + u * Math.cos(angle) - v * Math.sin(angle), y + u * Math.sin(angle) + v * Math.cos(angle)];
    dab(picture, [...place, mix(7, 10, random()), mix(4.5, 6, random()), angle + turn], NUCLEUS, 34);
  }
}

/** A made-up section of glands in fibrous tissue, in the colours of haematoxylin and eosin, at half a micrometre a pixel. */
export function paintTissue(columns: number, rows: number): Picture {
  const picture = { columns, rows, pixels: new Uint8ClampedArray(3 * columns * rows) };
  const random = seededRandom(7);
  const scatter = (area: number, margin: number, paint: (x: number, y: number) => void): void => {
    for (let count = (columns * rows) / area; count > 0; count--) {
      const x = columns * random();
      const y = rows * random();
      if (depthAt(picture, x, y) > margin) paint(x, y);
    }
  };
  paintStroma(picture);
  scatter(1500, 0.015, (x, y) => dab(picture, [x, y, mix(7, 13, random()), 3, grainAt(x, y)], NUCLEUS, 30));
  scatter(110, 0.02, (x, y) => {
    if (smoothNoise(x / 260, y / 260, 8) > mix(0.35, 0.8, random())) dab(picture, [x, y, 5.5, 5, 0], NUCLEUS, 22);
  });
  scatter(130_000, 0.08, (x, y) => {
    dab(picture, [x, y, 34, 22, grainAt(x, y)], GLASS, 2);
    for (let cell = 0; cell < 9; cell++)
      dab(picture, [x + 36 * random() - 18, y + 24 * random() - 12, 7, 6, cell], BLOOD, 8);
  });
  const glands: number[][] = [];
  scatter(1200, 0.12, (x, y) => {
    const radius = mix(44, 112, random() ** 2);
    const crowded = glands.some(([a, b, other]) => Math.hypot(x - a, y - b) < radius + other);
    if (crowded || smoothNoise(x / 620, y / 620, 6) < -0.12 || smoothNoise(x / 260, y / 260, 8) > 0.45) return;
    glands.push([x, y, radius]);
    paintGland(picture, x, y, radius, random);
  });
  return picture;
}

export function halved({ columns, rows, pixels }: Picture): Picture {
  const half = { columns: columns / 2, rows: rows / 2, pixels: new Uint8ClampedArray(pixels.length / 4) };
  const stride = 3 * columns;
  for (let y = 0, to = 0; y < rows; y += 2) {
    for (let x = 0; x < columns; x += 2) {
      for (let c = 0, at = y * stride + 3 * x; c < 3; c++, at++)
        half.pixels[to++] = (pixels[at] + pixels[at + 3] + pixels[at + stride] + pixels[at + stride + 3]) / 4;
    }
  }
  return half;
}
