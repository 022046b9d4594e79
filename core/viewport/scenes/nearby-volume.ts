// `preload="nearby"` for a volume. A plane that runs along the acquired slices needs only the few beside it.

import { ELSEWHERE } from '../../data/cache.js';
import type { Entry } from '../../data/collection.js';
import { areParallel, offsetFrom } from '../../geometry/plane.js';
import { NEIGHBOURS, type Survey } from '../../series/nearby.js';
import type { SharedVolume, VolumeHold } from '../../volume/shared-volume.js';
import type { Voxels } from '../../volume/voxels.js';
import type { View } from '../view.js';
import type { VolumeScene } from './volume-scene.js';

/** The headers of all the files give the volume its geometry. Only the slices around the plane shown are then loaded. */
export class NearbyVolume implements VolumeHold {
  readonly isSampling = false;

  private shared?: SharedVolume;

  constructor(
    private readonly view: View,
    private readonly scene: VolumeScene,
    private readonly survey: Survey,
  ) {
    this.update();
  }

  get done(): boolean {
    return !this.shared?.series.reading;
  }

  /** What is shown needs the whole volume, or the whole of it has come anyway. */
  get isAll(): boolean {
    const { plane, load } = this.scene;
    const { layout, derived, series } = load.shared;
    const { mode = 'mpr', orientation = 'axial' } = this.view.settings.current;
    // The plane is known only once there is a slice to show. The first header tells of the usual case.
    const seemsAcross = (orientation === 'coronal' || orientation === 'sagittal') && this.isAxial;
    const isAcross = plane && layout ? !areParallel(plane, layout.plane) : seemsAcross;
    const isWhole = load.shared.buildAt(load.timePoint)?.complete ?? Boolean(load.shared.failure);
    return mode !== 'mpr' || derived || series.modifiers.length > 0 || isAcross || isWhole;
  }

  wanted({ slices, plane: first }: Voxels): number[] {
    const { plane } = this.scene;
    // The plane is placed once any slice has come.
    if (!plane) return [slices.length >> 1];
    const shown = offsetFrom(first, plane.origin);
    const away = slices.map(({ offset }) => Math.abs(offset - shown));
    const nearest = away.indexOf(Math.min(...away));
    return Array.from({ length: 2 * NEIGHBOURS + 1 }, (_, at) => nearest - NEIGHBOURS + at);
  }

  limit(priority: number, entry: Entry): number {
    if (entry.images) return priority <= 1 && !this.shared?.reading ? priority : Math.max(priority, ELSEWHERE);
    entry.file.survey ??= async (context) => (this.shared?.hold ? this.survey(entry.source, context) : undefined);
    return priority;
  }

  /** Call it when the plane, or the series asked for, may have changed. */
  update(): void {
    const { shared } = this.scene.load;
    if (shared !== this.shared) this.lift();
    this.shared = shared;
    shared.holdBack(this);
  }

  /** Lets the whole volume load. */
  lift(): void {
    this.shared?.letGo(this);
  }

  private get isAxial(): boolean {
    const { right, down } = this.shared?.layout?.plane ?? {};
    return Boolean(right && down && Math.hypot(right[2], down[2]) < 0.5);
  }
}
