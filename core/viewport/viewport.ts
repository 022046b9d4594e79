// One picture on a page: its view, its source, its frame and the reader's input. `Viewport` puts them together for both
// the elements and `createViewport`. Features attach through the registries in features.ts.

import { inNextTask } from '../base/async.js';
import { Lazy } from '../base/lazy.js';
import { toDicomError } from '../base/problem.js';
import { commandFailure, type CommandOptions } from '../engine/commands.js';
import type { Vec2, Vec3 } from '../geometry/vector.js';
import type { PixelProbe } from '../series/probe.js';
import { DEFAULT_SIZE } from './frame/canvas-surface.js';
import { ViewportFrame } from './frame/frame.js';
import { contentOf, frameLayersOf } from './frame/view-content.js';
import { withDefaults, type Bindings } from './input/bindings.js';
import { keepEarlyInput } from './input/early-input.js';
import { DEFAULT_HOTKEYS, hotkeyFor, invalidHotkey, overlaid, type Hotkeys } from './input/hotkeys.js';
import type { ViewInput } from './input/view-input.js';
import { pageViews } from './page-views.js';
import { pickAt, type Picked } from './pick.js';
import { applySettings, type DisplayArea } from './properties.js';
import type { StackScene } from './scenes/stack-scene.js';
import { AREA_SETTINGS, pick } from './settings.js';
import { ViewSource, type SourceHost } from './view-source.js';
import { fromViewState, type ViewState } from './view-state.js';
import { View, type ViewHost } from './view.js';

const PICTURE_EXPORT = new Lazy('saving pictures', () => import('./frame/picture-export.js'));

export const INPUT = new Lazy('mouse and touch', () => import('./input/view-input.js'));

/** Milliseconds after its first picture at which a bare viewport fetches the code for input, if nobody has touched it. */
const INPUT_DELAY = 500;

/** What is around a viewport: a custom element, or the box that `createViewport` has made. */
export interface ViewportHost
  extends SourceHost, Pick<ViewHost, 'engine' | 'presentation' | 'scope' | 'hidden' | 'editsFreely' | 'handle'> {
  /** How controls and keys ask for a command, so that the page hears of it before it runs. */
  requestCommand(command: string, options?: CommandOptions): void;
}

export class Viewport {
  readonly view: View;
  readonly source: ViewSource;
  givenBindings: Bindings = {};

  /** Made when it is first in a page, since an element may be constructed where there is no document. */
  private frame?: ViewportFrame;
  private input?: ViewInput;
  private takeEarlyInput?: () => PointerEvent[];
  private ownHotkeys: Hotkeys = {};
  private painted = false;

  constructor(
    private readonly host: ViewportHost,
    kind: 'stack' | 'volume',
  ) {
    const view = new View(
      {
        ...host,
        canvas: () => this.frame?.surface.prepare(),
        size: () => this.frame?.surface.size ?? DEFAULT_SIZE,
        savePicture: () => void this.savePicture(),
        boundTools: () => Object.values(this.bindings),
        focus: () => this.frame?.stage.focus({ preventScroll: true }),
      },
      kind === 'volume',
    );
    this.view = view;
    this.source = new ViewSource(host, view, kind);
    view.events.on('update', () => this.render());
    const stop = view.events.on('render', () => {
      stop();
      // The paint may be part of a resize, and controls that change the picture's size again must wait for its end.
      inNextTask(() => {
        this.painted = true;
        this.attachLayers();
      });
      setTimeout(() => this.startInput(), INPUT_DELAY);
    });
  }

  get hotkeys(): Hotkeys {
    return { ...DEFAULT_HOTKEYS, ...pageViews().hotkeys, ...this.ownHotkeys };
  }

  /** A binding counts once its tool exists, since an extension may register it later. */
  get bindings(): Bindings {
    return withDefaults(this.givenBindings, this.view.tools);
  }

  setHotkeys(given: Hotkeys | null | undefined): void {
    this.ownHotkeys = overlaid({}, given ?? {}, (key) => this.view.warn(invalidHotkey(key)));
  }

  setBindings(given: Bindings | null | undefined): void {
    this.givenBindings = { ...given };
    this.view.requestUpdate();
  }

  setState(state: ViewState | string | null | undefined): void {
    const { view, source } = this;
    if (!state) return;
    try {
      const settings = fromViewState(state);
      // In a study on a server, the series is part of the source.
      if (source.study && !settings.series) delete settings.series;
      view.change('page', settings);
      source.changed();
    } catch (error) {
      view.warn(toDicomError(error, '', 'invalid-state', 'The state could not be restored'));
    }
  }

  setDisplayArea(area: DisplayArea, keep: boolean): void {
    applySettings(this.view, pick(area, AREA_SETTINGS), keep);
  }

  reset(): void {
    this.view.change('page', this.view.settings.kept);
  }

  /** Call it when the host has been put in a page. `root` is the host's. */
  connect(root: ShadowRoot): void {
    const { view } = this;
    this.frame ??= this.createFrame(root);
    this.frame.connect();
    // The first rendering is slow, so the first requests leave before it.
    queueMicrotask(() => {
      this.source.update();
      view.requestUpdate();
    });
    view.setConnected(true);
  }

  disconnect(): void {
    this.frame?.disconnect();
    // A move is a removal and an insertion in one go, and should not reload anything.
    queueMicrotask(() => {
      this.source.update();
      this.view.setConnected(this.host.element.isConnected);
    });
  }

  /** Runs a command that anyone may have asked for. A failure is a warning. */
  run(command: string, options?: CommandOptions): void {
    try {
      this.view.run(command, options ?? {});
    } catch (error) {
      this.view.warn(commandFailure(command, error));
    }
  }

  /** `started` resolves once the host has handed over its properties as they are now. */
  async settled(started: () => Promise<void>): Promise<void> {
    const { view } = this;
    do {
      await started();
      await view.loaded();
      if (!view.connected) break;
      this.attachLayers();
      await view.code.loaded();
      await Promise.allSettled(view.layers.parts('status').map(async (status) => status.loaded?.()));
      view.flushUpdate();
    } while (view.connected && !(view.quiet && view.code.idle));
    this.paintNow();
    // Painting may find that the GPU has no room.
    await view.loaded();
    view.flushUpdate();
  }

  worldToCanvas(point: Vec3): Vec2 | null {
    this.measure();
    return this.view.worldToCanvas(point);
  }

  canvasToWorld(point: Vec2): Vec3 | null {
    this.measure();
    return this.view.canvasToWorld(point);
  }

  pick(point: Vec2): Picked | null {
    this.measure();
    return pickAt(this.view, point);
  }

  async probePixel(column: number, row: number): Promise<PixelProbe | null> {
    const { view } = this;
    // A picture that is already up is what the caller means. SUV, though, can depend on files still to come.
    const onScreen = view.image && !view.waiting && !view.image.metadata.pet;
    if (!onScreen) await view.until(({ reading }) => !reading && !view.waiting);
    if (view.error) throw view.error;
    return (view.scene as StackScene | undefined)?.probeAt([column, row]) ?? null;
  }

  async toBlob(): Promise<Blob> {
    const { view } = this;
    const { pngOf } = await PICTURE_EXPORT.load();
    return pngOf(view, this.host.element, () => this.measure());
  }

  private createFrame(root: ShadowRoot): ViewportFrame {
    const { view } = this;
    const frame = new ViewportFrame(root, {
      requestUpdate: () => view.requestUpdate(),
      onResize: () => {
        // Within the frame of the resize, so that a stretched picture is never seen.
        this.paintNow();
        view.requestUpdate();
      },
      onKey: (event) => this.onKey(event),
      onRetry: () => this.host.requestCommand('retry'),
    });
    this.takeEarlyInput = keepEarlyInput(frame.stage, () => this.startInput());
    return frame;
  }

  private startInput(): void {
    const { view, frame, takeEarlyInput } = this;
    if (this.input || !frame || !takeEarlyInput) return;
    if (INPUT.value) this.input = new INPUT.value.ViewInput(this, frame, takeEarlyInput());
    else view.code.request(INPUT, () => INPUT.load().then(() => this.startInput()));
  }

  private measure(): void {
    if (this.frame?.surface.measure()) this.view.layers.changed();
  }

  private paintNow(): void {
    this.measure();
    this.view.painter.paintNow();
  }

  /** Fetches the code of whatever is switched on. */
  private attachLayers(): void {
    const { view } = this;
    const tools = Object.values(this.bindings);
    const names = frameLayersOf(view, tools);
    for (const name of names) view.layers.attach(name);
    const isSetUp = view.settings.current.tool || Object.keys(this.givenBindings).length > 0 || names.length > 0;
    const takesInput = view.volumetric || this.frame?.focused || view.layers.parts('input').length > 0;
    if (!isSetUp && !takesInput && !INPUT.value) return;
    this.startInput();
    for (const tool of new Set([view.tool, ...tools])) if (tool) view.prepareTool(tool);
  }

  private render(): void {
    const { view, frame } = this;
    if (!frame) return;
    // Their code would compete with the first picture for the connection.
    if (this.painted || view.quiet || view.error) this.attachLayers();
    if (!view.scene || view.progress) frame.forgetDismissed();
    frame.render(contentOf(view, frameLayersOf(view, Object.values(this.bindings))));
    if (!view.plane) frame.surface.clear();
  }

  private onKey(event: KeyboardEvent): boolean {
    const { view } = this;
    if (this.input?.key(event)) return true;
    const hotkey = view.sliceCount > 0 ? hotkeyFor(this.hotkeys, event) : undefined;
    if (!hotkey || !view.canRun(hotkey.command)) return false;
    this.host.requestCommand(hotkey.command, hotkey.options);
    return true;
  }

  private async savePicture(): Promise<void> {
    const { view } = this;
    try {
      const name = view.sliceCount > 1 ? `slice-${view.slice + 1}` : 'image';
      const { download } = await PICTURE_EXPORT.load();
      download(await this.toBlob(), `${name}.png`);
    } catch (error) {
      view.warn(toDicomError(error, '', 'invalid-command', 'The picture could not be saved'));
    }
  }
}
