import { messageOf } from '../../base/problem.js';
import { t } from '../../base/text/translate.js';
import { addScaled, type Vec2, type Vec3 } from '../../geometry/vector.js';
import { fillEnclosed } from '../../labelmap/fill.js';
import { growRegion } from '../../labelmap/grow.js';
import { union } from '../../labelmap/mask-sets.js';
import type { Mask } from '../../labelmap/segment.js';
import { emptyMask, voxelAt } from '../../labelmap/voxel-grid.js';
import { ARROWS, FINE_STEP, STEP } from '../../viewport/input/cursor-keys.js';
import { MASK_TOOLS, type Gesture } from '../../viewport/tools/tools.js';
import type { View } from '../../viewport/view.js';
import { bringIntoView } from '../annotations/reveal.js';
import { projectedOn, stepOn } from '../view-plane.js';
import { clearHint, say, sayBlocked } from './hints.js';
import { masksOf, type HeldSegment } from './mask-store.js';
import { excludedBy, maskOn } from './paint.js';
import { maskPlaneOf, referenceVolumeOf, type MaskPlane, type ReferenceVolume } from './reference-volume.js';
import { BrushStroke, commit, rangeAt } from './stroke.js';

export const isMaskTool = (tool: string): boolean => MASK_TOOLS.some((name) => name === tool);

export const isBrush = (tool: string): boolean => isMaskTool(tool) && tool !== 'fill' && tool !== 'grow';

/** The segment that the tools paint, which may be a new one. Undefined if the user may paint none. */
export type ChooseSegment = (referenceVolume: ReferenceVolume) => HeldSegment | undefined;

const placeOf = (maskPlane: MaskPlane | undefined): string =>
  maskPlane ? [maskPlane.referenceVolume.frameOfReference, maskPlane.plane.origin, maskPlane.normal].join() : '';

function touches(mask: Mask, other: Mask): boolean {
  let found = false;
  mask.forEachRun((run) => {
    found ||= other.adjacentRuns(run).length > 0;
  });
  return found;
}

/** Painting in one viewport, by pointer and by keyboard. */
export class MaskEditor {
  /** Where the keys paint. It keeps its place on the screen when the slice changes. */
  cursor?: Vec3;

  private session?: { stroke: BrushStroke; place: string };
  private lastKeyed?: Vec3;
  private watchedTool?: string;
  private watchedImages?: string;

  constructor(
    private readonly view: View,
    private readonly choose: ChooseSegment,
  ) {}

  grab(at: Vec2, tool: string): Gesture | undefined {
    const { view } = this;
    const maskPlane = isMaskTool(tool) ? maskPlaneOf(view) : undefined;
    const segment = maskPlane && this.choose(maskPlane.referenceVolume);
    if (!segment) return undefined;
    this.release();
    const pointAt = (point: Vec2): Vec3 => maskPlane.lift(maskPlane.viewPlane.projection().toWorld(point));
    const start = pointAt(at);
    if (!isBrush(tool))
      return { move: () => undefined, end: (cancelled) => cancelled || this.apply(tool, segment, maskPlane, start) };
    const stroke = this.begin(tool, segment, maskPlane, start);
    return {
      move: ({ to }) => {
        this.watch();
        if (stroke && stroke === this.session?.stroke) stroke.to(pointAt(to));
      },
      end: (cancelled) => stroke === this.session?.stroke && this.end(cancelled),
    };
  }

  /** Returns whether it took the key. */
  key({ key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
    const { view } = this;
    if (key === 'Escape' && (this.session ?? this.cursor)) {
      this.end(true);
      this.release();
      return true;
    }
    // There is no undo in the middle of a stroke.
    if (ctrlKey || metaKey || altKey) return Boolean(this.session) && /^[zy]$/i.test(key);
    const maskPlane = isMaskTool(view.tool) ? maskPlaneOf(view) : undefined;
    const segment = maskPlane && this.choose(maskPlane.referenceVolume);
    if (!segment) return false;
    const arrow = ARROWS[key];
    if (key === '[' || key === ']') this.resize(key === ']' ? 1.25 : 0.8);
    else if (arrow && this.cursor) this.moveCursor(this.cursor, arrow, shiftKey ? FINE_STEP : STEP, maskPlane);
    else if (key === 'Enter') this.useCursor(segment, maskPlane, shiftKey);
    else return false;
    view.requestUpdate();
    return true;
  }

  /** Gives the arrow keys back to the viewport. */
  release(): void {
    if (this.cursor) this.say('');
    this.cursor = this.lastKeyed = undefined;
  }

  /** Keeps what has been painted so far when the slice, series or tool changes. */
  watch(): void {
    const { view, session } = this;
    const toolChanged = view.tool !== (this.watchedTool ?? view.tool);
    this.watchedTool = view.tool;
    if (session && (toolChanged || session.place !== placeOf(maskPlaneOf(view)))) this.end(false);
    if (toolChanged) this.cursor = this.lastKeyed = undefined;
    const images = referenceVolumeOf(view)?.seriesKey;
    if (toolChanged || images !== this.watchedImages) clearHint(view);
    this.watchedImages = images;
  }

  private say(hint: string): void {
    say(this.view, hint);
  }

  private resize(factor: number): void {
    const store = masksOf(this.view);
    store.setBrush({ size: Number(Math.min(500, Math.max(0.01, store.brush.size * factor)).toPrecision(3)) });
    if (this.cursor) this.say(t('Brush {size} mm', { size: store.brush.size }));
  }

  private moveCursor(from: Vec3, direction: Vec2, pixels: number, { viewPlane }: MaskPlane): void {
    this.cursor = addScaled(projectedOn(viewPlane, from), stepOn(viewPlane, direction, pixels), 1);
    bringIntoView(this.view, this.cursor);
  }

  private useCursor(segment: HeldSegment, maskPlane: MaskPlane, joined: boolean): void {
    const { view, cursor, lastKeyed } = this;
    if (!cursor) {
      this.cursor = maskPlane.viewPlane.projection().middle;
      return this.say(
        t('Arrow keys move the cursor. Enter paints, Shift+Enter paints a line to it, and Escape leaves.'),
      );
    }
    const [from, to] = [(joined && lastKeyed) || cursor, cursor].map((point) =>
      maskPlane.lift(projectedOn(maskPlane.viewPlane, point)),
    );
    this.lastKeyed = cursor;
    if (!isBrush(view.tool)) return this.apply(view.tool, segment, maskPlane, to);
    this.begin(view.tool, segment, maskPlane, from)?.to(to);
    this.end(false);
  }

  private isOpen(segment: HeldSegment): boolean {
    this.say(segment.locked ? t('“{label}” is locked.', { label: segment.label }) : '');
    return !segment.locked;
  }

  private rangeAt({ referenceVolume }: MaskPlane, seed: Vec3): Promise<Vec2 | undefined> {
    return rangeAt(referenceVolume, seed, masksOf(this.view).brush, this.view.summary.windowWidth ?? 0);
  }

  private begin(tool: string, segment: HeldSegment, maskPlane: MaskPlane, start: Vec3): BrushStroke | undefined {
    this.end(false);
    if (!this.isOpen(segment)) return undefined;
    const range = tool === 'threshold-brush' ? this.rangeAt(maskPlane, start) : undefined;
    const stroke = new BrushStroke(masksOf(this.view), segment, maskPlane, tool === 'eraser', range);
    this.session = { stroke, place: placeOf(maskPlane) };
    stroke.to(start);
    return stroke;
  }

  private end(cancelled: boolean): void {
    const stroke = this.session?.stroke;
    this.session = undefined;
    if (cancelled) stroke?.cancel();
    else if (stroke) this.track(stroke.finish(({ blockedBy }) => sayBlocked(this.view, blockedBy)));
  }

  private track(work: Promise<void>): void {
    const store = masksOf(this.view);
    const fail = (error: unknown): void => this.say(`${t('Nothing was painted.')} ${messageOf(error)}`);
    store.work = Promise.all([store.work, work.catch(fail)]).then(() => undefined);
  }

  private apply(tool: string, segment: HeldSegment, maskPlane: MaskPlane, seed: Vec3): void {
    if (!this.isOpen(segment)) return;
    const store = masksOf(this.view);
    const { overlap } = store.brush;
    const isNew = !store.list.get(segment.id);
    const others = excludedBy(segment, store.list.items, overlap);
    const locked = others.filter((other) => other.locked);
    const { grid } = tool === 'fill' ? segment : maskPlane.referenceVolume.target;
    const together = (segments: HeldSegment[]): Mask =>
      segments.reduce((all, each) => union(all, maskOn(each, grid)), emptyMask(grid));
    const holding = (voxel: Vec3 | undefined): HeldSegment[] =>
      locked.filter((other) => voxel && maskOn(other, grid).has(...voxel));
    if (tool === 'fill') {
      const mask = fillEnclosed(
        grid,
        together([segment, ...others.filter(({ visible }) => visible)]),
        seed,
        maskPlane.normal,
      );
      if (!mask) return this.say(t('Nothing was filled: this area is not enclosed.'));
      const { blockedBy } = commit(store, segment, isNew, {
        grid,
        mask,
        erase: false,
        overlap,
        normal: maskPlane.normal,
      });
      return sayBlocked(this.view, blockedBy.length > 0 ? blockedBy : holding(voxelAt(grid, seed)));
    }
    const grow = async (): Promise<void> => {
      const voxel = voxelAt(grid, seed);
      const range = await this.rangeAt(maskPlane, seed);
      // Images without a position are not neighbours, so the region stays in its own image.
      const within = maskPlane.referenceVolume.placed ? undefined : emptyMask(grid);
      for (let j = 0; voxel && j < grid.rows; j++) within?.setRun(0, grid.columns - 1, j, voxel[2], true);
      const barrier = together(locked);
      const mask =
        voxel &&
        range &&
        (await growRegion(grid, voxel, ...range, maskPlane.referenceVolume.values, { barrier, within }));
      const grown = mask && commit(store, segment, isNew, { grid, mask, erase: false, overlap }).changed.length > 0;
      const stoppedBy = grown ? locked.filter((other) => touches(mask, maskOn(other, grid))) : holding(voxel);
      if (stoppedBy.length > 0) sayBlocked(this.view, stoppedBy);
      else if (!grown) this.say(t('Nothing new within the range of values was found here.'));
    };
    this.track(grow());
  }
}
