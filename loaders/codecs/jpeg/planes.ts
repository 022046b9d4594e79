import type { FrameHeader } from './frame-header.js';

/** One component's samples at its own resolution, padded to whole minimum coded units. */
export interface ComponentSamples {
  data: Uint16Array;
  stride: number;
  /** Without the padding (T.81 A.1.1). */
  columns: number;
  rows: number;
  /** Samples a pixel: 1, or a fraction where subsampled. */
  densityX: number;
  densityY: number;
}

export function createPlanes({ columns, rows, components }: FrameHeader): ComponentSamples[] {
  const widest = Math.max(...components.map(({ horizontal }) => horizontal));
  const tallest = Math.max(...components.map(({ vertical }) => vertical));
  return components.map(({ horizontal, vertical }) => {
    const stride = Math.ceil(columns / (8 * widest)) * 8 * horizontal;
    return {
      data: new Uint16Array(stride * Math.ceil(rows / (8 * tallest)) * 8 * vertical),
      stride,
      columns: Math.ceil((columns * horizontal) / widest),
      rows: Math.ceil((rows * vertical) / tallest),
      densityX: horizontal / widest,
      densityY: vertical / tallest,
    };
  });
}

/** Where a pixel's centre lies among samples that are centred on the pixels they cover (T.871 section 9). */
const locate = (pixel: number, density: number, count: number): number =>
  Math.max(0, Math.min(count - 1, (pixel + 0.5) * density - 0.5));

function interpolateRow(plane: ComponentSamples, row: number, output: Uint8Array | Uint16Array, step: number): void {
  const { data, stride, columns, densityX } = plane;
  const y = locate(row, plane.densityY, plane.rows);
  const above = Math.floor(y) * stride;
  const below = Math.ceil(y) * stride;
  const down = y - Math.floor(y);
  for (let column = 0, to = 0; to < output.length; column++, to += step) {
    const x = locate(column, densityX, columns);
    const left = Math.floor(x);
    const right = Math.ceil(x);
    const upper = data[above + left] + (data[above + right] - data[above + left]) * (x - left);
    const lower = data[below + left] + (data[below + right] - data[below + left]) * (x - left);
    output[to] = upper + (lower - upper) * down + 0.5;
  }
}

/** Brings every plane to the frame's resolution and interleaves them. */
export function mergePlanes(
  planes: ComponentSamples[],
  { columns, rows, precision }: FrameHeader,
): Uint8Array | Uint16Array {
  const step = planes.length;
  const rowLength = columns * step;
  const merged = precision > 8 ? new Uint16Array(rowLength * rows) : new Uint8Array(rowLength * rows);
  planes.forEach((plane, index) => {
    const { data, stride, densityX, densityY } = plane;
    for (let row = 0; row < rows; row++) {
      const output = merged.subarray(row * rowLength + index, (row + 1) * rowLength);
      if (densityX < 1 || densityY < 1) interpolateRow(plane, row, output, step);
      else for (let from = row * stride, to = 0; to < output.length; to += step) output[to] = data[from++];
    }
  });
  return merged;
}
