import type { Vec3 } from '../../geometry/vector.js';
import { calibrationKeyOf } from '../../series/frame-of-reference.js';
import { Tally } from '../../series/running-statistics.js';
import { acquiredOf, type Acquired } from '../../series/series-geometry.js';
import { errorOf, type ImageSlice } from '../../series/slice.js';
import type { View } from '../../viewport/view.js';
import { scopeOf, type Scope } from '../scope.js';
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
export interface Reading extends Values {
  /** The series that the numbers are from. */
  acquired?: Acquired;
  /** The acquired slice that it lies in. */
  home?: ImageSlice;
}

interface Memo {
  holes: Vec3[][];
  /** By the slice that the shape lies in, of which a repeated position has several. */
  values: Map<ImageSlice | undefined, Values>;
}

/** By a shape's points, which stay the same object when it is only renamed or recoloured. */
const memos = new WeakMap<Acquired, WeakMap<Vec3[], Memo>>();

function memoOf(acquired: Acquired, { points, holes }: Shape): Memo {
  const known = memos.get(acquired) ?? memos.set(acquired, new WeakMap()).get(acquired)!;
  if (known.get(points)?.holes !== holes) known.set(points, { holes, values: new Map() });
  return known.get(points)!;
}

/** The fetching of pixels for each scope's numbers. */
const queues = new WeakMap<Scope, Promise<void>>();

/** Measures shapes for one view. */
export class Measurer {
  /** For each series, the list of shapes that have all been read while it was shown. */
  private readonly allRead = new WeakMap<Acquired, readonly Shape[]>();

  constructor(private readonly view: View) {}

  /** The numbers on the series that the view shows. What is not at hand is fetched, unless the shape is a `draft`. */
  read(shape: Shape, preferred?: ImageSlice, draft: boolean = false): Reading {
    return this.readOn(acquiredOf(this.view), shape, preferred, draft);
  }

  /** The numbers on the series that the shape was drawn on, whatever is shown. */
  readOwn(shape: Shape): Reading {
    return this.readOn(ownSeriesOf(shape, seriesOfScope(this.view)), shape);
  }

  /** Resolves once every shape of the scope has all the numbers that it can have. */
  async settled(): Promise<void> {
    for (;;) {
      await this.view.until(({ reading }) => !reading);
      const scope = scopeOf(this.view);
      const [queue, acquired] = [queues.get(scope), acquiredOf(this.view)];
      if (!acquired || this.allRead.get(acquired) !== scope.shapes)
        for (const shape of scope.shapes) {
          this.read(shape);
          this.readOwn(shape);
        }
      if (acquired) this.allRead.set(acquired, scope.shapes);
      await queues.get(scope);
      if (queue === queues.get(scope) && acquired === acquiredOf(this.view)) return;
    }
  }

  /** The scope hears when pixels that had to be fetched have come. */
  private readOn(
    acquired: Acquired | undefined,
    shape: Shape,
    preferred?: ImageSlice,
    draft: boolean = false,
  ): Reading {
    const calibration = scopeOf(this.view).calibrations[calibrationKeyOf(shape.space)];
    if (!liesIn(shape, acquired))
      return { stats: lengthsOf(shape, undefined, calibration), flaw: hasValues(shape) ? 'not-open' : undefined };
    const piles = acquired.piles.get(shape.space)!;
    const home = homeOf(shape, piles, preferred);
    const lengths = lengthsOf(shape, home ?? piles[0].levels[0].slices[0], calibration);
    // Until every file is read, a nearer slice may come, and with it another SUV factor.
    const { reading, closed } = acquired.series;
    if (reading && !closed) return { stats: lengths, acquired, pending: shape.closed };
    if (reading && hasValues(shape) && (!home || home.metadata.pet))
      return { stats: lengths, acquired, home, flaw: 'missing' };

    const memo = memoOf(acquired, shape);
    let values = memo.values.get(home);
    if (!values) {
      values = this.measure(acquired, shape, samplesOf(shape, piles, home), draft);
      if (!home && isBeyond(shape, piles)) values.flaw = 'outside';
      if (!(draft && values.pending)) memo.values.set(home, values);
    }
    return { ...values, stats: { ...lengths, ...values.stats }, acquired, home };
  }

  private measure(acquired: Acquired, shape: Shape, samples: Samples | undefined, draft: boolean): Values {
    if (!samples) return { stats: {} };
    const { runs, flaw } = samples;
    // A mean of what happens to be there would pass for that of the whole region.
    if ([...runs.keys()].some(errorOf)) return { stats: {}, flaw: 'missing' };
    if (flaw === 'missing' || flaw === 'too-large') return { stats: {}, flaw };
    const tally = new Tally();
    const absent = [...runs].filter(([slice, pixels]) => {
      const frame = acquired.series.cachedFrame(slice);
      if (frame) tally.add(slice, frame, pixels);
      return !frame;
    });
    if (absent.length === 0) return { stats: tally.stats, flaw };

    const scope = scopeOf(this.view);
    const values: Values = { stats: {}, pending: true };
    const isWanted = (): boolean => !acquired.series.closed || rememberedSeriesOf(shape) === acquired;
    const fetchRest = async (): Promise<void> => {
      while (absent.length > 0 && isWanted()) {
        const batch = absent.splice(0, AT_ONCE);
        const frames = await Promise.all(batch.map(([slice]) => acquired.frame(slice)));
        batch.forEach(([slice, pixels], at) => tally.add(slice, frames[at], pixels));
      }
      Object.assign(values, absent.length === 0 ? { stats: tally.stats, flaw } : { flaw: 'missing' });
    };
    const finish = (): void => {
      values.pending = false;
      scope.notify();
    };
    if (draft) return values;
    const fetching = (queues.get(scope) ?? Promise.resolve()).then(fetchRest);
    queues.set(scope, fetching.catch(() => void (values.flaw = 'missing')).then(finish));
    return values;
  }
}

const measurers = new WeakMap<View, Measurer>();

export const measurerOf = (view: View): Measurer =>
  measurers.get(view) ?? measurers.set(view, new Measurer(view)).get(view)!;

/** The series that the views of a view's scope show, its own first. */
export const seriesOfScope = (view: View): Acquired[] => seriesShownIn(new Set([view, ...scopeOf(view).views]));
