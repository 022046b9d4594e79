import type { DicomError, Warning } from '../../base/problem.js';
import type { Engine } from '../../engine/engine.js';
import type { Plane } from '../../geometry/plane.js';
import type { Vec2, Vec3 } from '../../geometry/vector.js';
import type { Appearance } from '../../image/display-table.js';
import type { Preset, Windowed } from '../../image/presets.js';
import type { Drawable } from '../../rendering/drawable.js';
import type { SeriesSummary } from '../../series/arrange.js';
import type { FrameOfReference, LocatedPlane } from '../../series/frame-of-reference.js';
import type { Probe } from '../../series/probe.js';
import type { Progress, SeriesLoad } from '../../series/series-load.js';
import type { ImageSlice } from '../../series/slice.js';
import type { Settings } from '../settings.js';
import type { View } from '../view.js';

export interface LoadStatus {
  /** Until this is false, the order of the slices and the choice of series may change. */
  readonly reading: boolean;
  /** Nothing more is on its way. */
  readonly complete: boolean;
  readonly progress: Progress;
  readonly seriesList: SeriesSummary[];
  readonly seriesUid?: string;
}

/** Where a scene is in the patient, and how to move it. */
export interface Placement {
  /** That of the image on screen. Undefined if the image has no position. */
  readonly frameOfReference: FrameOfReference | undefined;
  /** Where the slice asked for lies, even before it is shown. Undefined for an image without a position, and in 3D. */
  readonly location: LocatedPlane | undefined;

  /** The settings that show what a linked view shows. */
  follow(leader: View): Settings;
  /** The settings that bring the slice nearest to a point. */
  moveTo(point: Vec3): Settings;
}

/** The slices of a stack, with the one that is asked for and the one that is on screen. */
export interface SliceChoice {
  readonly load: SeriesLoad;
  /** The slice asked for. Unlike `slice`, it is among those known so far. */
  readonly index: number;
  readonly slice: number;
  readonly image: { slice: ImageSlice } | undefined;
}

/** What a view shows of its sources: a stack or a volume. It lives from one change of source to the next. */
export interface Scene {
  readonly engine: Engine;
  readonly load: LoadStatus;
  /** The command contexts, most specific first. */
  readonly contexts: string[];
  readonly slice: number;
  readonly sliceCount: number;
  /** The index of what is on screen, which lags behind `slice` while that is on its way. */
  readonly shownSlice: number;
  /** The grid that is on screen, which the camera frames. */
  readonly plane: Plane | undefined;
  /** The image whose metadata, unit and windows stand for what is on screen. */
  readonly image: Windowed | undefined;
  readonly appearance: Appearance | undefined;
  readonly presets: Preset[];
  /** The patient directions to the right of the plane and down it, if they are known. */
  readonly sides: [Vec3, Vec3] | undefined;
  /** Read it with `placementOf`. A stack gives only its slices, so that its first picture needs no more code. */
  readonly place: Placement | SliceChoice;
  /** What is asked for has not arrived yet. */
  readonly waiting: boolean;
  /** Why what is asked for cannot be shown. */
  readonly error: DicomError | undefined;
  /** What the painter says if it cannot draw this scene in 3D. Only a volume has them. */
  readonly errors3d?: { cpuOnly: DicomError; tooLarge: DicomError };
  readonly warnings: Warning[];
  /** What plays in cine, and how far it is: slices, time points or turns. Undefined if nothing can. */
  readonly cineSource:
    { length: number; frameTime(ahead: number): number | undefined; advance(steps: number): Settings } | undefined;
  /** A line of corner text on how the picture was made. */
  readonly caption?: string;
  readonly timePoint?: number;
  readonly timePointCount?: number;

  /** Works out what to show from the settings and what has been read. Returns whether the picture changed. */
  update(): boolean;
  settingsChanged(changes: Settings): void;
  /** Undefined while there is no picture. */
  drawable(): Drawable | undefined;
  /** The acquired value at a position on the plane, if it is at hand. */
  probeAt(pixel: Vec2): Probe | undefined;
  probeWorld(point: Vec3): Promise<Probe | null>;
  retry(): void;
  dispose(): void;
}
