import type { Shape } from '../shape.js';
import type { Item } from './drawing.js';
import { cssFont, LINE_HEIGHT, PADDING, type Font } from './text-boxes.js';

/** What the page's CSS says of annotations, for drawing them on a canvas. */
export interface CanvasStyle extends Font {
  color: string;
  width: number;
  background: string;
}

export function readCanvasStyle(surface: HTMLElement): CanvasStyle {
  const computed = getComputedStyle(surface);
  return {
    size: parseFloat(computed.fontSize) || 12,
    family: computed.fontFamily || 'sans-serif',
    color: computed.color,
    width: parseFloat(computed.getPropertyValue('--_line')) || 1.5,
    background: computed.getPropertyValue('--_text-background'),
  };
}

function stroke(
  context: CanvasRenderingContext2D,
  path: string,
  color: string,
  width: number,
  dashes: number[] = [],
): void {
  if (!path) return;
  context.save();
  Object.assign(context, { strokeStyle: color, lineWidth: width, lineJoin: 'bevel' }).setLineDash(dashes);
  context.stroke(new Path2D(path));
  context.restore();
}

/** Only the lines, and no wider than a pixel, which is several times quicker to draw. */
export function paintLines(
  context: CanvasRenderingContext2D,
  items: Item[],
  styleOf: (shape: Shape) => CanvasStyle,
): void {
  for (const { shape, path, projected } of items) {
    const color = shape.color ?? styleOf(shape).color;
    stroke(context, path, color, 1);
    stroke(context, projected, color, 1, [3, 3]);
  }
}

/** The lines and the text, for a saved picture. */
export function paintItems(context: CanvasRenderingContext2D, items: Item[], style: CanvasStyle): void {
  for (const { shape, path, projected, text } of items) {
    const color = shape.color ?? style.color;
    stroke(context, path, '#0009', style.width + 2);
    stroke(context, path, color, style.width);
    stroke(context, projected, color, style.width, [3, 3]);
    if (!text) continue;
    const [left, top, right, bottom] = text.box;
    stroke(context, `M${text.link.join(' ')}`, color, 1, [2, 3]);
    context.fillStyle = style.background;
    context.fillRect(left, top, right - left, bottom - top);
    text.lines.forEach((line, row) => {
      Object.assign(context, {
        font: cssFont(style, line.kind),
        fillStyle: color,
        textBaseline: 'middle',
        textAlign: 'left',
      });
      // Isolated, so that the line's direction is its own and not the page's.
      context.fillText(
        `\u2068${line.text}\u2069`,
        left + PADDING,
        top + PADDING / 2 + (row + 0.5) * style.size * LINE_HEIGHT,
      );
    });
  }
}
