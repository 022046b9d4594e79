import type { Vec2 } from '../../../core/geometry/vector.js';
import type { Frame } from '../../../core/image/frame.js';
import type { Tile } from '../../../core/slides/slide.js';
import { FrameGroups } from '../../dicom/image/frame-groups.js';
import * as Tag from '../../dicom/tags.js';
import type { SlideImage } from './slide-image.js';
import type { TileLayout } from './tile-layout.js';

/** The rows of tiles that are looked at, and the tiles that are read, to find a slide's values. */
const MAX_ROWS = 64;
const MAX_TILES = 32;

/** A level whose stored values can be read. */
export interface StoredLevel extends TileLayout {
  image: SlideImage;
  readStored(tile: Tile, signal: AbortSignal): Promise<Frame>;
}

/** The values that are black and white by the file's own window (PS3.3 C.11.2.1.2). */
function statedWindow({ dataSet }: SlideImage): Vec2 | undefined {
  const groups = new FrameGroups(dataSet, 0);
  const [[center], [width]] = [Tag.WindowCenter, Tag.WindowWidth].map((tag) =>
    groups.numbers(Tag.FrameVOILUTSequence, tag),
  );
  return Number.isFinite(center) && width > 1 ? [center - width / 2, center + width / 2 - 1] : undefined;
}

/** At most `count` indices below `length`, evenly spaced from the first to the last. */
function spread(length: number, count: number): number[] {
  const taken = Math.min(length, count);
  return Array.from({ length: taken }, (_, at) => Math.round((at * (length - 1)) / Math.max(1, taken - 1)));
}

function sampleTiles({ image: { columns, rows, format }, tilesIn }: StoredLevel): Tile[] {
  const tiles = spread(Math.ceil(rows / format.rows), MAX_ROWS).flatMap((row) =>
    tilesIn([0, row * format.rows, columns, (row + 1) * format.rows]),
  );
  const distinct = [...new Map(tiles.map((tile) => [tile.frame, tile])).values()];
  return spread(distinct.length, MAX_TILES).map((at) => distinct[at]);
}

/** The least and greatest value in tiles from all over a level. It rejects if none of them can be read. */
async function windowFromValues(level: StoredLevel, signal: AbortSignal): Promise<Vec2 | undefined> {
  const { dataSet, format } = level.image;
  // As 16 bits, which makes its sign irrelevant.
  const padding = dataSet.number(Tag.PixelPaddingValue, 'US');
  let low = Infinity;
  let high = -Infinity;
  const look = async (tile: Tile): Promise<void> => {
    const { pixels } = await level.readStored(tile, signal);
    // What lies beyond the slide's edge is filler.
    for (let y = 0; y < tile.height; y++) {
      for (const value of pixels.subarray(y * format.columns, y * format.columns + tile.width)) {
        if (padding !== undefined && ((value ^ padding) & 0xffff) === 0) continue;
        if (value < low) low = value;
        if (value > high) high = value;
      }
    }
  };
  const outcomes = await Promise.allSettled(sampleTiles(level).map(look));
  const failures = outcomes.filter((outcome) => outcome.status === 'rejected');
  if (failures.length > 0 && failures.length === outcomes.length) throw failures[0].reason;
  if (low === high) return [Math.min(0, low), Math.max(1, high)];
  return low < high ? [low, high] : undefined;
}

/**
 * The one window of a grey slide, so that neither panning nor zooming changes the brightness. It is the finest level's
 * own. Without one, values of more than 8 bits seldom fill their range, so it is taken from the coarsest level.
 */
export class GreyWindow {
  private coarsest?: StoredLevel;
  private found?: Promise<Vec2 | undefined>;

  /** `lifetime` is the slide's, since all tiles wait for the same answer. */
  constructor(
    private readonly base: SlideImage,
    private readonly lifetime: AbortSignal,
  ) {}

  /** Call it for each level, from the finest to the coarsest. */
  add(level: StoredLevel): void {
    if (this.appliesTo(level.image)) this.coarsest = level;
  }

  /** The values that are black and white. Undefined where they are the ends of what the bits can hold. */
  async of(image: SlideImage): Promise<Vec2 | undefined> {
    if (!this.appliesTo(image)) return undefined;
    return (this.found ??= this.find().catch((error: unknown) => {
      this.found = undefined;
      throw error;
    }));
  }

  /** A thumbnail may be in colour, or of 8 bits, and so on another scale. */
  private appliesTo({ format }: SlideImage): boolean {
    const { samples, bitsAllocated } = this.base.format;
    return samples === 1 && format.samples === 1 && format.bitsAllocated === bitsAllocated;
  }

  private async find(): Promise<Vec2 | undefined> {
    const { base, coarsest, lifetime } = this;
    return statedWindow(base) ?? (base.format.bitsStored > 8 ? windowFromValues(coarsest!, lifetime) : undefined);
  }
}
