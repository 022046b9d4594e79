// The model of a study viewer: its studies and display sets, its layout, and what each cell shows. It has no DOM.
// `<study-viewer>` turns its attributes into calls on the model, and renders the model after each event.
// This folder also holds the extension registry, since extensions decide how series become display sets.

import { Emitter } from '../base/emitter.js';
import { toDicomError, type Problem } from '../base/problem.js';
import { t } from '../base/text/translate.js';
import type { Cell } from './cell.js';
import { DerivedDisplaySets, type EditTarget } from './derived-display-sets.js';
import { DisplaySetStore, type OpenRequest, type PendingFiles, type StudyExtensions } from './display-set-store.js';
import { isImageSet, seriesUidOf, type ListedSet, type StudySource } from './display-set.js';
import { canFuse, largestOf } from './hanging.js';
import { SINGLE_LAYOUT, type Layout } from './layout.js';
import { ViewportGrid } from './viewport-grid.js';

/** What is on show, as plain data. Share links store it, so its form must not change. */
export interface Arrangement {
  layout: string;
  /** The id of a display set for each cell's id, and for `<cell id> fused`. */
  cells: Record<string, string | undefined>;
  /** The ids of the masks that are shown on their images. */
  masks: string[];
}

export interface StudyEvents {
  /** Something that a viewer shows has changed. */
  change: void;
  /** The model has chosen another layout itself, to show what the user opened. */
  layout: Layout;
  /** A mask or a report that the user asked for is now on its images. */
  'derived-shown': ListedSet;
  /** A message for the user alone. */
  notice: string;
  warning: Problem;
  /** The source cannot be listed. */
  error: Problem;
}

export class StudyModel {
  readonly events = new Emitter<StudyEvents>();
  readonly store: DisplaySetStore;
  readonly grid = new ViewportGrid();
  readonly derived = new DerivedDisplaySets();
  /** The id of the display set that is hung first. The default is the largest. */
  firstSeries?: string;
  /** The visible stacks scroll, zoom and change window/level together. */
  linked = false;

  /** The ids of the masks to show once the source has been listed. */
  private wantedMasks: string[] = [];

  constructor(
    extensions: StudyExtensions,
    private readonly editTargetOf: (cell: Cell) => EditTarget,
  ) {
    const { events } = this;
    const changed = (): void => events.emit('change');
    this.store = new DisplaySetStore(extensions);
    this.store.events.on('list', () => this.hang());
    this.store.events.on('partial', changed);
    this.store.events.on('warning', (problem) => events.emit('warning', problem));
    this.store.task.events.on('error', (error) => events.emit('error', error));
    this.store.task.events.on('change', changed);
    this.grid.events.on('change', changed);
    this.derived.events.on('change', changed);
  }

  get arrangement(): Arrangement {
    const { grid, store, derived } = this;
    const cells: Arrangement['cells'] = {};
    for (const { id, set, fused } of grid.visible) {
      cells[id] = set?.id;
      cells[`${id} fused`] = fused?.id;
    }
    const isOnShow = (set: ListedSet): boolean =>
      grid.visible.some((cell) => store.references(set, cell.set) && derived.isShown(set, this.editTargetOf(cell)));
    const masks = store.sets.filter((set) => set.overlay === 'mask' && !derived.isOutdated(set) && isOnShow(set));
    return { layout: grid.layout.name, cells, masks: masks.map(({ id }) => id) };
  }

  /** Empties every cell, and lists another source. */
  load(request: OpenRequest): void {
    this.wantedMasks = [];
    for (const cell of this.grid.all) cell.clear();
    this.store.open(request);
  }

  /** Shows one series of a source that is not listed yet. An empty UID stands for the largest. */
  previewSeries(source: StudySource, series: string): void {
    for (const cell of this.grid.visible) cell.wanted = undefined;
    if (this.grid.visible.includes(this.grid.first)) this.grid.first.preview(sourceOfSeries(source, series));
  }

  /** Shows an arrangement of a source that is not listed yet. Set its layout first. Its masks come with the list. */
  previewArrangement(source: StudySource, { cells, masks }: Omit<Arrangement, 'layout'>): void {
    this.wantedMasks = [...masks];
    for (const cell of this.grid.visible) {
      cell.wanted = cells[cell.id];
      const fused = cells[`${cell.id} fused`];
      if (cell.wanted !== undefined) cell.preview(sourceOfSeries(source, seriesUidOf(cell.wanted)));
      if (fused) cell.fuse({ id: fused, source: sourceOfSeries(source, seriesUidOf(fused)) });
    }
  }

  setLayout(layout: Layout): void {
    this.grid.setLayout(layout);
    if (this.store.sets.length > 0 && !this.store.partial) this.hang();
  }

  toggleLinked(): void {
    this.linked = !this.linked;
    this.events.emit('change');
  }

  /** Shows a display set in a cell. A mask brings its images with it. */
  open(set: ListedSet, cell: Cell = this.grid.active): void {
    const { grid, store, events } = this;
    if (set.overlay === 'mask' && !set.viewport) {
      const images = [cell.set, ...store.sets].find((each) => store.references(set, each));
      if (!images) return events.emit('notice', t('The images that this mask was made for are not open.'));
      grid.open(images, cell);
      void this.showDerived(set, cell);
    } else if (!grid.open(set, cell)) {
      grid.setLayout(SINGLE_LAYOUT);
      grid.open(set);
      events.emit('layout', SINGLE_LAYOUT);
    }
  }

  /** Opens the display set that is `by` places further in the list, among those that the active cell can show. */
  step(by: number): void {
    const { active } = this.grid;
    const sets = this.store.sets.filter((set) => set.viewport && active.accepts(set));
    const index = sets.findIndex((set) => set === active.set) + by;
    if (index >= 0 && index < sets.length) this.open(sets[index]);
  }

  /** The display sets that can be fused over a cell's. */
  fusibleOn(cell: Cell): ListedSet[] {
    return this.store.sets.filter((set) => canFuse(set, cell.set));
  }

  /** The masks and reports that reference a cell's images, and are not shown on them yet. */
  offeredOn(cell: Cell): ListedSet[] {
    const { store, derived } = this;
    return store.sets.filter(
      (set) => store.references(set, cell.set) && !derived.isShown(set, this.editTargetOf(cell)),
    );
  }

  /** Shows a mask or a report's shapes on a cell's images. A failure is sent as a warning. */
  async showDerived(set: ListedSet, cell: Cell): Promise<void> {
    if (await this.tryToShow(set, cell)) this.events.emit('derived-shown', set);
  }

  /** Adds files to what is open, and shows the largest new series. */
  async addFiles(files: PendingFiles): Promise<void> {
    const { store, grid, events } = this;
    const added = await files.add();
    if (added.length === 0) return events.emit('notice', t('These files are open already.'));
    const inStudy = added.filter(({ series }) => series.study);
    const first = largestOf(inStudy.filter(isImageSet)) ?? inStudy.at(0);
    if (first) return this.open(first);
    // Nothing in a NIfTI says whose it is, so it is only offered.
    const [mask] = added;
    const images = [grid.active.set, ...store.sets].find((set) => store.references(mask, set));
    if (images) this.open(images);
    else events.emit('notice', t('“{label}” lies on none of the images that are open.', { label: mask.label }));
  }

  private async tryToShow(set: ListedSet, cell: Cell): Promise<boolean> {
    const target = this.editTargetOf(cell);
    try {
      await this.derived.show(set, target);
      return this.derived.isShown(set, target);
    } catch (thrown) {
      this.events.emit('warning', toDicomError(thrown, '', 'loader-failed', 'The file could not be read'));
      return false;
    }
  }

  private hang(): void {
    const { grid, store } = this;
    grid.hang(store.sets, this.firstSeries);
    for (const id of this.wantedMasks.splice(0)) {
      const set = store.find(id);
      const cell = set && grid.visible.find((each) => store.references(set, each.set));
      if (set && cell) void this.tryToShow(set, cell);
      else this.events.emit('notice', t('The sender saw a layer that this page does not have.'));
    }
  }
}

function sourceOfSeries({ inputs, study }: StudySource, series: string): ListedSet['source'] {
  return { sources: study ? undefined : inputs, study, series };
}
