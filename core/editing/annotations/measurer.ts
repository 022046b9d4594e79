import type { Attachment } from '../../base/attachments.js';
import { isFault, toDicomError } from '../../base/problem.js';
import type { Vec3 } from '../../geometry/vector.js';
import { RegionStatistics } from '../../series/region-statistics.js';
import type { SeriesGeometry } from '../../series/series-geometry.js';
import { errorOf, type ImageSlice } from '../../series/slice.js';
import { geometryOf } from '../../viewport/shown-series.js';
import type { View } from '../../viewport/view.js';
import { ensureScope } from '../scope-membership.js';
import type { Scope } from '../scope.js';
import { lengthsOf } from './lengths.js';
import { liesIn, ownSeriesOf, rememberedSeriesOf, seriesShownIn } from './own-series.js';
import { hasValues, homeOf, isBeyond, samplesOf, type Samples } from './samples.js';
import type { Shape, Stats } from './shape.js';

/** Frames fetched at one time for statistics. */
const AT_ONCE = 6;

interface Values {
  stats: Stats;
  /** The pixels are on their way. */
  pending?: boolean;
  flaw?: Samples['flaw'] | 'not-open';
}

/** What is known of a shape's numbers at this moment. */
export interface ShapeMeasurement extends Values {
  /** The series that the numbers are from. */
  seriesGeometry?: SeriesGeometry;
  /** The acquired slice that it lies in. */
  home?: ImageSlice;
}

interface Memo {
  holes: Vec3[][];
  /** By the slice that the shape lies in, of which a repeated position has several. */
  values: Map<ImageSlice | undefined, Values>;
}

/** A cache by a shape's points, which stay the same object when the shape is only renamed or recoloured. */
const MEMOS: Attachment<SeriesGeometry, WeakMap<Vec3[], Memo>> = { name: 'measurements', create: () => new WeakMap() };

function memoOf(seriesGeometry: SeriesGeometry, { points, holes }: Shape): Memo {
  const memos = seriesGeometry.attachments.get(MEMOS);
  const known = memos.get(points);
  if (known?.holes === holes) return known;
  const memo: Memo = { holes, values: new Map() };
  memos.set(points, memo);
  return memo;
}

/** The fetching of pixels for a scope's numbers, one shape after another. */
const QUEUE: Attachment<Scope, { end: Promise<void> }> = {
  name: 'measuring queue',
  create: () => ({ end: Promise.resolve() }),
};

/** Measures shapes for one view. */
export class Measurer {
  /** For each series, the list of shapes that have all been read while it was shown. */
  private readonly allRead = new WeakMap<SeriesGeometry, readonly Shape[]>();

  constructor(private readonly view: View) {}

  /** The numbers on the series that the view shows. What is not at hand is fetched, unless the shape is a `draft`. */
  read(shape: Shape, preferred?: ImageSlice, draft: boolean = false): ShapeMeasurement {
    return this.readOn(geometryOf(this.view), shape, preferred, draft);
  }

  /** The numbers on the series that the shape was drawn on, whatever is shown. */
  readOwn(shape: Shape): ShapeMeasurement {
    return this.readOn(ownSeriesOf(shape, seriesOfScope(this.view)), shape);
  }

  /** Resolves once every shape of the scope has all the numbers that it can have. */
  async settled(): Promise<void> {
    for (;;) {
      await this.view.until(({ reading }) => !reading);
      const scope = ensureScope(this.view);
      const queue = scope.attachments.get(QUEUE);
      const { end } = queue;
      const seriesGeometry = geometryOf(this.view);
      if (!seriesGeometry || this.allRead.get(seriesGeometry) !== scope.shapes)
        for (const shape of scope.shapes) {
          this.read(shape);
          this.readOwn(shape);
        }
      if (seriesGeometry) this.allRead.set(seriesGeometry, scope.shapes);
      await queue.end;
      if (end === queue.end && seriesGeometry === geometryOf(this.view)) return;
    }
  }

  private calibrationOf(shape: Shape, seriesGeometry: SeriesGeometry | undefined): number | undefined {
    const scope = ensureScope(this.view);
    const shownOn = liesIn(shape, seriesGeometry) ? seriesGeometry : undefined;
    return scope.calibrationOf(scope.calibrationKeys.targetFor(shape, shownOn));
  }

  /** The scope hears when pixels that had to be fetched have come. */
  private readOn(
    seriesGeometry: SeriesGeometry | undefined,
    shape: Shape,
    preferred?: ImageSlice,
    draft: boolean = false,
  ): ShapeMeasurement {
    const calibration = this.calibrationOf(shape, seriesGeometry);
    const stacks = seriesGeometry?.stacks.get(shape.frameOfReference);
    if (!stacks || !liesIn(shape, seriesGeometry))
      return { stats: lengthsOf(shape, undefined, calibration), flaw: hasValues(shape) ? 'not-open' : undefined };
    const home = homeOf(shape, stacks, preferred);
    const lengths = lengthsOf(shape, home ?? stacks[0].positions[0].slices[0], calibration);
    // Until every file is read, a nearer slice may come, and with it another SUV factor.
    const { reading, closed } = seriesGeometry.series;
    if (reading && !closed) return { stats: lengths, seriesGeometry, pending: shape.closed };
    if (reading && hasValues(shape) && (!home || home.metadata.pet))
      return { stats: lengths, seriesGeometry, home, flaw: 'missing' };

    const memo = memoOf(seriesGeometry, shape);
    let values = memo.values.get(home);
    if (!values) {
      values = this.measure(seriesGeometry, shape, samplesOf(shape, stacks, home), draft);
      if (!home && isBeyond(shape, stacks)) values.flaw = 'outside';
      if (!(draft && values.pending)) memo.values.set(home, values);
    }
    return { ...values, stats: { ...lengths, ...values.stats }, seriesGeometry, home };
  }

  private measure(seriesGeometry: SeriesGeometry, shape: Shape, samples: Samples | undefined, draft: boolean): Values {
    if (!samples) return { stats: {} };
    const { runs, flaw } = samples;
    // A mean of what happens to be there would pass for that of the whole region.
    if ([...runs.keys()].some(errorOf)) return { stats: {}, flaw: 'missing' };
    if (flaw === 'missing' || flaw === 'too-large') return { stats: {}, flaw };
    const statistics = new RegionStatistics();
    const absent = [...runs].filter(([slice, pixels]) => {
      const frame = seriesGeometry.series.cachedFrame(slice);
      if (frame) statistics.add(slice, frame, pixels);
      return !frame;
    });
    if (absent.length === 0) return { stats: statistics.stats, flaw };

    const scope = ensureScope(this.view);
    const values: Values = { stats: {}, pending: true };
    const isWanted = (): boolean => !seriesGeometry.series.closed || rememberedSeriesOf(shape) === seriesGeometry;
    const fetchRest = async (): Promise<void> => {
      while (absent.length > 0 && isWanted()) {
        const batch = absent.splice(0, AT_ONCE);
        const frames = await Promise.all(batch.map(([slice]) => seriesGeometry.frame(slice)));
        batch.forEach(([slice, pixels], at) => statistics.add(slice, frames[at], pixels));
      }
      Object.assign(values, absent.length === 0 ? { stats: statistics.stats, flaw } : { flaw: 'missing' });
    };
    const finish = (): void => {
      values.pending = false;
      scope.notify();
    };
    if (draft) return values;
    const fail = (error: unknown): void => {
      values.flaw = 'missing';
      // A slice that could not be read has been reported already. A fault in our code goes to the log.
      if (isFault(error)) toDicomError(error, '', 'internal-error', '');
    };
    const queue = scope.attachments.get(QUEUE);
    queue.end = queue.end.then(fetchRest).catch(fail).then(finish);
    return values;
  }
}

const MEASURER: Attachment<View, Measurer> = { name: 'measurer', create: (view) => new Measurer(view) };

export const measurerOf = (view: View): Measurer => view.attachments.get(MEASURER);

/** The series that the views of a view's scope show, its own first. */
export const seriesOfScope = (view: View): SeriesGeometry[] =>
  seriesShownIn(new Set([view, ...ensureScope(view).views]));
