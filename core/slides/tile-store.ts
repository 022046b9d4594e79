import { getLogger, since } from '../base/logging/logger.js';
import { toDicomError, type DicomError } from '../base/problem.js';
import { ELSEWHERE } from '../data/cache.js';
import type { Engine } from '../engine/engine.js';
import type { PyramidLevel, Tile } from './slide.js';

const log = getLogger('core.slides');

/** What one viewport keeps of tiles that are out of view, within the engine's own budget. */
const MAX_BYTES = 2 ** 28;
const MAX_TILES = 4096;

/** A tile is on its way until it has a `picture` or an `error`. */
export interface StoredTile {
  level: PyramidLevel;
  tile: Tile;
  picture?: ImageBitmap;
  error?: DicomError;
  request: AbortController;
}

const bytesOf = ({ picture }: StoredTile): number => (picture ? 4 * picture.width * picture.height : 0);

/** Fetches the tiles that are wanted, cancels those that no longer are, and keeps the last used. */
export class TileStore {
  /** By level and frame, least recently wanted first. */
  private readonly held = new Map<string, StoredTile>();
  private wanted = new Set<StoredTile>();

  constructor(
    private readonly engine: Engine,
    private readonly levels: PyramidLevel[],
    private readonly onChange: () => void,
  ) {}

  /** Every tile that has a picture. */
  get ready(): StoredTile[] {
    return [...this.held.values()].filter(({ picture }) => picture);
  }

  find(level: PyramidLevel, tile: Tile): StoredTile | undefined {
    return this.held.get(this.keyOf(level, tile));
  }

  /** They are fetched in this order. */
  want(tiles: [PyramidLevel, Tile][]): void {
    this.wanted = new Set();
    for (const [level, tile] of tiles) {
      const key = this.keyOf(level, tile);
      const held = this.held.get(key) ?? this.fetch(level, tile);
      this.held.delete(key);
      this.held.set(key, held);
      this.wanted.add(held);
    }
    this.trim();
  }

  forgetFailures(): void {
    for (const [key, { error }] of this.held) if (error) this.held.delete(key);
  }

  dispose(): void {
    for (const [key, held] of this.held) this.drop(key, held);
  }

  private keyOf(level: PyramidLevel, { frame }: Tile): string {
    return `${this.levels.indexOf(level)} ${frame}`;
  }

  private trim(): void {
    const { cache } = this.engine;
    cache.trim();
    let bytes = [...this.held.values()].reduce((sum, held) => sum + bytesOf(held), 0);
    for (const [key, held] of this.held) {
      if (this.wanted.has(held)) continue;
      if (cache.get(held as object) && bytes <= MAX_BYTES && this.held.size <= MAX_TILES) continue;
      bytes -= bytesOf(held);
      this.drop(key, held);
    }
  }

  private drop(key: string, held: StoredTile): void {
    held.request.abort();
    held.picture?.close();
    this.engine.cache.delete(held);
    this.held.delete(key);
  }

  private fetch(level: PyramidLevel, tile: Tile): StoredTile {
    const held: StoredTile = { level, tile, request: new AbortController() };
    const { signal } = held.request;
    const load = async (): Promise<void> => {
      const start = performance.now();
      const picture = await createImageBitmap(new ImageData(await level.read(tile, signal), tile.width, tile.height));
      if (signal.aborted) return picture.close();
      held.picture = picture;
      log.debug('Read a tile', { level: this.levels.indexOf(level), frame: tile.frame, milliseconds: since(start) });
      this.engine.cache.set(held as object, true, bytesOf(held), () => (this.wanted.has(held) ? 0 : ELSEWHERE));
    };
    void this.engine.requests
      .add(load, () => 0, signal)
      .catch((error: unknown) => {
        held.error = toDicomError(error, '', 'decode-failed', 'A tile is damaged and cannot be decoded');
      })
      .then(() => signal.aborted || this.onChange());
    return held;
  }
}
