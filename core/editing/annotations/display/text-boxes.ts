import type { CanvasSize } from '../../../geometry/camera.js';
import { apart } from '../../../geometry/plane-basis.js';
import { clamp, type Vec2 } from '../../../geometry/vector.js';
import type { Box, Sketch } from './sketch.js';

/** CSS pixels between a shape and its text, and inside the box at its sides. */
const GAP = 14;
export const PADDING = 4;

export const LINE_HEIGHT = 1.3;

/** The most characters in a line. The measurement table shows the whole text. */
const LONGEST = 60;

export interface Line {
  text: string;
  kind: 'name' | 'number' | 'caution' | 'reported';
}

export interface TextBox {
  lines: Line[];
  center: Vec2;
  box: Box;
  /** From the shape to the edge of the box. */
  link: [Vec2, Vec2];
}

export interface Font {
  /** CSS pixels. */
  size: number;
  family: string;
}

export const cssFont = ({ size, family }: Font, kind: Line['kind']): string =>
  `${kind === 'name' ? 600 : 400} ${size}px ${family}`;

let measuringContext: OffscreenCanvasRenderingContext2D | undefined;

/** Measured on a canvas, since asking the page would lay it out at every step of a drag. */
function widthOf({ text, kind }: Line, font: Font): number {
  measuringContext ??= new OffscreenCanvas(1, 1).getContext('2d')!;
  measuringContext.font = cssFont(font, kind);
  return measuringContext.measureText(text).width;
}

const overlapOf = (a: Box, b: Box): number =>
  Math.max(0, Math.min(a[2], b[2]) - Math.max(a[0], b[0])) * Math.max(0, Math.min(a[3], b[3]) - Math.max(a[1], b[1]));

const shortened = (text: string): string =>
  [...text].length > LONGEST ? `${[...text].slice(0, LONGEST - 1).join('')}…` : text;

/** Puts text boxes beside their shapes, inside the viewport and, as far as there is room, clear of each other. */
export class TextLayout {
  private readonly taken: Box[] = [];

  constructor(
    private readonly size: CanvasSize,
    private readonly sketches: Sketch[],
  ) {}

  add({ bounds, points, textAt, shape }: Sketch, given: Line[], font: Font): TextBox {
    const { size } = this;
    const lines = given.flatMap(({ text, kind }) =>
      text.split(/\r?\n/, 4).map((part) => ({ text: shortened(part), kind })),
    );
    const x = Math.max(...lines.map((line) => widthOf(line, font))) / 2 + PADDING;
    const y = (lines.length * font.size * LINE_HEIGHT + PADDING) / 2;
    // An arrow's text goes at its tail.
    const anchors = shape.type === 'arrow' ? points.slice(-1) : points;
    const [left, top, right, bottom] = shape.type === 'arrow' ? [...anchors[0], ...anchors[0]] : bounds;
    const across = [right + GAP + x, left - GAP - x, (left + right) / 2];
    const down = [(top + bottom) / 2, bottom + GAP + y, top - GAP - y];
    const around = down.flatMap((row) => across.map((column): Vec2 => [column, row]));
    const options = (textAt ? [textAt] : around).map((at, order) => {
      const center: Vec2 = [
        clamp(at[0], x, Math.max(x, size.width - x)),
        clamp(at[1], y, Math.max(y, size.height - y)),
      ];
      const box: Box = [center[0] - x, center[1] - y, center[0] + x, center[1] + y];
      const covered = (boxes: Box[]): number => boxes.reduce((sum, other) => sum + overlapOf(box, other), 0);
      const own: Box = [bounds[0] - 4, bounds[1] - 4, bounds[2] + 4, bounds[3] + 4];
      const cost =
        4 * covered([own, ...this.taken]) + covered(this.sketches.map((other) => other.bounds)) / 2 + 40 * order;
      return { center, box, cost };
    });
    const { center, box } = options.reduce((best, option) => (option.cost < best.cost ? option : best));
    this.taken.push(box);
    if (shape.type === 'text') return { lines, center, box, link: [center, center] };
    const from = anchors.reduce((best, point) => (apart(point, center) < apart(best, center) ? point : best));
    return { lines, center, box, link: [from, [clamp(from[0], box[0], box[2]), clamp(from[1], box[1], box[3])]] };
  }
}
