import { untilAborted } from '../../core/base/async.js';
import type { Problem } from '../../core/base/problem.js';
import type { SourceInput } from '../../core/data/volume-loader.js';
import { getEngine, type Engine } from '../../core/engine/engine.js';
import { describeImage, type ImageInfo } from '../../core/image/image-info.js';
import { toValue } from '../../core/image/value-scale.js';
import type { SeriesSummary } from '../../core/series/arrange.js';
import { SeriesLoad } from '../../core/series/series-load.js';
import { hasImage, type ImageSlice } from '../../core/series/slice.js';
import { toSources } from './sources.js';

export interface LoadOptions {
  /** The UID of the series to load. The default is the largest. */
  series?: string;
  credentials?: 'same-origin' | 'include';
  engine?: Engine;
  signal?: AbortSignal;
}

export interface LoadedImage {
  metadata: ImageInfo;
  /** What a probe would give for each pixel, row by row. For an RGB image, the three samples of each. */
  values(): Promise<Float64Array>;
}

export interface LoadedSeries {
  /** In the order that a viewport shows them. Files that could not be read are left out, and are in `warnings`. */
  images: LoadedImage[];
  seriesList: SeriesSummary[];
  warnings: Problem[];
  /** Frees the files. Call it when done. */
  release(): void;
}

function loadedImage(load: SeriesLoad, slice: ImageSlice): LoadedImage {
  return {
    metadata: describeImage(slice),
    async values() {
      const { pixels } = await load.frame(slice);
      return new Float64Array(pixels).map((stored) => toValue(slice.scale, stored));
    },
  };
}

/** Reads what a viewport's `src` or `sources` would, without an element. It works in Node too. */
export async function loadSeries(
  input: SourceInput | readonly SourceInput[],
  { series, credentials = 'same-origin', engine = getEngine(), signal }: LoadOptions = {},
): Promise<LoadedSeries> {
  const sources = toSources([input].flat(), { engine, credentials, base: globalThis.document?.baseURI });
  let onChange = (): void => undefined;
  const load = new SeriesLoad(engine, sources, {
    wantedSeries: () => series,
    priority: () => 1,
    onChange: () => onChange(),
  });
  try {
    const read = new Promise<void>(
      (resolve) =>
        (onChange = () => {
          if (!load.reading) resolve();
        }),
    );
    onChange();
    await untilAborted(read, signal ?? new AbortController().signal);
    load.arrange();
    if (load.error) throw load.error;
  } catch (error) {
    load.dispose();
    throw error;
  }
  return {
    images: load.slices.filter(hasImage).map((slice) => loadedImage(load, slice)),
    seriesList: load.seriesList,
    warnings: load.warnings.map(({ code, message, source }) => ({ code, message, source })),
    release: () => load.dispose(),
  };
}
