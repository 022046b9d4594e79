import { untilAborted } from '../../core/base/async.js';
import { ELSEWHERE } from '../../core/data/cache.js';
import type { Source } from '../../core/data/source.js';
import type { Engine } from '../../core/engine/engine.js';
import { appearanceOf } from '../../core/image/appearance.js';
import { valueRange } from '../../core/image/value-scale.js';
import { colorize } from '../../core/rendering/colorize.js';
import { SeriesLoad } from '../../core/series/series-load.js';
import { hasImage } from '../../core/series/slice.js';
import type { MakeThumbnail } from '../../core/study/display-set.js';
import { readBytes } from '../../loaders/sources/read-bytes.js';
import type { SourceOptions } from '../../loaders/sources/sources.js';

/** The side of a thumbnail's canvas: two pixels for each on the page. */
export const SIDE = 128;

/** `aspect` is width over height. */
export function toThumbnail(picture: CanvasImageSource, aspect: number): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE });
  const [width, height] = aspect > 1 ? [SIDE, SIDE / aspect] : [SIDE * aspect, SIDE];
  const context = canvas.getContext('2d')!;
  context.imageSmoothingQuality = 'medium';
  context.drawImage(picture, (SIDE - width) / 2, (SIDE - height) / 2, width, height);
  return canvas;
}

/** The thumbnail that a study index names for the series of a file. Without one, or if it fails, `draw` makes one. */
export function withListedThumbnail(
  file: Source | undefined,
  options: SourceOptions,
  draw: MakeThumbnail,
): MakeThumbnail {
  const url = file?.listing?.thumbnail;
  if (!url) return draw;
  return async (signal) => {
    try {
      const { bytes } = await readBytes(url, options, signal);
      const picture = await createImageBitmap(new Blob([bytes as BlobPart]));
      return toThumbnail(picture, picture.width / picture.height);
    } catch {
      signal.throwIfAborted();
      return draw(signal);
    }
  };
}

/** The headers of some sources, for as long as the signal lives. Their files are shared with the viewports. */
export class HeaderRead {
  readonly load: SeriesLoad;
  readonly read: Promise<void>;

  private wanted?: string;

  constructor(engine: Engine, sources: Source[], signal: AbortSignal) {
    let onChange = (): void => undefined;
    const consumer = { wantedSeries: () => this.wanted, priority: () => ELSEWHERE, onChange: () => onChange() };
    signal.throwIfAborted();
    const load = (this.load = new SeriesLoad(engine, sources, consumer));
    signal.addEventListener('abort', () => load.dispose());
    const done = new Promise<void>(
      (resolve) =>
        (onChange = () => {
          if (!load.reading) resolve();
        }),
    );
    onChange();
    this.read = untilAborted(done, signal).then(() => {
      load.arrange();
      if (load.error) throw load.error;
    });
  }

  /** The middle image of a series, or with `first` its first, as a viewport would show it. */
  async thumbnail(series: string | undefined, first: boolean = false): Promise<HTMLCanvasElement> {
    const { load } = this;
    await this.read;
    this.wanted = series;
    load.arrange();
    const slices = load.slices.filter(hasImage);
    const slice = slices[first ? 0 : slices.length >> 1];
    const frame = await load.frame(slice, false);
    const { metadata, scale, plane } = slice;
    const { columns, rows } = metadata;
    const step = Math.ceil(Math.max(columns, rows) / (4 * SIDE));
    const width = Math.ceil(columns / step);
    const height = Math.ceil(rows / step);
    const appearance = appearanceOf({ frame, metadata, scale }, {}, () => valueRange(frame, metadata, scale));
    const image = new ImageData(width, height);
    const region = { left: 0, top: 0, width, height, step };
    colorize(new Uint32Array(image.data.buffer), frame.pixels, columns, region, appearance, undefined);
    return toThumbnail(await createImageBitmap(image), (columns * plane.pixelWidth) / (rows * plane.pixelHeight));
  }
}
