import { DicomError, fromPageCode, toDicomError } from '../base/problem.js';
import type { CacheKey } from '../data/cache.js';
import type { DataStore } from '../data/data-store.js';
import { normalOf } from '../geometry/plane.js';
import { dot } from '../geometry/vector.js';
import type { SliceData, Volume, VolumeSlice } from '../image/volume.js';
import { isAcquired } from './slice-data.js';
import { Voxels, type VoxelStore } from './voxels.js';

export function modifierFailure(thrown: unknown): DicomError {
  const lead = 'A volume modifier failed';
  return toDicomError(fromPageCode(thrown, 'invalid-modifier', lead), '', 'invalid-modifier', lead);
}

/** Slices under way at one time. */
const IN_FLIGHT = 8;

/** A number from 0 to 1 that puts the middle of a run first, then its ends, then ever finer subdivisions. */
export function coarseToFine(index: number, count: number): number {
  const middle = count >> 1;
  if (index === middle) return 0;
  if (index === 0 || index === count - 1) return 0.01;
  const away = Math.abs(index - middle);
  return 1 / (2 + Math.log2(away & -away));
}

/** Checks what modifiers returned, and puts its slices in order along the normal. */
export function checkedVolume(volume: Volume): Volume {
  const { columns, rows, pixelWidth, pixelHeight, right, down, slices } = volume ?? {};
  const valid =
    [columns, rows].every((size) => Number.isInteger(size) && size > 0) &&
    pixelWidth > 0 &&
    pixelHeight > 0 &&
    slices?.length > 0 &&
    [right, down, ...slices.map(({ position }) => position)].every(
      (vector) => vector?.length === 3 && vector.every(Number.isFinite),
    );
  const normal = valid && normalOf({ ...volume, origin: [0, 0, 0] });
  const offset = ({ position }: VolumeSlice): number => dot(position, normal || position);
  const ordered = valid ? [...slices].sort((a, b) => offset(a) - offset(b)) : [];
  if (valid && ordered.every((slice, k) => k === 0 || offset(slice) > offset(ordered[k - 1])))
    return { ...volume, slices: ordered };
  throw new DicomError(
    'invalid-modifier',
    'A volume modifier left no slices, or no valid geometry. Check its arguments.',
  );
}

/**
 * Loads the slices of one time point into its voxels, coarse to fine, and holds them until it is released. If `wanted` gives
 * the indices of some slices, it loads only those.
 */
export class VolumeBuild {
  readonly voxels: Voxels;
  /** Failures of modifiers. Those of files are reported with the series. */
  readonly errors: DicomError[] = [];
  firstFailure?: DicomError;
  loaded = 0;

  private readonly queue: number[];
  private readonly charge: CacheKey<true> = {};
  private readonly held = new Set<SliceData | undefined>();
  private ownBytes = 0;
  private released = false;
  private lanes = 0;

  constructor(
    private readonly dataStore: DataStore,
    readonly volume: Volume,
    thickness: number,
    store: VoxelStore,
    private readonly onChange: () => void,
    private readonly wanted: (voxels: Voxels) => number[] | undefined,
  ) {
    const { slices } = volume;
    this.voxels = new Voxels(
      volume,
      slices.map(({ position }) => position),
      thickness,
      store,
      false,
    );
    this.queue = [...slices.keys()].sort((a, b) => coarseToFine(b, slices.length) - coarseToFine(a, slices.length));
    this.resume();
  }

  get complete(): boolean {
    return this.loaded === this.volume.slices.length;
  }

  /** Every slice that is wanted has come or failed. */
  get idle(): boolean {
    return this.lanes === 0 && this.nextPlace() < 0;
  }

  /** Call it when more slices may be wanted. */
  resume(): void {
    while (this.lanes < IN_FLIGHT && !this.released && this.nextPlace() >= 0) {
      this.lanes++;
      void this.work();
    }
  }

  holds(data: SliceData | undefined): boolean {
    return this.held.has(data);
  }

  release(): void {
    this.released = true;
    this.dataStore.cache.delete(this.charge);
    this.voxels.store.onRelease?.();
  }

  /** Where in the queue the next slice is, or -1. */
  private nextPlace(): number {
    const wanted = this.wanted(this.voxels);
    return this.queue.findLastIndex((index) => wanted?.includes(index) ?? true);
  }

  private async work(): Promise<void> {
    const { volume, voxels, dataStore } = this;
    for (let place = this.nextPlace(); place >= 0; place = this.nextPlace()) {
      const [index] = this.queue.splice(place, 1);
      const slice = voxels.slices[index];
      try {
        const data = await volume.slices[index].load();
        if (data?.pixels?.length !== volume.columns * volume.rows || !Number.isFinite(data.slope + data.intercept)) {
          throw new Error('a slice does not have the pixels, slope and intercept that its volume says');
        }
        slice.data = data;
        this.held.add(data);
      } catch (error) {
        const failure = modifierFailure(error);
        if (failure.code === 'invalid-modifier') this.errors[0] ??= failure;
        this.firstFailure ??= failure;
        slice.missing = true;
      }
      if (this.released) return;
      // The cache already counts acquired frames.
      const ownBytes = slice.data && !isAcquired(slice.data) ? slice.data.pixels.byteLength : 0;
      if (ownBytes) dataStore.cache.set(this.charge, true, (this.ownBytes += ownBytes), () => 0);
      this.loaded++;
      voxels.version++;
      this.onChange();
      // Slices that are at hand would otherwise all be reworked in one long task.
      if (ownBytes)
        await dataStore.decodes.add(
          () => Promise.resolve(),
          () => 1,
          new AbortController().signal,
        );
      if (this.released) return;
    }
    this.lanes--;
  }
}
