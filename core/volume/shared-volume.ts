// volume/ makes a volume from the slices of a series, for MPR and 3D. `layOut` places the slices, modifiers and
// decimation change them, `Voxels` holds the result, and `reslice` samples it on the CPU.

import { inNextTask } from '../base/async.js';
import type { Attachment } from '../base/attachments.js';
import { DicomError, toDicomError, type Warning } from '../base/problem.js';
import { t } from '../base/text/translate.js';
import { ELSEWHERE, UNWANTED } from '../data/cache.js';
import type { DataStore } from '../data/data-store.js';
import type { Source } from '../data/source.js';
import type { Vec3 } from '../geometry/vector.js';
import type { SliceData, Volume } from '../image/volume.js';
import type { SeriesSummary } from '../series/arrange.js';
import { SeriesGeometry } from '../series/series-geometry.js';
import { SeriesLoad, type Progress, type Restraint } from '../series/series-load.js';
import { hasImage, type ImageSlice, type Slice } from '../series/slice.js';
import { chooseFactors, decimation } from './decimation.js';
import { sliceDataOf } from './slice-data.js';
import { checkedVolume, coarseToFine, modifierFailure, VolumeBuild } from './volume-build.js';
import { layOut, type VolumeLayout } from './volume-layout.js';
import { Voxels, type VoxelStore } from './voxels.js';

/** The share of the cache budget that one volume may take. The rest is for files on their way, and other viewports. */
const BUDGET_SHARE = 0.75;

export interface VolumeRequest {
  sources: Source[];
  series: string | undefined;
  decimation: Vec3 | 'auto';
}

export interface VolumeUser {
  timePoint(): number;
  onChange(urgent: boolean): void;
}

/** One user's wish to load only some slices for now. */
export interface VolumeHold extends Restraint {
  /** The indices of the slices that it needs. */
  wanted(voxels: Voxels): number[];
}

/** A build's request for an acquired slice. */
interface SliceUse {
  timePoint: number;
  done: boolean;
  data?: WeakRef<SliceData>;
}

const VOLUMES: Attachment<DataStore, Map<string, SharedVolume>> = { name: 'shared volumes', create: () => new Map() };

/** The page's one copy of a volume, for as long as any viewport or layer uses it. */
export class SharedVolume {
  readonly series: SeriesLoad;
  /** Undefined until some images have been read, or if they are no volume. */
  layout?: VolumeLayout;
  /** Why there is no volume. */
  failure?: DicomError;
  /** Its voxels are reduced or modified, and so are not the acquired slices. */
  derived = false;

  private readonly holds = new Set<VolumeHold>();
  private readonly users = new Set<VolumeUser>();
  private readonly builds = new Map<number, VolumeBuild>();
  /** The acquired slices that builds have asked for. */
  private readonly uses = new Map<Slice, SliceUse>();
  private preview?: Voxels;
  private store: VoxelStore = { capacity: 0 };
  private final = false;
  private reduction?: Warning;
  private stale = true;

  private constructor(
    private readonly dataStore: DataStore,
    private readonly request: VolumeRequest,
    private readonly key: string,
  ) {
    this.series = new SeriesLoad(dataStore, request.sources, {
      wantedSeries: () => request.series,
      priority: (first, last) => this.priority(first, last),
      onChange: () => this.changed(!this.final && !this.series.reading),
    });
  }

  static acquire(dataStore: DataStore, request: VolumeRequest, user: VolumeUser): SharedVolume {
    const volumes = dataStore.attachments.get(VOLUMES);
    const key = JSON.stringify([request.series, request.decimation, request.sources.map(({ id }) => id).sort()]);
    const volume = volumes.get(key) ?? new SharedVolume(dataStore, request, key);
    volumes.set(key, volume);
    volume.users.add(user);
    volume.stale = true;
    return volume;
  }

  get reading(): boolean {
    return !this.final;
  }

  /** One of the holds, if every user has one. */
  get hold(): VolumeHold | undefined {
    return this.holds.size < this.users.size ? undefined : [...this.holds].at(0);
  }

  get seriesList(): SeriesSummary[] {
    return this.series.seriesList;
  }

  get warnings(): Warning[] {
    if (!this.final || this.failure || !this.layout) return [];
    const errors = [...this.builds.values()].flatMap((build) => build.errors);
    return [
      ...this.series.warnings,
      ...errors.map((error) => Object.assign(error, { misleading: true })),
      ...this.layout.warnings,
      ...(this.reduction ? [this.reduction] : []),
    ];
  }

  /** The last release cancels the requests, and frees the memory and the texture. */
  release(user: VolumeUser): void {
    this.users.delete(user);
    if (this.users.size > 0) return this.changed(true);
    this.dataStore.attachments.get(VOLUMES).delete(this.key);
    this.restart();
    this.series.dispose();
  }

  /** Call it again when the hold wants other slices. */
  holdBack(hold: VolumeHold): void {
    this.holds.add(hold);
    this.resume();
  }

  letGo(hold: VolumeHold): void {
    if (this.holds.delete(hold)) this.changed(true);
  }

  retry(): void {
    this.restart();
    this.series.retry();
    this.changed(true);
  }

  clampTime(timePoint: number): number {
    return this.final && this.layout ? Math.min(timePoint, this.layout.timePoints - 1) : 0;
  }

  buildAt(timePoint: number): VolumeBuild | undefined {
    return this.builds.get(this.clampTime(timePoint));
  }

  /** The voxels of a time point, or while files are still being read, of whatever has come. */
  voxelsAt(timePoint: number): Voxels | undefined {
    const build = this.buildAt(timePoint);
    const shownSoFar = this.preview?.slices.length ?? 1;
    return build && (build.complete || build.loaded >= shownSoFar) ? build.voxels : this.preview;
  }

  isComplete(timePoint: number): boolean {
    const build = this.buildAt(timePoint);
    return this.final && Boolean(this.failure ?? (build?.complete || (this.hold && build?.idle)));
  }

  progressAt(timePoint: number): Progress {
    const build = this.buildAt(timePoint);
    const { progress } = this.series;
    if (this.failure) return { ...progress, fraction: 1 };
    if (!build) return { ...progress, fraction: 0.99 * progress.fraction };
    const loaded = build.loaded;
    const total = build.volume.slices.length;
    return { loaded, total, fraction: build.complete ? 1 : Math.max(0.99 * progress.fraction, loaded / total) };
  }

  /** The acquired slices of a time point. */
  slicesAt(timePoint: number): ImageSlice[] {
    return this.layout?.positions.flatMap(({ slices }) => slices[this.clampTime(timePoint)] ?? []) ?? [];
  }

  geometryAt(timePoint: number): SeriesGeometry {
    const { series, layout } = this;
    const incomplete = series.lostFiles || Boolean(layout?.lacksTimePoints);
    const numbered = layout && layout.timePoints > 1 ? timePoint : undefined;
    return new SeriesGeometry(series, this.slicesAt(timePoint), incomplete, series.slices, numbered);
  }

  /** Brings the geometry and the builds up to date. Cheap when nothing has changed. */
  update(): void {
    const wanted = (): Set<number> => new Set([...this.users].map((user) => this.clampTime(user.timePoint())));
    const built = !this.final || this.failure || [...wanted()].every((timePoint) => this.builds.has(timePoint));
    if (!this.stale && built) return;
    this.stale = false;
    const { series } = this;
    this.resume();
    series.arrange();
    if (!this.final) this.plan();
    const { layout } = this;
    if (this.final && !this.failure && layout) {
      const timePoints = wanted();
      for (const timePoint of this.builds.keys()) if (!timePoints.has(timePoint)) this.dropBuild(timePoint);
      try {
        for (const timePoint of timePoints) if (!this.builds.has(timePoint)) this.startBuild(layout, timePoint);
      } catch (error) {
        this.failure = modifierFailure(error);
      }
    }
    if (this.failure || [...this.builds.values()].some(({ complete }) => complete)) this.dropPreview();
    series.prefetch(true);
    if (this.derived || this.failure) this.dataStore.cache.sweep();
  }

  private resume(): void {
    const { series, hold } = this;
    if (series.restraint !== hold) series.replan();
    series.restraint = hold;
    for (const build of this.builds.values()) build.resume();
  }

  private changed(urgent: boolean): void {
    this.stale = true;
    for (const user of this.users) user.onChange(urgent);
  }

  /** Each viewport paints as soon as it hears that the volume is complete, so each is told in a separate task. */
  private completed(): void {
    this.changed(false);
    [...this.users].forEach((user, at) => (at === 0 ? user.onChange(true) : inNextTask(() => user.onChange(true))));
  }

  private restart(): void {
    for (const timePoint of this.builds.keys()) this.dropBuild(timePoint);
    this.dropPreview();
    this.final = false;
    this.failure = this.layout = undefined;
  }

  private dropBuild(timePoint: number): void {
    this.builds.get(timePoint)?.release();
    this.builds.delete(timePoint);
    for (const [slice, use] of this.uses) if (use.timePoint === timePoint) this.uses.delete(slice);
  }

  private dropPreview(): void {
    const { store } = this;
    if (![...this.builds.values()].some(({ voxels }) => voxels.store === store)) store.onRelease?.();
    this.preview = undefined;
  }

  private get limits(): { budget: number; side: number } {
    return { budget: BUDGET_SHARE * this.dataStore.cacheBudget, side: this.dataStore.textureLimit };
  }

  private plan(): void {
    const { series } = this;
    this.final = !series.reading;
    try {
      if (series.error) throw series.error;
      this.layout = layOut(series.slices.filter(hasImage), this.final && series.lostFiles);
    } catch (error) {
      this.layout = undefined;
      if (this.final) this.failure = toDicomError(error, '', 'not-a-volume', 'The series is not a volume');
    }
    // A loader's modifiers may move or change anything, so there is no showing the files without them.
    if (!this.final && this.layout && series.modifiers.length === 0) this.makePreview(this.layout);
  }

  private makePreview({ plane, positions }: VolumeLayout): void {
    const arrived = positions.flatMap(({ position, slices: [slice] }) => {
      const frame = slice && this.series.cachedFrame(slice);
      return frame ? { position, slice, data: sliceDataOf(slice, frame) } : [];
    });
    if (arrived.length === 0) return;
    const { budget, side } = this.limits;
    const capacity = Math.min(this.series.slices.length, side, Math.ceil(budget / arrived[0].data.pixels.byteLength));
    if (capacity > this.store.capacity) {
      this.store.onRelease?.();
      this.store = { capacity };
    }
    const kept = arrived.filter((_, index) => index % Math.ceil(arrived.length / capacity) === 0);
    const shown = this.preview?.slices ?? [];
    if (kept.length === shown.length && kept.every(({ data }, k) => data === shown[k].data)) return;
    const thickness = kept[0].slice.metadata.sliceThickness ?? 1;
    const preview = new Voxels(
      plane,
      kept.map(({ position }) => position),
      thickness,
      this.store,
      true,
    );
    kept.forEach(({ data }, k) => (preview.slices[k].data = data));
    this.preview = preview;
  }

  private startBuild({ plane, positions }: VolumeLayout, timePoint: number): void {
    const [{ metadata }] = this.slicesAt(timePoint);
    const acquired: Volume = {
      ...plane,
      slices: positions.map(({ position, slices }) => ({
        position,
        load: () => this.loadSlice(slices[timePoint], timePoint),
      })),
    };
    const modified = this.series.modifiers.reduce((volume, modify) => checkedVolume(modify(volume)), acquired);
    const voxelBytes = metadata.modalityLut ? 4 : metadata.byteLength / (plane.columns * plane.rows);
    const factors = chooseFactors(modified, voxelBytes, this.request.decimation, this.limits);
    const volume = decimation(factors).reduce((sofar, modify) => modify(sofar), modified);

    const voxelsIn = ({ columns, rows, slices }: Volume): number => columns * rows * slices.length;
    this.derived = modified !== acquired || voxelsIn(volume) !== voxelsIn(acquired);
    const sizes = [volume, acquired].map(({ columns, rows, slices }) => [columns, rows, slices.length].join(' × '));
    if (voxelsIn(volume) < voxelsIn(acquired)) {
      const message = `The picture is reduced to ${sizes[0]} voxels from ${sizes[1]}. Probes still read the acquired values.`;
      this.reduction ??= { code: 'reduced', message, source: '', badge: t('Reduced to {size}', { size: sizes[0] }) };
    }
    const reuse = this.preview && !this.derived && this.builds.size === 0 && this.store.capacity >= positions.length;
    const store = reuse ? this.store : { capacity: volume.slices.length };
    const onChange = (): void =>
      build.complete ? this.completed() : this.changed(build.loaded === 1 || Boolean(this.hold));
    const wanted = (voxels: Voxels): number[] | undefined =>
      this.hold && [...this.holds].flatMap((hold) => hold.wanted(voxels));
    const build: VolumeBuild = new VolumeBuild(
      this.dataStore,
      volume,
      metadata.sliceThickness ?? 1,
      store,
      onChange,
      wanted,
    );
    this.builds.set(timePoint, build);
  }

  private async loadSlice(slice: ImageSlice | undefined, timePoint: number): Promise<SliceData> {
    if (!slice) throw new DicomError('not-found', 'The slice is missing.');
    if (slice.error) throw slice.error;
    const use: SliceUse = { timePoint, done: false };
    this.uses.set(slice, use);
    try {
      const frame = await this.series.frame(slice, false);
      const data = sliceDataOf(slice, frame);
      use.data = new WeakRef(data);
      return data;
    } finally {
      use.done = true;
    }
  }

  private priority(first: number, last: number): number {
    const { slices } = this.series;
    if (this.failure) return UNWANTED;
    if (!this.final) return 1 + (first === last ? coarseToFine(first, slices.length) : 0);
    let best = UNWANTED;
    for (let index = first; index <= last && best > 0; index++)
      best = Math.min(best, this.priorityOf(slices[index], first < last));
    return best;
  }

  /** `forFile` asks on behalf of the multi-frame file that the slice is in, which is no use once its frame is decoded. */
  private priorityOf(slice: Slice, forFile: boolean): number {
    const use = this.uses.get(slice);
    const building = [...this.builds.values()].some(({ complete }) => !complete);
    if (use && !use.done) return forFile ? 0 : 1;
    // The cache keeps what a volume holds anyway, so that a stack of the same series finds it there.
    if (use)
      return !forFile && (!this.derived || this.builds.get(use.timePoint)?.holds(use.data?.deref())) ? 0 : UNWANTED;
    if (!this.derived) return 2;
    // Only the modifiers know which slices they need. Keep the slices that have arrived, but prefetch none.
    return building || (this.layout?.timePoints ?? 1) > 1 ? ELSEWHERE : UNWANTED;
  }
}
