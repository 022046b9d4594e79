import { Emitter } from '../base/emitter.js';
import { Cell } from './cell.js';
import type { ListedSet } from './display-set.js';
import { hangingOrder } from './hanging.js';
import { SINGLE_LAYOUT, type CellDefinition, type Layout } from './layout.js';

/** The cells of a viewer. A cell that the layout leaves out is kept, so that its view is there when it comes back. */
export class ViewportGrid {
  /** `add` is sent for a new cell while it is still empty. `change` is sent when anything in the grid has changed. */
  readonly events = new Emitter<{ add: Cell; change: void }>();
  layout: Layout = SINGLE_LAYOUT;
  /** The stacks come first, and then the volumes. */
  readonly all: Cell[] = [];
  /** The one cell of the default layout. */
  readonly first: Cell = this.cellFor(SINGLE_LAYOUT.cells[0]);
  visible: Cell[] = [this.first];
  active: Cell = this.first;

  /** The stack that becomes active again when the user leaves a layout of volumes. */
  private lastStack: Cell = this.first;

  activate(cell: Cell): void {
    if (cell === this.active) return;
    this.active = cell;
    this.events.emit('change');
  }

  /** The user goes on with the display set that they were looking at. */
  setLayout(layout: Layout): void {
    if (layout === this.layout) return;
    const previous = this.active;
    if (!previous.isVolume) this.lastStack = previous;
    this.layout = layout;
    this.visible = layout.cells.map((definition) => this.cellFor(definition));
    this.active = [previous, this.lastStack].find((cell) => this.visible.includes(cell)) ?? this.visible[0];
    if (this.active.isVolume) {
      const images = [previous, ...this.all.filter((cell) => !cell.isVolume)].find((cell) => cell.hasImages)?.set;
      if (images) this.open(images);
    } else if (previous.set && previous.set !== this.active.set) this.open(previous.set);
    this.events.emit('change');
  }

  /** Shows a display set in a cell and its group, and makes the cell active. Returns false if the cell cannot show it. */
  open(set: ListedSet, cell: Cell = this.active): boolean {
    if (!cell.accepts(set)) return false;
    for (const each of this.groupOf(cell)) each.show(set);
    this.activate(cell);
    return true;
  }

  /** Fuses a display set over a cell and its group, or takes it off. 3D shows no fusion. */
  toggleFusion(set: ListedSet, cell: Cell): void {
    const fusion = cell.fused?.id === set.id ? undefined : set;
    for (const each of this.groupOf(cell)) if (each.kind !== '3d') each.fuse(fusion);
  }

  /**
   * Brings the cells up to date with a new list of display sets. Each visible cell that has none then gets the next in the
   * hanging order that is not on show. `first` is the id of the one to begin with.
   */
  hang(sets: readonly ListedSet[], first?: string): void {
    for (const cell of this.all) {
      const set = sets.find(({ id }) => id === cell.wanted);
      if (set && set !== cell.set) cell.show(set);
      else if (!set && cell.set) cell.clear();
    }
    const queue = hangingOrder(sets, first).filter((set) => !this.visible.some((cell) => cell.set === set));
    for (const cell of this.visible.filter(({ set }) => !set)) {
      const ofGroup = this.groupOf(cell).find(({ set }) => set)?.set;
      const next = queue.findIndex((set) => cell.accepts(set));
      if (ofGroup) cell.show(ofGroup);
      else if (next >= 0) cell.show(queue.splice(next, 1)[0]);
      else if (cell.content.type === 'preview') cell.clear();
    }
  }

  private groupOf(cell: Cell): Cell[] {
    return cell.group ? this.all.filter(({ group }) => group === cell.group) : [cell];
  }

  private cellFor(definition: CellDefinition): Cell {
    const known = this.all.find(({ id }) => id === definition.id);
    if (known) return known;
    const cell = new Cell(definition);
    this.all.push(cell);
    this.all.sort((a, b) => Number(a.isVolume) - Number(b.isVolume));
    for (const type of ['content', 'fusion'] as const) cell.events.on(type, () => this.events.emit('change'));
    this.events.emit('add', cell);
    return cell;
  }
}
