/** What a cell shows of its display set: the images as acquired, one plane through their volume, or the volume in 3D. */
export type CellKind = 'stack' | 'axial' | 'sagittal' | 'coronal' | '3d';

export interface CellDefinition {
  /** Layouts that use the same id share the cell, with its view. Share links store it. */
  id: string;
  kind: CellKind;
  /** The cells of one group show the same display set, and are linked. */
  group?: string;
}

/** A layout is plain data, so that it can be stored or be part of a hanging protocol. */
export interface Layout {
  name: string;
  rows: number;
  columns: number;
  /** Row by row. */
  cells: CellDefinition[];
}

/** A grid of stacks. */
export function gridLayout(rows: number, columns: number): Layout {
  const count = rows * columns;
  const cells = Array.from({ length: count }, (_, at): CellDefinition => ({ id: `cell-${at + 1}`, kind: 'stack' }));
  return { name: count === 1 ? '1' : `${rows}x${columns}`, rows, columns, cells };
}

export const SINGLE_LAYOUT = gridLayout(1, 1);

const MPR_LAYOUT: Layout = {
  name: 'mpr',
  rows: 2,
  columns: 2,
  cells: (['axial', 'sagittal', 'coronal', '3d'] as const).map((kind) => ({ id: kind, kind, group: 'planes' })),
};

const LAYOUTS = [SINGLE_LAYOUT, gridLayout(1, 2), gridLayout(2, 2), MPR_LAYOUT];

/** The names that `parseLayout` knows, for messages. */
export const LAYOUT_NAMES = '1, 1x2, 2x2 or mpr';

export function parseLayout(given: unknown): Layout | undefined {
  const name = String(given).toLowerCase().replace(/\s/g, '').replace(/[×*]/, 'x').replace('1x1', '1');
  return LAYOUTS.find((layout) => layout.name === name);
}

export const hasOnlyStacks = ({ cells }: Layout): boolean => cells.every(({ kind }) => kind === 'stack');
