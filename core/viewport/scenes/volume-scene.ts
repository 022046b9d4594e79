import { DicomError, type Warning } from '../../base/problem.js';
import { joined } from '../../base/text/joined.js';
import { t } from '../../base/text/translate.js';
import type { Source } from '../../data/source.js';
import type { Engine } from '../../engine/engine.js';
import { areParallel, pixelToWorld, type Plane } from '../../geometry/plane.js';
import { clamp, dot, type Vec2, type Vec3 } from '../../geometry/vector.js';
import { appearanceOf } from '../../image/appearance.js';
import { colorsOf } from '../../image/colormaps.js';
import type { Appearance } from '../../image/display-table.js';
import { presetsOf, type Preset, type Windowed } from '../../image/presets.js';
import type { Drawable } from '../../rendering/drawable.js';
import { Reformats, slabOf } from '../../rendering/reformats.js';
import { planeIn, type FrameOfReference, type LocatedPlane } from '../../series/frame-of-reference.js';
import type { Probe } from '../../series/probe.js';
import { axesOf, MprPositions, framingPlaneOf } from '../../volume/mpr-positions.js';
import { transferFunctionFor, transferFunctionsFor, withColors } from '../../volume/transfer-functions.js';
import type { Crop, Orientation } from '../../volume/volume-settings.js';
import type { Settings } from '../settings.js';
import { orbited } from '../tools/volume-commands.js';
import type { View } from '../view.js';
import { locationOfView } from './placement.js';
import type { Placement, Scene } from './scene.js';
import { VolumeHandle } from './volume-handle.js';

export const UNCROPPED: Crop = [0, 1, 0, 1, 0, 1];

const SLAB_NAMES = { mip: 'MIP', minip: 'MinIP', average: 'Average' };

/** Degrees a frame while a 3D view plays. */
const SPIN = 4;

const ERRORS_3D = {
  cpuOnly: new DicomError('no-webgl', '3D needs WebGL, which renderer="cpu" rules out. Use "auto", or show a plane.'),
  tooLarge: new DicomError('too-large', 'This volume is too large for the GPU to show in 3D. Set a larger decimation.'),
};

/** A volume, as a plane, a slab or in 3D. */
export class VolumeScene implements Scene, Placement {
  readonly place: Placement = this;
  readonly errors3d = ERRORS_3D;
  readonly load: VolumeHandle;
  plane: Plane | undefined;
  mprPositions?: MprPositions;

  protected readonly reformats = new Reformats();
  private positionsFor = '';
  private index = 0;
  /** Where the reader has scrolled to, which stays put while the slices around it are still being found. */
  private anchor?: Vec3;

  constructor(
    protected readonly view: View,
    readonly engine: Engine,
    sources: Source[],
  ) {
    this.load = new VolumeHandle(view, engine, sources);
  }

  get contexts(): string[] {
    return this.view.is3d ? ['3d', 'volume'] : ['volume'];
  }

  get slice(): number {
    const asked = this.view.settings.originOf('slice') === 'page' ? this.settings.slice : undefined;
    return this.plane && !this.load.reading ? this.index : (asked ?? this.index);
  }

  get sliceCount(): number {
    if (!this.mprPositions) return 0;
    return this.view.is3d ? 1 : this.mprPositions.distances.length;
  }

  get shownSlice(): number {
    return this.index;
  }

  get timePoint(): number {
    return this.load.reading ? (this.settings.timePoint ?? 0) : this.load.timePoint;
  }

  get timePointCount(): number {
    return this.load.reading ? 1 : (this.load.shared.layout?.timePoints ?? 1);
  }

  get image(): Windowed | undefined {
    return this.plane && this.load.image;
  }

  get sides(): [Vec3, Vec3] | undefined {
    return this.plane && this.image?.metadata.sides !== false ? [this.plane.right, this.plane.down] : undefined;
  }

  get appearance(): Appearance | undefined {
    const { image, load, settings } = this;
    if (!image || !this.view.is3d) return image && appearanceOf(image, settings, () => load.dataRange);
    const fitted = (): Vec2 => [(load.dataRange[0] + load.dataTop) / 2, load.dataTop - load.dataRange[0] || 1];
    const [center, width] = transferFunctionFor(image.scale.unit, settings.preset).window ?? fitted();
    const { windowCenter = center, windowWidth = width } = settings;
    return appearanceOf(image, { ...settings, windowCenter, windowWidth }, () => load.dataRange);
  }

  get presets(): Preset[] {
    if (!this.image || !this.view.is3d) return this.image ? presetsOf(this.image) : [];
    return transferFunctionsFor(this.image.scale.unit).map(({ name, label }) => ({ name, label }));
  }

  get frameOfReference(): FrameOfReference | undefined {
    return this.plane && this.load.frameOfReference;
  }

  get location(): LocatedPlane | undefined {
    const { plane, frameOfReference } = this;
    return plane && frameOfReference && !this.view.is3d ? { frameOfReference, plane } : undefined;
  }

  get waiting(): boolean {
    return !this.error && (!this.plane || this.load.shownTime !== this.load.timePoint);
  }

  get error(): DicomError | undefined {
    const { shared, reading } = this.load;
    return this.loadError ?? (reading ? undefined : shared.layout?.flat);
  }

  get warnings(): Warning[] {
    return this.plane ? this.load.shared.warnings : [];
  }

  get caption(): string {
    const { mode = 'mpr', slab } = this.settings;
    const thickness = slab === undefined ? '' : `${Number(slab.toPrecision(3))} mm`;
    const projection = mode !== 'mpr' && mode !== '3d' && joined([t(SLAB_NAMES[mode]), thickness], ' ');
    const time =
      this.timePointCount > 1 &&
      t('Time {position}', { position: `${this.load.shownTime + 1} / ${this.timePointCount}` });
    return joined([projection, time]);
  }

  get cineSource(): Scene['cineSource'] {
    const { timePointCount, sliceCount } = this;
    const length = timePointCount > 1 ? timePointCount : this.view.is3d ? 360 / SPIN : sliceCount;
    const advance = (steps: number): Settings => {
      if (timePointCount > 1) return { timePoint: (this.timePoint + steps) % timePointCount };
      return this.view.is3d ? orbited(this.view, SPIN * steps, 0) : { slice: (this.index + steps) % sliceCount };
    };
    return (
      this.plane && {
        length,
        frameTime: () => (timePointCount > 1 ? this.image?.metadata.frameTime : undefined),
        advance,
      }
    );
  }

  /** An error that rules out fusion too. A single slice is no volume, but it can be fused. */
  protected get loadError(): DicomError | undefined {
    const { shared, complete, voxels, timePoint } = this.load;
    if (shared.failure || !complete || voxels) return shared.failure;
    return shared.buildAt(timePoint)?.firstFailure;
  }

  protected get settings(): Readonly<Settings> {
    return this.view.settings.current;
  }

  private get orientation(): Orientation {
    return this.settings.orientation ?? (this.view.is3d ? 'coronal' : 'axial');
  }

  update(): boolean {
    const before = this.plane;
    const changed = this.load.update();
    const voxels = this.error ? undefined : this.load.voxels;
    const positionsFor = String(this.orientation);
    if (voxels !== this.mprPositions?.voxels || positionsFor !== this.positionsFor) {
      this.mprPositions = voxels && new MprPositions(voxels, axesOf(this.orientation, voxels));
      this.positionsFor = positionsFor;
    }
    const plane =
      this.mprPositions &&
      (this.view.is3d
        ? framingPlaneOf(this.mprPositions.voxels, this.mprPositions.axes)
        : this.choosePlane(this.mprPositions));
    if (this.view.is3d) this.index = 0;
    if (JSON.stringify(plane) !== JSON.stringify(before)) this.plane = plane;
    return changed || this.plane !== before;
  }

  settingsChanged(changes: Settings): void {
    if ('slice' in changes) this.anchor = undefined;
    // Turning the view should not lose the place that the reader had found.
    else if ('orientation' in changes && this.anchor) this.anchor = this.view.projection?.middle ?? this.anchor;
  }

  drawable(): Drawable | undefined {
    const { plane, image, appearance } = this;
    const { voxels } = this.load;
    if (!voxels || !plane || !image || !appearance) return undefined;
    if (!this.view.is3d) return this.reformats.make(voxels, plane, slabOf(voxels, plane, this.settings), appearance);
    const { preset, colormap, crop = UNCROPPED } = this.settings;
    const { center, width } = appearance.voi;
    const own = transferFunctionFor(image.scale.unit, preset);
    const transfer = colormap ? withColors(own, colorsOf(colormap)) : own;
    const labelmap = this.view.layers.ask('drawing', (drawing) => drawing.labelmapBlock);
    return { kind: 'rays', voxels, plane, crop, transfer, labelmap, low: center - width / 2, high: center + width / 2 };
  }

  follow(leader: View): Settings {
    const here = this.location;
    const there = locationOfView(leader);
    const plane = here && there && planeIn(here.frameOfReference, there);
    if (plane) {
      return areParallel(here.plane, plane)
        ? this.moveTo(pixelToWorld(plane, [plane.columns / 2, plane.rows / 2]))
        : {};
    }
    // Nothing but their numbers relates the slices of two frames of reference, and those only if both run the same way.
    return here && there && areParallel(here.plane, there.plane) ? { slice: leader.slice } : {};
  }

  moveTo(point: Vec3): Settings {
    if (typeof this.orientation !== 'string') return { point };
    const slice = this.mprPositions?.nearestTo(point) ?? this.index;
    return slice === this.index ? {} : { slice };
  }

  probeAt(pixel: Vec2): Probe | undefined {
    // A pixel of a slab or a 3D view has no one voxel behind it.
    if (!this.plane || (this.settings.mode ?? 'mpr') !== 'mpr') return undefined;
    return this.load.probeNow(pixelToWorld(this.plane, pixel));
  }

  probeWorld(point: Vec3): Promise<Probe | null> {
    return this.load.probeWorld(point);
  }

  retry(): void {
    this.load.shared.retry();
  }

  dispose(): void {
    this.load.dispose();
  }

  private choosePlane(mprPositions: MprPositions): Plane {
    const { settings } = this.view;
    const { slice, point } = settings.current;
    const { distances, axes } = mprPositions;
    const byReader = settings.originOf('slice') === 'reader';
    const through = point ?? (byReader ? this.anchor : undefined);
    this.index = through
      ? mprPositions.nearestTo(through)
      : clamp(slice ?? distances.length >> 1, 0, distances.length - 1);
    // An oblique plane has no slices of its own to keep to, and must not creep while it is turned about a point.
    const exact = point && typeof this.orientation !== 'string' && dot(point, axes.forward);
    const plane = mprPositions.planeAt(
      typeof exact === 'number' ? clamp(exact, distances[0], distances.at(-1)!) : distances[this.index],
    );
    if (byReader && !point) {
      this.anchor ??= pixelToWorld(plane, [plane.columns / 2, plane.rows / 2]);
      if (slice !== this.index) settings.set('reader', { slice: this.index });
    }
    return plane;
  }
}
