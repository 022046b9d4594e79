// Whole-slide microscopy. A `Slide` is a pyramid of tiles, which the loaders give. A `SlideView` shows one in a viewport:
// its camera says which tiles are in view, its tile store fetches them, and `paintSlide` draws them.

import { DicomError } from '../base/problem.js';
import { noSuchCommand, numberOption, type Command, type CommandOptions } from '../engine/commands.js';
import type { Engine } from '../engine/engine.js';
import type { CanvasSize } from '../geometry/camera.js';
import type { Progress } from '../series/series-load.js';
import { paintSlide } from './paint-slide.js';
import { SlideCamera, type SlideState } from './slide-camera.js';
import { coarsestLevel, type PyramidLevel, type Slide, type Tile } from './slide.js';
import { TileStore, type StoredTile } from './tile-store.js';

/** The coarsest level is fetched first, to stand in, if this many of its tiles cover the view. */
const MAX_BACKDROP_TILES = 4;

export interface SlideHost {
  size(): CanvasSize;
  /** Undefined while it is hidden. */
  canvas(): HTMLCanvasElement | undefined;
  /** Called after each update. `painted` says whether the canvas was drawn on. */
  onUpdate(painted: boolean): void;
}

export const SLIDE_COMMANDS: Record<string, Command<SlideView>> = {
  zoom({ camera, host }, options) {
    const { width, height } = host.size();
    const factor = numberOption(options, 'factor');
    if (factor <= 0) throw new DicomError('invalid-command', 'The command\'s "factor" option must be above 0.');
    camera.zoomBy(factor, [numberOption(options, 'x', width / 2), numberOption(options, 'y', height / 2)]);
  },
  pan: ({ camera }, options) => camera.panBy([numberOption(options, 'x', 0), numberOption(options, 'y', 0)]),
  rotate: ({ camera }, options) => camera.rotateBy(numberOption(options, 'degrees', 90)),
  reset: (view) => (view.camera = new SlideCamera(view.slide, () => view.host.size())),
  retry: (view) => view.store.forgetFailures(),
};

/** One slide in one viewport: its camera, and the tiles that are in view. */
export class SlideView {
  camera: SlideCamera;
  readonly store: TileStore;

  /** The tiles in view, of the level that suits the zoom. */
  private tiles: StoredTile[] = [];
  private readonly waiting: (() => void)[] = [];
  private disposed = false;

  constructor(
    private readonly engine: Engine,
    readonly slide: Slide,
    readonly host: SlideHost,
  ) {
    this.camera = new SlideCamera(slide, () => host.size());
    this.store = new TileStore(engine, slide.levels, () => this.invalidate());
  }

  /** Of the tiles in view, those that have arrived or failed. */
  get counts(): Progress {
    const total = this.tiles.length;
    const loaded = this.tiles.filter(({ picture, error }) => picture ?? error).length;
    return { loaded, total, fraction: total ? loaded / total : 1 };
  }

  /** Undefined once nothing in view is on its way. */
  get progress(): Progress | undefined {
    const { counts } = this;
    return counts.fraction < 1 ? counts : undefined;
  }

  /** Why a tile in view is missing. */
  get failure(): DicomError | undefined {
    return this.tiles.find(({ error }) => error)?.error;
  }

  get allFailed(): boolean {
    return this.tiles.length > 0 && this.tiles.every(({ error }) => error);
  }

  canRun(command: string): boolean {
    return Object.hasOwn(SLIDE_COMMANDS, command);
  }

  run(command: string, options?: CommandOptions): void {
    if (!this.canRun(command)) throw noSuchCommand(command);
    SLIDE_COMMANDS[command](this, options ?? {});
    this.invalidate();
  }

  restore(state: SlideState): void {
    this.camera.restore(state);
    this.invalidate();
  }

  /** Asks for the tiles in view, and paints what there is of them. */
  readonly update = (): void => {
    const { camera, store, slide, host } = this;
    this.engine.renderLoop.cancel(this.update);
    const canvas = host.canvas();
    if (!canvas) {
      store.want((this.tiles = []));
      this.wakeIfDone();
      return host.onUpdate(false);
    }
    const { width, height } = host.size();
    const level = camera.levelFor(canvas.width / width);
    const inView = (of: PyramidLevel): [PyramidLevel, Tile][] => camera.visibleTiles(of).map((tile) => [of, tile]);
    const own = inView(level);
    const coarsest = coarsestLevel(slide);
    const backdrop = level !== coarsest && own.some((each) => !store.find(...each)?.picture) ? inView(coarsest) : [];
    store.want([...(backdrop.length <= MAX_BACKDROP_TILES ? backdrop : []), ...own]);
    this.tiles = own.flatMap((each) => store.find(...each) ?? []);
    const others = (): StoredTile[] => store.ready.filter((held) => held.level !== level);
    paintSlide(
      canvas.getContext('2d')!,
      [canvas.width / width, canvas.height / height],
      slide,
      camera,
      this.tiles,
      others,
    );
    this.wakeIfDone();
    host.onUpdate(true);
  };

  /** Resolves once what is in view is painted. It needs no animation frame, since a background tab has none. */
  async settled(): Promise<void> {
    while (!this.disposed) {
      this.update();
      if (!this.progress) return;
      await new Promise<void>((wake) => this.waiting.push(wake));
    }
  }

  dispose(): void {
    this.disposed = true;
    this.tiles = [];
    this.wakeIfDone();
    this.engine.renderLoop.cancel(this.update);
    this.store.dispose();
  }

  private invalidate(): void {
    this.engine.renderLoop.request(this.update);
    this.wakeIfDone();
  }

  private wakeIfDone(): void {
    if (!this.progress) for (const wake of this.waiting.splice(0)) wake();
  }
}
