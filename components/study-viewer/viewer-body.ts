import { toDicomError, type Problem } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import { extensionProblem, ExtensionRegistry } from '../../core/study/extension-registry.js';
import type { SharedViewer } from '../../loaders/servers/share/link-format.js';
import { placeOf } from '../share-link/places.js';
import { emit } from '../shared/events.js';
import { isOffered } from '../shared/extensions/omit.js';
import { pageExtensions, type Extensions, type Surroundings } from '../shared/extensions/page-extensions.js';
import type { Extension, ExtensionTarget } from '../shared/extensions/register.js';
import { ServerPanelBody } from '../shared/lazy/server-panel-body.js';
import { checkKeyword, warnInvalid } from '../shared/warnings.js';
import { builtIns } from './built-ins.js';
import type { Cell } from './cell.js';
import { Overlays } from './derived-display-sets.js';
import { Shelf } from './display-set-store.js';
import { DropReader } from './drop-reader.js';
import { FileDrop } from './file-drop.js';
import { checkedElement, Panels } from './panels.js';
import { SourceFollower } from './source-follower.js';
import type { ListedSet } from './study-index.js';
import type { StudyViewer } from './study-viewer.js';
import { UnsavedWork } from './unsaved-work.js';
import { ViewerChrome } from './viewer-chrome.js';
import { bodies } from './viewer-commands.js';
import { ViewerContexts } from './viewer-contexts.js';
import { ViewerDispatch } from './viewer-dispatch.js';
import { ViewerKeys } from './viewer-keys.js';
import { ViewerSource } from './viewer-source.js';
import { viewerStyles } from './viewer.styles.js';
import { parseLayout, ViewportGrid } from './viewport-grid.js';

let viewerCount = 0;

/** The state of a `<study-viewer>`: what is open, and where. */
export class ViewerBody extends ServerPanelBody<StudyViewer> implements Surroundings {
  readonly styles = viewerStyles;
  readonly extensions: Extensions = new ExtensionRegistry(() => [builtIns, pageExtensions()]);
  readonly grid: ViewportGrid = new ViewportGrid(this.host.ownerDocument, (cell, set) => this.present(cell, set));
  readonly panels: Panels = new Panels((problem) => this.warn(problem));
  readonly overlays: Overlays = new Overlays(() => this.host.requestUpdate());
  readonly keys: ViewerKeys = new ViewerKeys(this.host, this.extensions, (command) => this.canRun(command));
  readonly chrome: ViewerChrome = new ViewerChrome(this);
  readonly shelf: Shelf = new Shelf(this.host, this.extensions, {
    onFiles: (subject) => this.follower.preview(subject),
    onSets: () => this.arrange(),
    onProblem: (problem) => this.warn(problem),
  });
  readonly drop: FileDrop = new FileDrop(this.host, {
    accepts: () => this.offers('open-files'),
    take: (files) => this.dropReader.take(files),
  });
  readonly work: UnsavedWork = new UnsavedWork(() => this.scope);
  /** The stacks scroll, zoom and window together. */
  linked = false;

  private readonly name = `study-viewer-${++viewerCount}-${Math.random().toString(36).slice(2)}`;
  private readonly contexts = new ViewerContexts(this);
  private readonly dispatch = new ViewerDispatch(this);
  private readonly source = new ViewerSource(this.host);
  private readonly follower: SourceFollower = new SourceFollower(this, this.source, this.name);
  private readonly dropReader = new DropReader(this, (files) => this.replace(() => this.source.drop(files)));
  private given: Record<string, unknown> = {};
  private announced?: string;
  private revision = 0;
  private connection?: AbortController;

  constructor(host: StudyViewer) {
    super(host);
    bodies.set(host, this);
    this.extensions.listeners.add(this.onExtensions);
    for (const type of [
      'dicom-annotation-change',
      'dicom-segmentation-change',
      'dicom-load',
      'dicom-error',
      'fullscreenchange',
    ])
      host.addEventListener(type, () => host.requestUpdate());
  }

  /** For a share link. */
  get shared(): SharedViewer {
    const { grid, shelf, overlays } = this;
    const cells = grid.visible.flatMap(({ id, set, fused }) => [
      [id, set?.id] as const,
      [`${id} fused`, fused] as const,
    ]);
    const masks = shelf.sets.filter(
      (set) =>
        set.overlay === 'mask' &&
        !overlays.isOutdated(set) &&
        grid.visible.some((cell) => this.shelf.liesOn(set, cell.set) && overlays.isShown(set, cell)),
    );
    return {
      at: placeOf(this.host),
      layout: grid.layout,
      cells: Object.fromEntries(cells),
      masks: masks.map(({ id }) => id),
    };
  }

  get scope(): string {
    return this.follower.scope;
  }

  /** Whether a button or panel has not been left out. */
  offers(id: string): boolean {
    return isOffered(id, this.host.omit, this.extensions);
  }

  targetOf(element?: HTMLElement): ExtensionTarget {
    const cell = this.grid.all.find(({ viewport }) => viewport === element);
    const { viewport, showsImages, set, element: shown } = cell ?? this.grid.active;
    // A viewport that the page has put in a slot is in no cell.
    if (element && !cell)
      return { viewport: element as typeof viewport, element, viewer: this.host, displaySet: undefined };
    return { viewport: showsImages ? viewport : undefined, element: shown, viewer: this.host, displaySet: set };
  }

  canRun(command: string): boolean {
    return this.dispatch.canRun(command);
  }

  async use<Config>(extension: Extension<Config>, config?: Config): Promise<boolean> {
    const problem = await this.extensions.register(extension, config);
    if (problem) this.warn(problem);
    return !problem;
  }

  warn({ code, message, source }: Problem): void {
    this.chrome.say(message);
    emit(this.host, 'warning', { code, message, source });
  }

  activate(cell: Cell): void {
    if (cell === this.grid.active) return;
    this.grid.active = cell;
    this.host.requestUpdate();
  }

  /** Shows a display set in a cell. A mask brings its images with it. */
  open(set: ListedSet, cell: Cell = this.grid.active): void {
    const { grid, host } = this;
    host.requestUpdate();
    if (set.overlay === 'mask' && !set.viewport) {
      const images = [cell.set, ...this.shelf.sets].find((each) => this.shelf.liesOn(set, each));
      if (!images) return this.chrome.say(t('The images that this mask was made for are not open.'));
      grid.open(images, cell);
      return this.lay(set, cell);
    }
    if (grid.open(set, cell)) return;
    grid.setLayout((host.layout = '1'));
    grid.open(set);
  }

  /** Lays a mask or a report's shapes over a cell's images, and shows the panel that lists them. */
  lay(set: ListedSet, cell: Cell, quietly: boolean = false): void {
    const panel = set.overlay === 'mask' ? 'segments' : 'measurements';
    this.overlays.add(set, cell).then(
      () => quietly || this.chrome.narrow || !this.overlays.isShown(set, cell) || (this.host.panel = panel),
      (thrown: unknown) => this.warn(toDicomError(thrown, '', 'loader-failed', 'The file could not be read')),
    );
  }

  /** For a panel outside it: opens a study of its gateway, also in place of dropped files. */
  showStudy(study: string, series?: string): void {
    const { host, shelf, source } = this;
    const set = source.subject.study === study && shelf.sets.find(({ id }) => id === series);
    if (set) return this.open(set);
    const show = (): void => {
      source.dropped = undefined;
      Object.assign(host, { sources: undefined, src: '', study, series });
      host.requestUpdate();
    };
    // A study on the server can be opened again with its edits, but dropped files cannot.
    if (source.dropped && this.work.modifiedHere) void this.replace(show);
    else show();
  }

  toggleSync(): void {
    this.linked = !this.linked;
    this.host.requestUpdate();
  }

  override hostConnected(): void {
    super.hostConnected();
    const { signal } = (this.connection = new AbortController());
    pageExtensions().listeners.add(this.onExtensions);
    addEventListener('hashchange', () => this.source.checkLink(), { signal });
    this.host.ownerDocument.defaultView?.addEventListener('beforeunload', this.onLeave, { signal });
    this.source.checkLink();
    this.chrome.connect(signal);
    void builtIns.ready.then(this.onExtensions);
  }

  override hostDisconnected(): void {
    super.hostDisconnected();
    this.connection?.abort();
    pageExtensions().listeners.delete(this.onExtensions);
  }

  hostUpdated(): void {
    const { grid, panels, host } = this;
    this.contexts.update(this.revision, grid.active.element, this.scope);
    this.chrome.updated();
    host.toggleAttribute('modified', this.work.modified);
    const now = {
      layout: grid.layout,
      panel: panels.open?.id ?? '',
      displaySet: grid.active.set?.id ?? null,
      hotkeys: { ...host.hotkeys },
    };
    const changed = this.announced !== undefined && this.announced !== JSON.stringify(now);
    this.announced = JSON.stringify(now);
    if (changed) emit(host, 'viewer-change', now);
  }

  render(): unknown {
    return this.chrome.render();
  }

  protected follow(): void {
    const { host, grid, keys } = this;
    this.chrome.noteFocus();
    this.work.note();
    this.follower.follow(this.gateway);
    const { layout = '1', panel = '' } = this.extensions.customizations;
    if (this.isNew('theme', host.theme)) checkKeyword(host, 'theme', host.theme, ['dark', 'light', 'auto']);
    const wanted = parseLayout(host.layout || layout);
    if (this.isNew('layout', host.layout || layout) && !wanted)
      warnInvalid(host, 'layout', host.layout || layout, '1, 1x2, 2x2 or mpr');
    if ((wanted ?? '1') !== grid.layout) {
      const { tool } = grid.active.viewport;
      const staysFlat = wanted !== 'mpr' && grid.layout !== 'mpr';
      grid.setLayout(wanted ?? '1');
      if (staysFlat) for (const { viewport } of grid.visible) viewport.tool = tool;
      if (this.shelf.sets.length > 0) this.arrange();
    }
    const series = this.shelf.sets.find(({ id }) => id === host.series?.trim());
    if (this.isNew('series', host.series) && series) this.open(series);
    this.followCells();
    keys.update();
    for (const cell of grid.all) {
      const { viewport, plane } = cell;
      const visible = grid.visible.includes(cell);
      const sync = plane ? `${this.name} planes` : this.linked && visible ? this.name : '';
      Object.assign(viewport, {
        scope: this.scope,
        sync,
        crossOrigin: host.crossOrigin ?? null,
        hidden: !visible || !cell.showsImages,
      });
      if (this.isNew(cell.id, keys.hotkeys)) viewport.hotkeys = keys.hotkeys;
      // A hidden viewport would go on playing.
      if (viewport.hidden && viewport.playing) viewport.playing = false;
    }
    this.panels.update(
      this.extensions.list('panels').filter(({ id }) => this.offers(id)),
      host.panel ?? panel,
      this.targetOf(),
    );
  }

  protected override isOutdated(): boolean {
    return this.work.modified !== this.host.hasAttribute('modified');
  }

  protected async loaded(): Promise<void> {
    const { host, grid } = this;
    await Promise.all([
      this.source.arriving,
      this.dropReader.done,
      ...this.extensions.layers.map(({ ready }) => ready),
    ]);
    this.follow();
    await this.shelf.task.settled();
    if (!host.isConnected) return;
    await this.overlays.settled;
    await host.updateComplete;
    const beside = host.renderRoot.querySelectorAll('series-list, viewport-toolbar, .panel > *');
    const parts = [...grid.visible.map(({ element }) => element), ...beside] as (
      { settled?(): Promise<void> } | undefined
    )[];
    await Promise.allSettled(parts.map(async (part) => part?.settled?.()));
  }

  /** A series list outside the viewer, or a script, may have changed the series of a cell's viewport. */
  private followCells(): void {
    for (const cell of this.grid.visible) {
      const uid = cell.linked?.view.settings.current.series;
      const moved = cell.set && cell.showsImages && uid && uid !== cell.set.series.uid;
      const set = moved && this.shelf.sets.find(({ id, viewport }) => id === uid && viewport === 'image');
      if (set) this.grid.open(set, cell);
    }
  }

  private isNew(name: string, value: unknown): boolean {
    const isNew = this.given[name] !== value;
    this.given[name] = value;
    return isNew;
  }

  private arrange(): void {
    const { grid, shelf } = this;
    grid.fill(shelf.sets, this.host.series?.trim());
    this.overlays.noteStored(shelf.sets, grid.active);
    for (const id of this.source.arrival?.masks.splice(0) ?? []) {
      const set = shelf.sets.find((each) => each.id === id);
      const cell = set && grid.visible.find((each) => this.shelf.liesOn(set, each.set));
      if (cell) this.lay(set, cell, true);
      else this.chrome.say(t('The sender saw a layer that this page does not have.'));
    }
    this.host.requestUpdate();
  }

  private present(cell: Cell, set: ListedSet): void {
    // A list that has been read anew leaves a report or a slide as it is.
    if (cell.set?.id === set.id && cell.set.viewport === set.viewport && typeof cell.other === 'object')
      return cell.show(set, cell.other);
    if (set.viewport === 'image') return cell.show(set);
    const type = this.extensions.list('viewports').find(({ id }) => id === set.viewport);
    if (!type) return cell.show(set, t('This series has no images, so a viewport cannot show it.'));
    try {
      cell.show(
        set,
        checkedElement(type.create({ viewport: undefined, element: undefined, viewer: this.host, displaySet: set })),
      );
    } catch (thrown) {
      const problem = extensionProblem('viewport', type.id, thrown);
      cell.show(set, problem.message);
      emit(this.host, 'warning', problem);
    }
  }

  /** Opens something in place of the study, if that loses nothing or the reader agrees. */
  private async replace(open: () => void): Promise<boolean> {
    const { scope, work } = this;
    if (work.modifiedHere && !(await this.chrome.confirm())) return false;
    open();
    this.follow();
    work.forget(scope);
    return true;
  }

  private readonly onLeave = (event: Event): void => {
    if (this.work.modified) event.preventDefault();
  };

  private readonly onExtensions = (): void => {
    this.revision++;
    this.shelf.extensionsChanged();
    this.host.requestUpdate();
  };
}
