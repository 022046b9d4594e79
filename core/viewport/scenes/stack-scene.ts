import { onDemand } from '../../base/lazy.js';
import type { DicomError, Warning } from '../../base/problem.js';
import type { LoadPreview, Source } from '../../data/source.js';
import type { Engine } from '../../engine/engine.js';
import { pixelAt, pixelToWorld, type Plane } from '../../geometry/plane.js';
import { clamp, type Vec2, type Vec3 } from '../../geometry/vector.js';
import { appearanceOf } from '../../image/appearance.js';
import type { Appearance } from '../../image/display-table.js';
import { sidesOf } from '../../image/image-plane.js';
import { presetsOf, type Preset, type Windowed } from '../../image/presets.js';
import type { Drawable } from '../../rendering/drawable.js';
import { readPixel, type PixelProbe, type Probe } from '../../series/probe.js';
import { SeriesLoad } from '../../series/series-load.js';
import { errorOf, hasImage, type ImageSlice, type Slice } from '../../series/slice.js';
import type { LayeredSettings, Settings } from '../settings.js';
import type { View } from '../view.js';
import type { Scene, SliceChoice } from './scene.js';

interface Shown extends Windowed {
  slice: ImageSlice;
  /** The values of the series when this was shown, for a window from the data. Worked out on first use. */
  dataRange?: Vec2;
  complete: boolean;
}

/** The acquired images of a series, one at a time. */
export class StackScene implements Scene {
  readonly contexts = ['stack'];
  readonly load: SeriesLoad;
  /** What is on screen, which lags behind `index` while a slice is on its way. */
  image: Shown | undefined;
  index = 0;
  readonly place: SliceChoice = this;

  private readonly settings: LayeredSettings;
  /** The image to stay on while its index changes, as files arrive and are sorted in around it. */
  private anchor?: Slice;

  constructor(
    private readonly view: View,
    readonly engine: Engine,
    sources: Source[],
  ) {
    this.settings = view.settings;
    this.load = new SeriesLoad(engine, sources, {
      wantedSeries: () => this.settings.current.series,
      priority: (first, last) => this.priority(first, last),
      onChange: view.refreshSoon,
    });
  }

  get slice(): number {
    const asked = this.settings.originOf('slice') === 'page' ? this.settings.current.slice : undefined;
    return this.load.reading ? (asked ?? this.index) : this.index;
  }

  get sliceCount(): number {
    return this.load.slices.length;
  }

  get shownSlice(): number {
    return (this.image && this.load.indexOf(this.image.slice)) ?? this.index;
  }

  get plane(): Plane | undefined {
    return this.image?.slice.plane;
  }

  get sides(): [Vec3, Vec3] | undefined {
    return this.image && sidesOf(this.image.metadata);
  }

  get appearance(): Appearance | undefined {
    const { image, load } = this;
    return image && appearanceOf(image, this.settings.current, () => (image.dataRange ??= load.dataRange(image.slice)));
  }

  get presets(): Preset[] {
    return this.image ? presetsOf(this.image) : [];
  }

  get waiting(): boolean {
    return !this.error && (!this.image || this.image.slice !== this.target);
  }

  get error(): DicomError | undefined {
    return this.load.error ?? (this.target && errorOf(this.target));
  }

  get warnings(): Warning[] {
    return this.load.showable ? this.load.warnings : [];
  }

  get cineSource(): Scene['cineSource'] {
    const { slices } = this.load;
    const ahead = (steps: number): number => (this.index + steps) % slices.length;
    if (slices.length < 2) return undefined;
    return {
      length: slices.length,
      frameTime: (steps) => slices[ahead(steps)].metadata?.frameTime,
      advance: (steps) => ({ slice: ahead(steps) }),
    };
  }

  private get target(): Slice | undefined {
    return this.load.slices[this.index];
  }

  update(): boolean {
    const { load, image, index } = this;
    load.arrange();
    this.resolve();
    const wasComplete = load.complete;
    load.prefetch(this.index !== index);
    // A window from the data can widen once all of it is there.
    if (load.complete !== wasComplete) this.resolve();
    return this.image !== image;
  }

  settingsChanged(changes: Settings): void {
    if ('slice' in changes) this.anchor = undefined;
  }

  drawable(): Drawable | undefined {
    const { image, appearance } = this;
    if (!image || !appearance) return undefined;
    const { frame, metadata } = image;
    const overlays = !this.settings.current.hideOverlays;
    return { kind: 'image', frame, metadata, appearance, overlays };
  }

  probeAt(position: Vec2): PixelProbe | undefined {
    const { image } = this;
    const pixel = image && pixelAt(image.slice.plane, position);
    return pixel && { ...readPixel(image.slice, image.frame, pixel), world: pixelToWorld(image.slice.plane, pixel) };
  }

  async probeWorld(point: Vec3): Promise<Probe | null> {
    const { load, target } = this;
    if (load.error) throw load.error;
    const { geometryOfSeries } = await onDemand(() => import('../../series/series-geometry.js'), 'probes');
    return geometryOfSeries(load).probe(point, hasImage(target) ? target : undefined);
  }

  retry(): void {
    this.load.retry();
  }

  dispose(): void {
    this.load.dispose();
  }

  private priority(first: number, last: number): number {
    if (this.index >= first && this.index <= last) return 0;
    const ahead = (first - this.index + this.sliceCount) % this.sliceCount;
    if (this.settings.current.playing) return ahead;
    return first > this.index ? ahead : this.index - last + 0.5;
  }

  private resolve(): void {
    const { load } = this;
    this.index = this.chooseIndex();
    const { target, error } = this;
    if (hasImage(target) && !target.error) this.anchor = target;

    if (error || (this.image && load.indexOf(this.image.slice) === undefined)) this.image = undefined;
    if (hasImage(target) && !error) this.show(target);
    // With no slice asked for, any picture is better than none while the first file is slow.
    else if (!this.image && !error && this.settings.current.slice === undefined) {
      const standIn = load.slices.find((slice) => hasImage(slice) && !slice.error);
      if (standIn) this.show(standIn as ImageSlice);
    }
  }

  private chooseIndex(): number {
    const { load, anchor, settings } = this;
    const { slice } = settings.current;
    const byReader = settings.originOf('slice') === 'reader';
    const held = anchor && (byReader || (load.reading && !anchor.error)) && load.indexOf(anchor);
    if (typeof held === 'number') {
      if (byReader && held !== slice) settings.set('reader', { slice: held });
      return held;
    }
    return clamp(slice ?? load.slices.findIndex((each) => !errorOf(each)), 0, load.slices.length - 1);
  }

  private async showPreview(slice: ImageSlice, load: LoadPreview): Promise<void> {
    // The frame itself needs none of this code.
    const code = await onDemand(() => import('./stack-preview.js'), 'previews').catch(() => undefined);
    await code?.showPreview(this.view, this, slice, load);
  }

  private show(slice: ImageSlice): void {
    const { image, load } = this;
    const same = image?.slice === slice;
    const outdated = same && image.dataRange && image.complete !== load.complete;
    if (same && image.scale.slope === slice.scale.slope && image.scale.unit === slice.scale.unit && !outdated) return;
    if (!image) slice.entry.file.inParts?.offerPreview?.(slice.frame, this, (load) => this.showPreview(slice, load));
    const frame = same ? image.frame : load.frameNow(slice);
    if (frame) this.image = { slice, frame, metadata: slice.metadata, scale: slice.scale, complete: load.complete };
  }
}
