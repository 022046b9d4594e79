// `<study-viewer>`: this folder turns the element's attributes and the user's input into calls on the `StudyModel`
// (core/study), and the model's state into other elements: viewports, a series list, a toolbar and panels.

import type { Problem } from '../../core/base/problem.js';
import type { ListedSet } from '../../core/study/display-set.js';
import { extensionProblem, ExtensionRegistry } from '../../core/study/extension-registry.js';
import { LAYOUT_NAMES, parseLayout, SINGLE_LAYOUT } from '../../core/study/layout.js';
import { newRegistry } from '../../core/study/page-extensions.js';
import { StudyModel } from '../../core/study/study-model.js';
import type { SharedViewer } from '../../loaders/servers/share/link-format.js';
import { placeOf } from '../share-link/places.js';
import type { ShareLink } from '../share-link/share-link.js';
import { emit } from '../shared/events.js';
import { isOffered } from '../shared/extensions/omit.js';
import { pageExtensions, type Extensions, type Surroundings } from '../shared/extensions/page-extensions.js';
import type { Extension, ExtensionTarget } from '../shared/extensions/register.js';
import { ServerPanelBody } from '../shared/lazy/server-panel-body.js';
import { checkKeyword, warnInvalid } from '../shared/warnings.js';
import type { ViewportToolbar } from '../viewport-toolbar/viewport-toolbar.js';
import { BUILT_IN_EXTENSIONS } from './built-ins.js';
import { CellViews } from './cell-views.js';
import { DropReader } from './drop-reader.js';
import { FileDrop } from './file-drop.js';
import { checkedElement, Panels } from './panels.js';
import { SourceFollower } from './source-follower.js';
import type { StudyViewer } from './study-viewer.js';
import { UnsavedWork } from './unsaved-work.js';
import { ViewerChrome } from './viewer-chrome.js';
import { viewerCommands } from './viewer-commands.js';
import { ViewerContexts } from './viewer-contexts.js';
import { ViewerDispatch } from './viewer-dispatch.js';
import { ViewerKeys } from './viewer-keys.js';
import { ViewerSessions } from './viewer-sessions.js';
import { ViewerSource } from './viewer-source.js';
import { viewerStyles } from './viewer.styles.js';

/** Events from inside the viewer after which it may look different. */
const RENDER_AFTER = [
  'dicom-annotation-change',
  'dicom-segmentation-change',
  'dicom-load',
  'dicom-error',
  'fullscreenchange',
];

/** Joins the model of a `<study-viewer>` to the element and its parts. */
export class ViewerBody extends ServerPanelBody<StudyViewer> implements Surroundings {
  readonly styles = viewerStyles;
  /** The page's extensions take precedence over these, and the viewer's own over both. */
  readonly builtIns: Extensions = new ExtensionRegistry();
  readonly extensions: Extensions = newRegistry(() => [this.builtIns, pageExtensions()]);
  readonly model: StudyModel = new StudyModel(this.extensions, (cell) => this.cells.of(cell));
  readonly cells: CellViews = new CellViews(this.host.ownerDocument, this.model, (set) => this.createOther(set));
  readonly panels: Panels = new Panels((problem) => this.warn(problem));
  readonly keys: ViewerKeys = new ViewerKeys(this);
  readonly chrome: ViewerChrome = new ViewerChrome(this);
  readonly source: ViewerSource = new ViewerSource(this.host);
  readonly drop: FileDrop = new FileDrop(this.host, {
    accepts: () => this.offers('open-files'),
    take: (files) => this.dropReader.take(files),
  });
  readonly work: UnsavedWork = new UnsavedWork(() => this.scope);
  readonly sessions: ViewerSessions = new ViewerSessions(this);

  private readonly name = `study-viewer-${Math.random().toString(36).slice(2)}`;
  private readonly contexts = new ViewerContexts(this);
  private readonly dispatch = new ViewerDispatch(this);
  private readonly follower: SourceFollower = new SourceFollower(this, this.source, this.name);
  private readonly dropReader = new DropReader(this, (files) => this.replace(() => this.source.drop(files)));
  /** The attributes as they were at the last update. */
  private readonly given: Record<string, unknown> = {};
  /** The detail of the last `dicom-viewer-change`, as JSON. */
  private announced?: string;
  private extensionCount = 0;
  private connection?: AbortController;

  private constructor(host: StudyViewer) {
    super(host);
    const { events } = this.model;
    events.on('change', () => host.requestUpdate());
    events.on('layout', ({ name }) => (host.layout = name));
    events.on('notice', (message) => this.chrome.say(message));
    events.on('warning', (problem) => this.warn(problem));
    events.on('error', ({ code, message, source }) => emit(host, 'error', { code, message, source }));
    events.on('derived-shown', ({ overlay }) => {
      if (!this.chrome.narrow) host.panel = overlay === 'mask' ? 'segments' : 'measurements';
    });
    this.extensions.events.on('register', this.onExtensions);
    for (const type of RENDER_AFTER) host.addEventListener(type, () => host.requestUpdate());
  }

  /** Resolves once the built-in extensions are registered, so that the first rendering has them. */
  static async create(host: StudyViewer): Promise<ViewerBody> {
    const body = new ViewerBody(host);
    for (const extension of [viewerCommands(body), ...BUILT_IN_EXTENSIONS]) await body.builtIns.register(extension);
    return body;
  }

  /** For a share link. */
  get shared(): SharedViewer {
    return { at: placeOf(this.host), ...this.model.arrangement };
  }

  get scope(): string {
    return this.follower.scope;
  }

  /** Whether a button or panel has not been left out. */
  offers(id: string): boolean {
    return isOffered(id, this.host.omit, this.extensions);
  }

  targetOf(element?: HTMLElement): ExtensionTarget {
    const { cells, host: viewer } = this;
    const view = element ? cells.all.find(({ viewport }) => viewport === element) : cells.active;
    // A viewport that the page has put in a slot is in no cell.
    if (!view) return { viewport: element as ExtensionTarget['viewport'], element, viewer, displaySet: undefined };
    const viewport = view.showsImages ? view.viewport : undefined;
    return { viewport, element: view.element, viewer, displaySet: view.cell.set };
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

  /** For a panel outside the viewer: opens a study of its gateway, also in place of dropped files. */
  showStudy(study: string, series?: string): void {
    const { host, model, source } = this;
    const set = source.current.study === study && model.store.find(series);
    if (set) return model.open(set);
    const show = (): void => {
      source.dropped = undefined;
      Object.assign(host, { sources: undefined, src: '', study, series });
      host.requestUpdate();
    };
    // A study on the server can be opened again with its edits, but dropped files cannot.
    if (source.dropped && this.work.modifiedHere) void this.replace(show);
    else show();
  }

  override hostConnected(): void {
    super.hostConnected();
    this.connection = new AbortController();
    const { signal } = this.connection;
    signal.addEventListener('abort', pageExtensions().events.on('register', this.onExtensions));
    addEventListener('hashchange', () => this.source.checkLink(), { signal });
    this.host.ownerDocument.defaultView?.addEventListener('beforeunload', this.onLeave, { signal });
    this.source.checkLink();
    this.chrome.connect(signal);
    // The page may have registered some while the viewer was out of it.
    this.onExtensions();
  }

  override hostDisconnected(): void {
    super.hostDisconnected();
    this.connection?.abort();
  }

  hostUpdated(): void {
    const { panels, host } = this;
    const { grid } = this.model;
    this.contexts.update(this.extensionCount, this.cells.active.element, this.scope);
    this.chrome.focus.restore();
    host.toggleAttribute('modified', this.work.modified);
    const now = {
      layout: grid.layout.name,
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
    const { host, model, cells, keys, extensions } = this;
    this.chrome.focus.note();
    this.work.note();
    model.firstSeries = host.series?.trim();
    this.follower.follow(this.gateway);
    if (this.isNew('theme', host.theme)) checkKeyword(host, 'theme', host.theme, ['dark', 'light', 'auto']);
    this.followLayout();
    const series = model.store.find(model.firstSeries);
    if (this.isNew('series', host.series) && series) model.open(series);
    cells.followViewports();
    keys.update();
    const { crossOrigin = null, preload } = host;
    cells.update({ name: this.name, scope: this.scope, crossOrigin, hotkeys: keys.hotkeys, preload });
    this.sessions.update();
    const panels = extensions.list('panels').filter(({ id }) => this.offers(id));
    this.panels.update(panels, host.panel ?? extensions.customizations.panel ?? '', this.targetOf());
  }

  protected override isOutdated(): boolean {
    return this.work.modified !== this.host.hasAttribute('modified');
  }

  protected async loaded(): Promise<void> {
    const { host, model } = this;
    await Promise.all([this.source.arriving, this.dropReader.done, this.extensions.allReady()]);
    this.follow();
    await model.store.task.settled();
    if (!host.isConnected) return;
    await model.derived.settled();
    await host.updateComplete;
    const beside = host.renderRoot.querySelectorAll('series-list, .panel > *');
    const parts = [...this.cells.visible.map(({ element }) => element), ...beside] as (
      { settled?(): Promise<void> } | undefined
    )[];
    await Promise.allSettled(parts.map(async (part) => part?.settled?.()));
    // The header's buttons move when the toolbar or the share button arrives.
    const inHeader = host.renderRoot.querySelectorAll<ShareLink | ViewportToolbar>('share-link, viewport-toolbar');
    await Promise.all([...inHeader].map(async (part) => part.rendered?.()));
  }

  private followLayout(): void {
    const name = this.host.layout || (this.extensions.customizations.layout ?? SINGLE_LAYOUT.name);
    const layout = parseLayout(name);
    if (this.isNew('layout', name) && !layout) warnInvalid(this.host, 'layout', name, LAYOUT_NAMES);
    this.cells.setLayout(layout ?? SINGLE_LAYOUT);
  }

  private isNew(attribute: string, value: unknown): boolean {
    const isNew = this.given[attribute] !== value;
    this.given[attribute] = value;
    return isNew;
  }

  private createOther(displaySet: ListedSet): HTMLElement | string | undefined {
    const type = this.extensions.list('viewports').find(({ id }) => id === displaySet.viewport);
    if (!type) return undefined;
    try {
      return checkedElement(type.create({ viewport: undefined, element: undefined, viewer: this.host, displaySet }));
    } catch (thrown) {
      const problem = extensionProblem('viewport', type.id, thrown);
      emit(this.host, 'warning', problem);
      return problem.message;
    }
  }

  /** Opens something in place of the study, if that loses nothing or the user agrees. */
  private async replace(open: () => void): Promise<boolean> {
    const { scope, work } = this;
    if (work.modifiedHere && !(await this.chrome.replaceDialog.ask())) return false;
    open();
    this.follow();
    work.forget(scope);
    return true;
  }

  private readonly onLeave = (event: Event): void => {
    if (this.work.modified) event.preventDefault();
  };

  private readonly onExtensions = (): void => {
    this.extensionCount++;
    this.model.store.extensionsChanged();
    this.host.requestUpdate();
  };
}
