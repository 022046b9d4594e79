import { sameItems } from '../../base/lists.js';
import { isRead } from '../../data/described-file.js';
import type { Source } from '../../data/source.js';
import type { Engine } from '../../engine/engine.js';
import type { Vec2, Vec3 } from '../../geometry/vector.js';
import type { Frame } from '../../image/frame.js';
import type { Windowed } from '../../image/presets.js';
import type { SeriesSummary } from '../../series/arrange.js';
import { frameOfReferenceOf, openImageOf, type FrameOfReference } from '../../series/frame-of-reference.js';
import { readPixel, type Probe } from '../../series/probe.js';
import type { SeriesGeometry } from '../../series/series-geometry.js';
import type { Progress } from '../../series/series-load.js';
import type { ImageSlice } from '../../series/slice.js';
import { SharedVolume, type VolumeUser } from '../../volume/shared-volume.js';
import { percentileOf, valueRangeOf } from '../../volume/slice-data.js';
import type { Voxels } from '../../volume/voxels.js';
import type { View } from '../view.js';
import type { LoadStatus } from './scene.js';

/** Holds the shared volume and the time point that one view's settings ask for. */
export class VolumeHandle implements LoadStatus {
  shared!: SharedVolume;
  /** What is on screen. While another time point loads, it is still the last. */
  voxels?: Voxels;
  /** The time point of `voxels`. */
  shownTime = 0;
  /** The acquired slice that stands for the volume. */
  image?: Windowed;
  frameOfReference?: FrameOfReference;

  private asked = '';
  private version = -1;
  private statistics: { range?: Vec2; top?: number } = {};
  private hovered?: { slice: ImageSlice; frame?: Frame };
  private lastGeometry?: { inputs: unknown[]; geometry: SeriesGeometry };
  private readonly user: VolumeUser;

  constructor(
    private readonly view: View,
    private readonly engine: Engine,
    private readonly sources: Source[],
  ) {
    this.user = { timePoint: () => view.settings.current.timePoint ?? 0, onChange: view.refreshSoon };
    this.acquire();
  }

  get timePoint(): number {
    return this.shared.clampTime(this.user.timePoint());
  }

  get reading(): boolean {
    return this.shared.reading;
  }

  get complete(): boolean {
    return this.shared.isComplete(this.timePoint);
  }

  get progress(): Progress {
    return this.shared.progressAt(this.timePoint);
  }

  get seriesList(): SeriesSummary[] {
    return this.shared.seriesList;
  }

  get seriesUid(): string | undefined {
    return this.shared.series.seriesUid;
  }

  /** The acquired slices of the time point on screen. It is the same object for as long as they stay as they are. */
  get geometry(): SeriesGeometry {
    const { series, layout } = this.shared;
    const inputs = [series.slices, series.keyChanges, layout, this.shownTime];
    if (!this.lastGeometry || !sameItems(inputs, this.lastGeometry.inputs)) {
      this.lastGeometry = { inputs, geometry: this.shared.geometryAt(this.shownTime) };
    }
    return this.lastGeometry.geometry;
  }

  get dataRange(): Vec2 {
    return (this.statistics.range ??= valueRangeOf(this.voxels!));
  }

  /** A high value that a few outliers do not move. */
  get dataTop(): number {
    return (this.statistics.top ??= percentileOf(this.voxels!, 0.995));
  }

  /** Returns whether the voxels changed. */
  update(): boolean {
    this.acquire();
    const { shared, voxels: before } = this;
    shared.update();
    const next = shared.failure ? undefined : shared.voxelsAt(this.timePoint);
    // A time point replaces the last only when it is whole, so that playing does not flicker between coarse and fine.
    const stepping = before && !shared.failure && this.shownTime !== this.timePoint && !this.complete;
    if (!stepping) {
      this.voxels = next?.slices.some(({ data }) => data) ? next : undefined;
      this.shownTime = this.timePoint;
    }
    const changed = this.voxels !== before || (this.voxels?.version ?? -1) !== this.version;
    if (changed) {
      this.version = this.voxels?.version ?? -1;
      this.statistics = {};
      const slice = this.voxels && this.middleSlice();
      this.image = slice && this.voxels && this.describe(slice, this.voxels);
      this.frameOfReference = slice && frameOfReferenceOf(openImageOf(slice));
    }
    return changed;
  }

  async probeWorld(point: Vec3): Promise<Probe | null> {
    const { shared, timePoint } = this;
    if (!shared.layout && shared.failure) throw shared.failure;
    return (timePoint === this.shownTime ? this.geometry : shared.geometryAt(timePoint)).probe(point);
  }

  /** The acquired value if it is at hand. If not, it is fetched, and the view hears when it has come. */
  probeNow(point: Vec3): Probe | undefined {
    const { series } = this.shared;
    const voxel = !this.reading && this.geometry.voxelAt(point);
    if (!voxel || voxel.slice.error) return undefined;
    const { slice, pixel } = voxel;
    const frame = series.cachedFrame(slice) ?? (this.hovered?.slice === slice ? this.hovered.frame : undefined);
    if (frame) return readPixel(slice, frame, pixel);
    // One at a time, so that sweeping the pointer over a reduced volume does not fetch all of it.
    if (!this.hovered || this.hovered.frame) {
      const hovered: typeof this.hovered = (this.hovered = { slice });
      void series
        .frame(slice)
        .then(
          (fetched) => (hovered.frame = fetched),
          () => (this.hovered = undefined),
        )
        .then(() => this.view.requestUpdate());
    }
    return undefined;
  }

  dispose(): void {
    this.shared.release(this.user);
  }

  private acquire(): void {
    const { series, decimation = 'auto' } = this.view.settings.current;
    const asked = JSON.stringify([series, decimation]);
    if (asked === this.asked) return;
    this.asked = asked;
    const previous = this.shared as SharedVolume | undefined;
    this.shared = SharedVolume.acquire(this.engine, { sources: this.sources, series, decimation }, this.user);
    previous?.release(this.user);
    this.voxels = this.image = undefined;
  }

  /** The middle slice of those that have been read, since the windows of the outer ones suit little but air. */
  private middleSlice(): ImageSlice {
    const all = this.shared.slicesAt(this.shownTime);
    const read = all.filter(({ entry }) => isRead(entry));
    return read[read.length >> 1] ?? all[0];
  }

  private describe({ metadata, scale }: ImageSlice, voxels: Voxels): Windowed {
    const { pixels, slope, intercept } = voxels.slices.find(({ data }) => data)!.data!;
    const window = this.shared.buildAt(this.shownTime)?.volume.window;
    const windows = window && [{ ...window, center: window.center / scale.factor, width: window.width / scale.factor }];
    return {
      metadata: { ...metadata, palette: undefined, ...(windows && { windows, voiFunction: 'LINEAR_EXACT' }) },
      scale: { ...scale, slope, intercept, lut: undefined },
      frame: { pixels: pixels.slice(0, 0), bits: 0 },
    };
  }
}
