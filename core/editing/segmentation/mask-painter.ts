import { chain, scaling, translation } from '../../geometry/affine.js';
import type { Camera } from '../../geometry/camera.js';
import { pixelToWorld, type Plane } from '../../geometry/plane.js';
import type { Vec3 } from '../../geometry/vector.js';
import { cutterOf } from '../../labelmap/cross-section.js';
import { coordinatesOf } from '../../labelmap/grid-coordinates.js';
import { combineRows, firstOf, lastOf, NO_RUNS, type Rows } from '../../labelmap/rows.js';
import type { Mask } from '../../labelmap/segment.js';
import type { VoxelGrid } from '../../labelmap/voxel-grid.js';
import type { HeldSegment } from './mask-store.js';

/** Cells along a side of a section. */
const MAX_CELLS = 2048;

export interface MaskStyle {
  /** Of the fill, from 0 to 1. */
  opacity: number;
  /** The width of the outline in CSS pixels. */
  outline: number;
}

export const DEFAULT_STYLE: MaskStyle = { opacity: 0.35, outline: 1.5 };

/** In cells, with 0, 0 at the corner of the first. */
interface Paths {
  fill: Path2D;
  edges: Path2D;
}

const pathsByRows = new WeakMap<Rows, Paths>();

function pathsOf(rows: Rows): Paths {
  const known = pathsByRows.get(rows);
  if (known) return known;
  const fill = new Path2D();
  const edges = new Path2D();
  const line = (x: number, y: number, toX: number, toY: number): void => {
    edges.moveTo(x, y);
    edges.lineTo(toX, toY);
  };
  for (let j = 0; j <= rows.length; j++) {
    const row = rows[j] ?? NO_RUNS;
    const border = combineRows(row, rows[j - 1] ?? NO_RUNS, (here, above) => here !== above);
    for (let at = 0; at < border.length; at += 3) line(firstOf(border, at), j, lastOf(border, at) + 1, j);
    for (let at = 0; at < row.length; at += 3) {
      const left = firstOf(row, at);
      const right = lastOf(row, at) + 1;
      fill.rect(left, j, right - left, 1);
      line(left, j, left, j + 1);
      line(right, j, right, j + 1);
    }
  }
  pathsByRows.set(rows, { fill, edges });
  return { fill, edges };
}

/** How many cells to cut each of a plane's pixels into, so that a mask that is finer than the picture shows as it is. */
function cellsAlong(grid: VoxelGrid, direction: Vec3, pixel: number, pixels: number): number {
  const { step, boxes } = coordinatesOf(grid);
  const [x, y, z] = step(direction);
  const depth = boxes.reduce((sum, { low, high }) => sum + high - low, 0) / boxes.length;
  const wanted = pixel * Math.hypot(x, y, z / depth);
  return Math.max(1, Math.min(Math.ceil(wanted - 0.05), Math.floor(MAX_CELLS / pixels)));
}

interface CrossSection {
  place: string;
  across: number;
  down: number;
  rows: Rows | undefined;
}

/** Paints masks on the plane of one view, as runs. */
export class MaskPainter {
  /** The last cut of each mask, which windowing, zooming and panning leave as it is. */
  private readonly sections = new WeakMap<Mask, CrossSection>();

  /** The context is in CSS pixels. */
  paint(context: CanvasRenderingContext2D, plane: Plane, camera: Camera, segment: HeldSegment, style: MaskStyle): void {
    const { across, down, rows } = this.crossSectionOf(segment, plane);
    if (!rows) return;
    const { fill, edges } = pathsOf(rows);
    const toCanvas = chain(scaling(1 / across, 1 / down), translation(-0.5, -0.5), camera.toCanvas);
    context.save();
    context.fillStyle = context.strokeStyle = segment.color;
    if (style.opacity > 0) {
      context.save();
      context.transform(...toCanvas);
      context.globalAlpha = style.opacity;
      context.fill(fill);
      context.restore();
    }
    if (style.outline > 0) {
      // Transformed as a path, since cells that are not square would stretch the pen.
      const outline = new Path2D();
      outline.addPath(edges, new DOMMatrix(toCanvas));
      Object.assign(context, { lineWidth: style.outline, lineCap: 'square' }).stroke(outline);
    }
    context.restore();
  }

  private crossSectionOf({ mask, grid }: HeldSegment, plane: Plane): CrossSection {
    const { origin, right, columns, rows, pixelWidth, pixelHeight } = plane;
    const place = [origin, right, plane.down, columns, rows, pixelWidth, pixelHeight].join();
    const known = this.sections.get(mask);
    if (known?.place === place) return known;
    const across = cellsAlong(grid, right, pixelWidth, columns);
    const down = cellsAlong(grid, plane.down, pixelHeight, rows);
    const cells = {
      ...plane,
      ...{
        columns: columns * across,
        rows: rows * down,
        pixelWidth: pixelWidth / across,
        pixelHeight: pixelHeight / down,
      },
      origin: pixelToWorld(plane, [0.5 / across - 0.5, 0.5 / down - 0.5]),
    };
    const section = { place, across, down, rows: cutterOf(mask, grid)(cells) };
    this.sections.set(mask, section);
    return section;
  }
}
