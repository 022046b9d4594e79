import { Cell } from './cell.js';
import type { ListedSet } from './study-index.js';

export const LAYOUTS = { 1: 1, '1x2': 2, '2x2': 4, mpr: 4 };

export type Layout = '1' | '1x2' | '2x2' | 'mpr';

const PLANES = ['axial', 'sagittal', 'coronal', '3d'];

export function parseLayout(given: unknown): Layout | undefined {
  const name = String(given).toLowerCase().replace(/\s/g, '').replace(/[×*]/, 'x').replace('1x1', '1');
  return Object.hasOwn(LAYOUTS, name) ? (name as Layout) : undefined;
}

/** Whether a PET or a dose can be fused over some anatomy. */
export function canFuse({ viewport, series }: ListedSet, base: ListedSet | undefined): boolean {
  const { modality = '', frameOfReferenceUid } = base?.series ?? {};
  const suits = viewport === 'image' && /^(PT|NM|RTDOSE)$/.test(series.modality) && /^(CT|MR)$/.test(modality);
  return suits && Boolean(frameOfReferenceUid) && frameOfReferenceUid === series.frameOfReferenceUid;
}

/** The cells of a viewer. Those that a layout leaves out are kept, with their views. */
export class ViewportGrid {
  layout: Layout = '1';
  readonly stacks: Cell[] = [];
  readonly planes: Cell[] = [];
  active: Cell;

  /** The cell that the three planes took their series from. */
  private parent: Cell;

  /** `present` puts a display set in one cell. */
  constructor(
    private readonly document: Document,
    private readonly present: (cell: Cell, set: ListedSet) => void,
  ) {
    this.stacks.push((this.active = this.parent = new Cell(document, 'cell-1')));
  }

  get all(): Cell[] {
    return [...this.stacks, ...this.planes];
  }

  get visible(): Cell[] {
    return this.layout === 'mpr' ? this.planes : this.stacks.slice(0, LAYOUTS[this.layout]);
  }

  setLayout(layout: Layout): void {
    const { stacks, planes, document, active } = this;
    if (layout === this.layout) return;
    this.layout = layout;
    if (layout === 'mpr') {
      if (planes.length === 0) planes.push(...PLANES.map((plane) => new Cell(document, plane, plane)));
      this.parent = active;
      this.active = planes[0];
      const set = [active, ...stacks].find((cell) => cell.showsImages)?.set;
      if (set) for (const cell of planes) this.present(cell, set);
      return;
    }
    while (stacks.length < LAYOUTS[layout]) stacks.push(new Cell(document, `cell-${stacks.length + 1}`));
    const kept = active.plane ? this.parent : active;
    this.active = this.visible.includes(kept) ? kept : stacks[0];
    // The reader goes on with what they were looking at.
    if (active.set && active.set !== this.active.set) this.present(this.active, active.set);
  }

  /** Returns false if the set cannot be shown in this layout. */
  open(set: ListedSet, cell: Cell = this.active): boolean {
    if (cell.plane && set.viewport !== 'image') return false;
    for (const each of cell.plane ? this.planes : [cell]) this.present(each, set);
    this.active = cell;
    return true;
  }

  /** Fuses a set over a cell, or takes it off. The three planes go together. */
  toggleFusion(set: ListedSet, cell: Cell): void {
    const wanted = cell.fused === set.id ? undefined : set;
    for (const each of cell.plane ? this.planes.slice(0, 3) : [cell]) each.fuse(wanted?.id, wanted?.source);
  }

  /** Gives each cell its display set as that is now, and each visible one that has none the next that is not on show. */
  fill(sets: ListedSet[], first: string | undefined): void {
    const named = (id: string | undefined): ListedSet | undefined => sets.find((set) => set.id === id);
    const images = sets.filter(({ viewport, series }) => viewport === 'image' && !series.isMask);
    // Pictures without a series, such as the icons of a CD's own viewer, give way to any DICOM.
    const [largest] = [...images].sort(
      (a, b) => Number(!a.series.uid) - Number(!b.series.uid) || (b.count ?? 0) - (a.count ?? 0),
    );
    for (const cell of this.all) {
      const set = named(cell.wanted);
      if (set && set !== cell.set) this.present(cell, set);
      else if (!set && cell.set) cell.clear();
    }
    const queue = new Set([named(first), largest, ...images, ...sets.filter(({ viewport }) => viewport)]);
    for (const { set } of this.visible) queue.delete(set);
    for (const cell of this.visible.filter(({ set }) => !set)) {
      const set = [...queue].find((each) => each?.viewport && (!cell.plane || each.viewport === 'image'));
      if (!cell.plane) queue.delete(set);
      if (set) this.present(cell, set);
      else if (cell.provisional) cell.clear();
    }
  }
}
