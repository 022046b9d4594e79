import { Attachments } from '../base/attachments.js';
import { Emitter } from '../base/emitter.js';
import { getLogger } from '../base/logging/logger.js';
import { DicomError, type Problem, type Warning } from '../base/problem.js';
import { language } from '../base/text/translate.js';
import type { CommandOptions } from '../engine/commands.js';
import { getEngine, type Engine } from '../engine/engine.js';
import { Registry } from '../engine/registry.js';
import type { Camera, CanvasSize } from '../geometry/camera.js';
import type { Plane } from '../geometry/plane.js';
import type { Vec2, Vec3 } from '../geometry/vector.js';
import type { Appearance } from '../image/display-table.js';
import type { Windowed } from '../image/presets.js';
import type { Probe } from '../series/probe.js';
import type { Progress } from '../series/series-load.js';
import { Cine, DEFAULT_FRAME_RATE } from './cine.js';
import { CodeRequests } from './code-requests.js';
import { registriesOf, type Registries } from './features.js';
import { LoadEvents, type PublicViewEvents, type ViewSummary } from './load-events.js';
import { pageViews } from './page-views.js';
import { Painter } from './painter.js';
import type { Picked } from './pick.js';
import type { Preloader } from './preloader.js';
import { Projection } from './projection.js';
import { findCommand, runCommand } from './run-command.js';
import type { LoadStatus, Scene } from './scenes/scene.js';
import { LayeredSettings, namesIn, type Origin, type SettingName, type Settings } from './settings.js';
import { SyncGroup } from './sync-group.js';
import type { Tool } from './tools/tools.js';
import { ViewLayers } from './view-layers.js';
import { toViewState, type ViewState } from './view-state.js';

const log = getLogger('core.viewport');

/** How a viewport presents its view. */
export interface Presentation {
  alt: string;
  poster: string;
  loading: string;
  preload: string;
  info: boolean;
  /** Only the elements have controls. */
  controls: boolean;
  /** The codes of warnings that are sent but not shown. */
  quiet: string;
  /** For `createViewport`: the text of some corners, by their names. */
  corners?: Readonly<Record<string, string | undefined>>;
}

export const PLAIN: Presentation = {
  alt: '',
  poster: '',
  loading: 'eager',
  preload: 'auto',
  info: false,
  controls: false,
  quiet: '',
};

/** What a view needs of whatever displays it. */
export interface ViewHost {
  element?: HTMLElement;
  /** What extensions know it by, if that is not its element. */
  handle?: object;
  /** The canvas to paint, sized for the screen. Undefined while hidden. */
  canvas(): HTMLCanvasElement | undefined;
  /** The canvas's size, or the last it had. */
  size(): CanvasSize;
  /** An engine of its own, in place of the page's. */
  engine?(): Engine | undefined;
  presentation?: Presentation;
  savePicture?(): void;
  /** How controls ask for a command, so that the page hears of it before it runs. */
  requestCommand?(command: string, options?: CommandOptions): void;
  /** Gives the picture the keys. */
  focus?(): void;
  /** The tools that other buttons and touches than the primary one are bound to. */
  boundTools?(): (string | null)[];
  /** The name of the group that it shares edits with. */
  scope?(): string;
  /** It is in the page but out of sight, as a cell that a layout leaves out is. */
  hidden?(): boolean;
  /** It has no child elements to say what may be edited, so every tool is on offer. */
  editsFreely?: boolean;
}

export interface ViewEvents extends PublicViewEvents {
  /** Something that is displayed may have changed. Sent once for all the changes of one go. */
  update: void;
  /** The names of the settings that have been set. */
  'settings-change': SettingName[];
  /** Its viewport has been put in a page, or taken out. */
  'connection-change': void;
  /** It has left its sources, or has opened others. */
  'scene-change': void;
  /** A series has its slices in their final order, and one of them is shown. */
  'series-ready': void;
  /** The user has clicked, tapped, or pressed Enter at the keyboard cursor. */
  pick: Picked;
}

/** The least milliseconds between progress updates once there is a picture. Each update slows the loading down. */
const PROGRESS_PAUSE = 300;

const NOT_AT_LINKED_POSITION: Warning = {
  code: 'out-of-range',
  message: 'A linked viewport is at a place that this series does not cover, so the two show different anatomy.',
  source: '',
  badge: 'Not at the linked position',
};

/** The state and life cycle of a viewport, without its DOM. Its scene says what is shown. */
export class View {
  readonly settings = new LayeredSettings();
  readonly events = new Emitter<ViewEvents>();
  readonly layers: ViewLayers = new ViewLayers(this);
  readonly code: CodeRequests = new CodeRequests(this);
  readonly attachments = new Attachments<View>(this);
  readonly painter = new Painter(this);
  /** The engine's tools, and those that extensions give this view. */
  readonly tools: Registry<Tool> = new Registry(() => this.registries.tools);
  /** Its viewport is in a page. */
  connected = false;
  scene?: Scene;
  group?: SyncGroup;
  /** Set while `preload` holds some loading back. */
  preloader?: Preloader;
  /** The slices are in their final order and one has been shown. */
  ready = false;
  /** Where the reader is probing, in CSS pixels. */
  pointer?: Vec2;
  /** A probe stays at the centre, for readers without a pointer, who pan the image under it. */
  probePinned = false;
  /** It follows a linked view whose position is outside its own series. */
  missesLinkedPosition = false;
  /** Undefined when nothing is loading. */
  progress?: Progress;
  /** The millimetres that the reader says one unit of the plane is. */
  calibration?: number;

  private loadEvents?: LoadEvents;
  /** Set between two sources. The last scene stays open until then, since the next may want the same files. */
  private detached?: { scene?: Scene };
  private sourceError?: DicomError;
  private syncName = '';
  private refreshQueued = false;
  private updateQueued = false;
  private stopRendererEvents?: () => void;
  private batchTimer?: ReturnType<typeof setTimeout>;
  private waiters: (() => void)[] = [];
  private readonly cine = new Cine({
    length: () => this.scene?.cineSource?.length ?? 1,
    frameTime: (ahead) => 1000 / this.frameRateAt(ahead),
    canAdvance: () => !this.waiting && !this.painter.due,
    advance: (steps) => this.change('reader', this.scene?.cineSource?.advance(steps) ?? {}),
  });

  /** `volumetric` says that its scenes are volumes. A stack ignores the settings that only those have. */
  constructor(
    readonly host: ViewHost,
    readonly volumetric: boolean,
  ) {
    this.layers.add({ status: this.code });
  }

  get engine(): Engine {
    return this.host.engine?.() ?? getEngine();
  }

  get presentation(): Presentation {
    return this.host.presentation ?? PLAIN;
  }

  get registries(): Registries {
    return registriesOf(this.engine);
  }

  get load(): LoadStatus | undefined {
    return this.scene?.load;
  }

  get slice(): number {
    return this.scene?.slice ?? this.settings.current.slice ?? 0;
  }

  get sliceCount(): number {
    return this.scene?.sliceCount ?? 0;
  }

  get plane(): Plane | undefined {
    return this.painter.error ? undefined : this.scene?.plane;
  }

  get image(): Windowed | undefined {
    return this.scene?.image;
  }

  get appearance(): Appearance | undefined {
    return this.scene?.appearance;
  }

  get is3d(): boolean {
    return this.volumetric && this.settings.current.mode === '3d';
  }

  /** A tool that has been asked for counts once it exists, since an extension may register it later. */
  get tool(): string {
    const { tool = '' } = this.settings.current;
    if (this.tools.has(tool)) return tool;
    return this.is3d ? 'orbit' : (this.layers.ask('input', (input) => input.tool) ?? 'window');
  }

  /** What is asked for cannot be painted yet. */
  get waiting(): boolean {
    return Boolean(this.scene?.waiting) || (this.is3d && this.painter.waiting);
  }

  get error(): DicomError | undefined {
    return this.sourceError ?? this.scene?.error ?? this.painter.error;
  }

  get warnings(): Warning[] {
    return [
      ...(this.scene?.warnings ?? []),
      ...this.painter.warnings,
      ...(this.missesLinkedPosition ? [NOT_AT_LINKED_POSITION] : []),
    ];
  }

  /** What the reader may be told: its own warnings, and those of its layers. */
  get notices(): Warning[] {
    return [...this.warnings, ...this.layers.parts('status').flatMap((status) => status.problems?.() ?? [])];
  }

  /** Nothing is loading, and no change is waiting to be announced. */
  get quiet(): boolean {
    return !this.refreshQueued && !this.detached && (!this.scene || this.isLoaded(this.scene.load));
  }

  get pinnedProbe(): Vec2 | undefined {
    if (!this.probePinned) return undefined;
    const { width, height } = this.host.size();
    return [width / 2, height / 2];
  }

  /** Undefined while there is no picture. It is made anew each time, so keep it only for one piece of work. */
  get projection(): Projection | undefined {
    const { scene, plane } = this;
    return scene && plane && new Projection(scene, plane, this.host.size(), this.settings.current);
  }

  get camera(): Camera | undefined {
    return this.projection?.camera;
  }

  /** The preset in force: empty once a window is set over it, or if the image has none by that name. */
  get preset(): string {
    const { preset = '', windowCenter, windowWidth } = this.settings.current;
    const applies = !this.image || this.scene?.presets.some(({ name }) => name === preset);
    return applies && windowCenter === undefined && windowWidth === undefined ? preset : '';
  }

  get state(): ViewState {
    const { current } = this.settings;
    const { load } = this;
    const series = load && load.seriesList.length > 1 ? load.seriesUid : current.series;
    return toViewState({ ...current, series, ...(this.plane && !this.is3d && { slice: this.slice }) });
  }

  get summary(): ViewSummary {
    const { current } = this.settings;
    const voi = this.appearance?.voi;
    return {
      slice: this.slice,
      sliceCount: this.sliceCount,
      windowCenter: current.windowCenter ?? voi?.center ?? null,
      windowWidth: current.windowWidth ?? voi?.width ?? null,
      zoom: this.camera?.zoom ?? (current.imageArea ? 1 / Math.max(...current.imageArea) : (current.zoom ?? 1)),
    };
  }

  /** Frames a second, this many frames ahead of the present one. */
  frameRateAt(ahead: number): number {
    const frameTime = this.scene?.cineSource?.frameTime(ahead);
    return this.settings.current.frameRate ?? (frameTime ? 1000 / frameTime : DEFAULT_FRAME_RATE);
  }

  worldToCanvas(point: Vec3): Vec2 | null {
    return this.projection?.toCanvas(point) ?? null;
  }

  canvasToWorld(point: Vec2): Vec3 | null {
    return this.projection?.toWorld(point) ?? null;
  }

  /** The acquired value under a canvas point, if it is at hand. */
  probeAt(point: Vec2): Probe | undefined {
    const { projection } = this;
    return projection?.scene.probeAt(projection.toPixel(point));
  }

  async probeWorld([x, y, z]: Vec3): Promise<Probe | null> {
    const point: Vec3 = [x, y, z];
    for (;;) {
      await this.until(({ reading }) => !reading);
      const { scene, sourceError } = this;
      if (sourceError) throw sourceError;
      try {
        return (await scene?.probeWorld(point)) ?? null;
      } catch (error) {
        if (scene === this.scene) throw error;
      }
    }
  }

  /** Stops showing the present sources, until `open`. */
  detach(): void {
    this.detached ??= { scene: this.scene };
    this.painter.cancel();
    this.stopRendererEvents?.();
    this.scene = undefined;
    this.sourceError = undefined;
    this.loadEvents = undefined;
    this.pointer = undefined;
    this.link(this.syncName);
    this.update();
    this.events.emit('scene-change');
  }

  /** Shows a scene, or an error in its place, or with neither frees everything. The settings stay. */
  open(content?: Scene | DicomError): void {
    this.detach();
    if (content instanceof DicomError) this.sourceError = content;
    else this.scene = content;
    this.stopRendererEvents = this.scene?.engine.events.on('renderer-change', () => {
      this.painter.invalidate();
      this.refreshSoon(true);
    });
    const previous = this.detached?.scene;
    previous?.dispose();
    previous?.engine.renderer.release();
    this.detached = undefined;
    this.announceAfresh();
    this.link(this.syncName);
    this.update();
    this.events.emit('scene-change');
  }

  /** Joins the sync group of this name, for as long as something is loaded. */
  link(name: string): void {
    this.group?.leave(this);
    this.syncName = name;
    this.ready = false;
    this.missesLinkedPosition = false;
    this.group = this.scene && SyncGroup.join(this.scene.engine, name, this);
    this.refreshSoon(true);
  }

  change(origin: Origin, changes: Settings, keep: boolean = false): void {
    const names = this.settings.set(origin, changes, keep);
    this.settingsChanged(changes);
    if ('slice' in changes) this.missesLinkedPosition = false;
    if (this.ready) this.group?.publish(this, names);
  }

  /** Takes a change from a linked view, without passing it on. */
  follow(changes: Settings): void {
    if (namesIn(changes).length === 0) return;
    this.settings.set('reader', changes);
    this.settingsChanged(changes);
  }

  canRun(command: string): boolean {
    return Boolean(findCommand(this, command));
  }

  /** Throws if the command does. One whose code has not come waits for it, and a failure is then a warning. */
  run(command: string, options: CommandOptions = {}): void {
    runCommand(this, command, options);
  }

  /** Fetches a tool's code, and attaches the layer that it works with. */
  prepareTool(name: string): void {
    const { tools } = this;
    const tool = tools.get(name);
    if (tool?.layer) this.layers.attach(tool.layer);
    if (!tool && tools.has(name))
      this.code.request(`tool ${name}`, () => tools.load(name).then(() => this.prepareTool(name)));
  }

  /** Tells the page of a mistake in it: later, so that a listener added just after the viewport was made still hears. */
  warn({ code, message, source }: Problem): void {
    log.warn(message);
    queueMicrotask(() => this.events.emit('warning', { code, message, source }));
  }

  /** Call it when something that is displayed may have changed. */
  requestUpdate(): void {
    if (!this.updateQueued) queueMicrotask(() => this.flushUpdate());
    this.updateQueued = true;
  }

  /** Sends the `update` that has been requested, if any, at once. */
  flushUpdate(): void {
    if (!this.updateQueued) return;
    this.updateQueued = false;
    this.events.emit('update');
    if (this.connected) pageViews().report(this);
  }

  setConnected(connected: boolean): void {
    this.connected = connected;
    if (connected) language.users.add(this);
    else language.users.delete(this);
    pageViews().report(this);
    this.events.emit('connection-change');
  }

  retry(): void {
    for (const status of this.layers.parts('status')) status.retry?.();
    if (!this.scene) return;
    this.scene.retry();
    this.announceAfresh();
    this.update();
    this.refreshSoon(true);
  }

  /**
   * Resolves once `condition` holds, or there is an error that nothing still to come can clear, or no source. Files that
   * `preload` has left unread are put in order if the condition waits for that.
   */
  async until(condition: (load: LoadStatus) => boolean): Promise<void> {
    for (;;) {
      this.refresh();
      const { load } = this;
      if (!this.detached && (!load || condition(load) || (this.error && load.complete))) return;
      if (load?.complete && load.reading && !this.painter.waiting) this.preloader?.findOrder();
      await new Promise<void>((wake) => this.waiters.push(wake));
    }
  }

  /** Resolves once loading is over and what is asked for can be painted. Rejects if it cannot. */
  async loaded(): Promise<void> {
    await this.until((load) => this.isLoaded(load));
    if (this.error) throw this.error;
  }

  /** For a scene to say that something has arrived. `urgent` is false for progress, which is handled in batches. */
  readonly refreshSoon = (urgent: boolean): void => {
    if (urgent) {
      if (!this.refreshQueued) queueMicrotask(() => this.refresh());
      this.refreshQueued = true;
    } else {
      // Refresh less often when the series is long or the last paint was slow.
      const pause = (this.plane ? PROGRESS_PAUSE : 16) + this.sliceCount / 16 + 12 * this.painter.costs.last;
      this.batchTimer ??= setTimeout(() => this.refresh(), pause);
    }
  };

  private isLoaded({ complete }: LoadStatus): boolean {
    return complete && !this.waiting && !this.painter.waiting && !this.group?.waiting;
  }

  private settingsChanged(changes: Settings): void {
    if ('series' in changes) this.ready &&= changes.series === this.load?.seriesUid;
    this.scene?.settingsChanged(changes);
    this.update();
    this.painter.invalidate();
    this.refreshSoon(true);
    this.events.emit('settings-change', namesIn(changes));
  }

  private announceAfresh(): void {
    // A listener may change the source while events are going out. The rest of them are then stale.
    const loadEvents: LoadEvents = new LoadEvents((type, detail) => {
      if (loadEvents === this.loadEvents) this.events.emit(type, ...([detail] as never));
    });
    this.loadEvents = loadEvents;
  }

  /** Brings what is shown up to date at once, so that getters give live values. Events wait for `refresh`. */
  private update(): void {
    const changed = this.scene?.update();
    this.painter.prepare();
    if (changed) this.painter.invalidate();
    this.progress = this.load?.complete ? undefined : this.load?.progress;
    this.cine.playing = Boolean(this.settings.current.playing && this.scene?.cineSource);
  }

  private refresh(): void {
    if (!this.refreshQueued && this.batchTimer === undefined) return;
    this.refreshQueued = false;
    clearTimeout(this.batchTimer);
    this.batchTimer = undefined;

    this.update();
    this.preloader?.update();
    const { load, loadEvents } = this;
    if (!this.ready && load && !load.reading && this.plane) {
      this.ready = true;
      this.group?.align();
      this.events.emit('series-ready');
    }
    this.requestUpdate();
    this.group?.showMove(this);
    if (load) loadEvents?.progress(load);
    loadEvents?.problems(this.error, this.warnings);
    if (this.plane) loadEvents?.ifChanged('view-change', { ...this.summary, state: this.state });
    if (load && this.plane && !this.preloader && this.isLoaded(load) && loadEvents?.loadIsNews(load)) {
      // Whoever hears of the load may read the canvas.
      this.painter.paintNow();
      loadEvents.loaded(load, this.sliceCount);
    }
    for (const waiter of this.waiters.splice(0)) waiter();
  }
}
