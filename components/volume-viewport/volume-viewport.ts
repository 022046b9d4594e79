import { property } from 'lit/decorators.js';
import type { Vec3 } from '../../core/geometry/vector.js';
import type { Crop, Mode, Orientation } from '../../core/volume/volume-settings.js';
import { ViewportElement } from '../shared/viewport/viewport-element.js';

/**
 * Shows a series as a volume: in any plane, as a slab, or in 3D.
 *
 * @tagname volume-viewport
 * @csspart marker - The orientation cube of a 3D view.
 */
export class VolumeViewport extends ViewportElement {
  constructor() {
    super('volume');
  }

  /** `axial`, `sagittal`, `coronal`, `acquisition`, or six numbers: the direction of view, then up. 3D starts `coronal`. */
  @property()
  get orientation(): Orientation {
    return this.read('orientation');
  }

  set orientation(value: Orientation | number[] | `${number} ${string}` | null | undefined) {
    this.set('orientation', value);
  }

  /** `mpr`, `mip`, `minip`, `average` or `3d`. */
  @property()
  get mode(): Mode {
    return this.read('mode');
  }

  set mode(value: Mode | null | undefined) {
    this.set('mode', value);
  }

  /** The millimetres that `mip`, `minip` and `average` look through. Without it, the whole volume. */
  @property()
  get slab(): number | null {
    return this.read('slab');
  }

  set slab(value: number | null | undefined) {
    this.set('slab', value);
  }

  /** `auto`, which reduces a volume only if it must, or factors for columns, rows and slices. */
  @property()
  get decimation(): Vec3 | 'auto' {
    return this.read('decimation');
  }

  set decimation(value: Vec3 | 'auto' | `${number} ${string}` | null | undefined) {
    this.set('decimation', value);
  }

  /** The part that 3D shows: from and to, as fractions, towards the patient's left, posterior and head. */
  @property()
  get crop(): Crop {
    return this.read('crop');
  }

  set crop(value: Crop | string | null | undefined) {
    this.set('crop', value);
  }

  /** The time point shown, from 0, where a series repeats its positions. */
  @property({ attribute: 'time-point' })
  get timePoint(): number {
    return this.read('timePoint');
  }

  set timePoint(value: number | null | undefined) {
    this.set('timePoint', value);
  }

  /** The number of time points: 1 for most series, and 0 while there is no source. */
  get timePointCount(): number {
    return this.read('timePointCount');
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'volume-viewport': VolumeViewport;
  }
}
