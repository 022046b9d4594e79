import { scopeOf } from '../edits/scope.js';
import type { Vec3 } from '../geometry/vector.js';
import { acquiredOf, type Acquired } from '../series/acquired.js';
import { errorOf, type ImageSlice } from '../series/slice.js';
import type { View } from '../view/view.js';
import { lengthsOf } from './lengths.js';
import { homeOf, isBeyond, samplesOf, type Samples } from './samples.js';
import type { Shape, Stats } from './shape.js';
import { calibrationKeyOf } from './spaces.js';
import { Tally } from './tally.js';

/** Frames fetched at one time for statistics. */
const AT_ONCE = 6;

interface Values {
  stats: Stats;
  /** The pixels are on their way. */
  pending?: boolean;
  flaw?: Samples['flaw'];
}

/** What is known of a shape's numbers at this moment. */
export interface Reading extends Values {
  /** The acquired slice that it lies in. */
  home?: ImageSlice;
}

interface Memo {
  holes: Vec3[][];
  /** By the slice that the shape lies in, of which a repeated position has several. */
  values: Map<ImageSlice | undefined, Values>;
}

/** Measures shapes on the series of one view. */
export class Measurer {
  /** By a shape's points, which stay the same object when it is only renamed or recoloured. */
  private readonly memos = new WeakMap<Acquired, WeakMap<Vec3[], Memo>>();
  private readonly allRead = new WeakMap<Acquired, readonly Shape[]>();
  private queue: Promise<void> = Promise.resolve();

  constructor(private readonly view: View) {}

  /** Whether its series is in the shape's space. */
  covers(shape: Shape): boolean {
    return Boolean(acquiredOf(this.view)?.piles.has(shape.space));
  }

  /** Starts fetching what is not at hand, unless the shape is a `draft`. The scope hears when it has come. */
  read(shape: Shape, preferred?: ImageSlice, draft: boolean = false): Reading {
    const acquired = acquiredOf(this.view);
    const piles = acquired?.piles.get(shape.space);
    const home = piles && homeOf(shape, piles, preferred);
    const calibration = scopeOf(this.view).calibrations[calibrationKeyOf(shape.space)];
    const lengths = lengthsOf(shape, home ?? piles?.[0].levels[0].slices[0], calibration);
    // Until every file is read, a nearer slice may come, and with it another SUV factor.
    if (!acquired || !piles || acquired.series.reading)
      return { stats: lengths, pending: Boolean(piles && shape.closed) };

    const memos = this.memos.get(acquired) ?? this.memos.set(acquired, new WeakMap()).get(acquired)!;
    let memo = memos.get(shape.points);
    if (memo?.holes !== shape.holes) memos.set(shape.points, (memo = { holes: shape.holes, values: new Map() }));
    let values = memo.values.get(home);
    if (!values) {
      values = this.measure(acquired, samplesOf(shape, piles, home), draft);
      if (!home && isBeyond(shape, piles)) values.flaw = 'outside';
      if (!(draft && values.pending)) memo.values.set(home, values);
    }
    return { ...values, stats: { ...lengths, ...values.stats }, home };
  }

  /** Resolves once every shape of the scope has all the numbers that it can have. */
  async settled(): Promise<void> {
    for (;;) {
      await this.view.until(({ reading }) => !reading);
      const { queue } = this;
      const { shapes } = scopeOf(this.view);
      const acquired = acquiredOf(this.view);
      if (acquired && this.allRead.get(acquired) !== shapes) for (const shape of shapes) this.read(shape);
      if (acquired) this.allRead.set(acquired, shapes);
      await this.queue;
      if (queue === this.queue && acquired === acquiredOf(this.view)) return;
    }
  }

  private measure(acquired: Acquired, samples: Samples | undefined, draft: boolean): Values {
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

    const values: Values = { stats: {}, pending: true };
    const fetchRest = async (): Promise<void> => {
      while (absent.length > 0 && acquired.series === acquiredOf(this.view)?.series) {
        const batch = absent.splice(0, AT_ONCE);
        const frames = await Promise.all(batch.map(([slice]) => acquired.series.frame(slice)));
        batch.forEach(([slice, pixels], at) => tally.add(slice, frames[at], pixels));
      }
      if (absent.length === 0) Object.assign(values, { stats: tally.stats, flaw });
    };
    const finish = (): void => {
      values.pending = false;
      scopeOf(this.view).notify();
    };
    if (!draft)
      this.queue = this.queue
        .then(fetchRest)
        .catch(() => void (values.flaw = 'missing'))
        .then(finish);
    return values;
  }
}

const measurers = new WeakMap<View, Measurer>();

export const measurerOf = (view: View): Measurer =>
  measurers.get(view) ?? measurers.set(view, new Measurer(view)).get(view)!;

/** The view of a scope that speaks for a shape: one on the series that it was drawn on, else `fallback`, else any in its space. */
export function viewFor(shape: Shape, fallback: View): View {
  const able = [fallback, ...scopeOf(fallback).views].filter((view) => measurerOf(view).covers(shape));
  const uid = shape.image?.seriesUid;
  return able.find((view) => uid && view.load?.seriesUid === uid) ?? able[0] ?? fallback;
}
