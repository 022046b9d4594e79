import type { Cell } from '../../core/study/cell.js';
import type { Layout } from '../../core/study/layout.js';
import { hasOnlyStacks } from '../../core/study/layout.js';
import { isImageSet } from '../../core/study/display-set.js';
import type { StudyModel } from '../../core/study/study-model.js';
import type { Hotkeys } from '../../core/viewport/input/hotkeys.js';
import { CellView, type CreateOther } from './cell-view.js';

/** What all the viewports of a viewer are given. */
interface SharedProperties {
  /** The viewer's own name, from which the names of its sync groups are made. */
  name: string;
  scope: string;
  crossOrigin: string | null;
  hotkeys: Hotkeys;
  preload: string | null | undefined;
}

/** Keeps a `CellView` for each cell of the model. */
export class CellViews {
  private readonly views = new Map<Cell, CellView>();
  /** Hotkeys are set only when they change, so that a script can set others on one viewport. */
  private readonly givenHotkeys = new Map<CellView, Hotkeys>();

  constructor(
    private readonly document: Document,
    private readonly model: StudyModel,
    private readonly createOther: CreateOther,
  ) {
    for (const cell of model.grid.all) this.of(cell);
    model.grid.events.on('add', (cell) => this.of(cell));
  }

  get all(): CellView[] {
    return this.model.grid.all.map((cell) => this.of(cell));
  }

  get visible(): CellView[] {
    return this.model.grid.visible.map((cell) => this.of(cell));
  }

  get active(): CellView {
    return this.of(this.model.grid.active);
  }

  get first(): CellView {
    return this.of(this.model.grid.first);
  }

  of(cell: Cell): CellView {
    const view = this.views.get(cell) ?? new CellView(this.document, cell, this.createOther);
    this.views.set(cell, view);
    return view;
  }

  /** From one layout of stacks to another, the tool stays. */
  setLayout(layout: Layout): void {
    const { model } = this;
    if (layout === model.grid.layout) return;
    const { tool } = this.active.viewport;
    const keepsTool = hasOnlyStacks(model.grid.layout) && hasOnlyStacks(layout);
    model.setLayout(layout);
    if (keepsTool) for (const { viewport } of this.visible) viewport.tool = tool;
  }

  /** Tells the model if a script, or a series list outside the viewer, has changed the series of a cell's viewport. */
  followViewports(): void {
    const { grid, store } = this.model;
    for (const { cell, linked } of this.visible) {
      const uid = linked?.view.settings.current.series;
      const hasMoved = uid && isImageSet(cell.set) && uid !== cell.set?.series.uid;
      const set = hasMoved ? store.find(uid) : undefined;
      if (set && isImageSet(set)) grid.open(set, cell);
    }
  }

  update({ name, scope, crossOrigin, hotkeys, preload }: SharedProperties): void {
    const { grid, linked } = this.model;
    for (const view of this.all) {
      const { viewport, cell } = view;
      const isVisible = grid.visible.includes(cell);
      const ofStacks = linked && isVisible ? name : '';
      const sync = cell.group ? `${name} ${cell.group}` : ofStacks;
      Object.assign(viewport, {
        scope,
        sync,
        crossOrigin,
        preload: preload ?? 'auto',
        hidden: !isVisible || !view.showsImages,
      });
      if (this.givenHotkeys.get(view) !== hotkeys) viewport.hotkeys = hotkeys;
      this.givenHotkeys.set(view, hotkeys);
      // A hidden viewport would go on playing.
      if (viewport.hidden && viewport.playing) viewport.playing = false;
    }
  }
}
