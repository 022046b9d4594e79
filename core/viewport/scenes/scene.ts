import type { DicomError, Warning } from '../../base/problem.js';
import type { Shape } from '../../editing/annotations/shape.js';
import type { Engine } from '../../engine/engine.js';
import type { Plane } from '../../geometry/plane.js';
import type { Vec2, Vec3 } from '../../geometry/vector.js';
import type { Appearance } from '../../image/display-table.js';
import type { ImageMetadata } from '../../image/image-metadata.js';
import { isSpatial } from '../../image/image-plane.js';
import type { Preset, Windowed } from '../../image/presets.js';
import type { Drawable } from '../../rendering/drawable.js';
import type { LabelmapBlock } from '../../rendering/volume-drawables.js';
import type { SeriesSummary } from '../../series/arrange.js';
import type { Probe } from '../../series/probe.js';
import type { Progress } from '../../series/series-load.js';
import type { Settings } from '../settings.js';
import type { Gesture } from '../tools/tools.js';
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

/** Where in the patient a view is. */
export interface Location {
  /** Positions can be compared only within one space. Undefined if it is not known. */
  frameOfReference: string | undefined;
  plane: Plane;
}

/** DICOM names its frame of reference. Formats that cannot, such as NIfTI, are taken to share one. */
export function syncFrameOfReferenceOf(metadata: ImageMetadata): string | undefined {
  return isSpatial(metadata) ? (metadata.frameOfReferenceUid ?? (metadata.sopClassUid ? undefined : '')) : undefined;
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
  /** Where the slice asked for lies, even before it is shown. Undefined for an image without a position, and in 3D. */
  readonly location: Location | undefined;
  /** What is asked for has not arrived yet. */
  readonly waiting: boolean;
  /** Why what is asked for cannot be shown. */
  readonly error: DicomError | undefined;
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
  drawable(): Drawable;
  /** The settings that show what a linked view shows. */
  follow(leader: View): Settings;
  /** The settings that bring the slice nearest to a point. */
  moveTo(point: Vec3): Settings;
  /** The acquired value at a position on the plane, if it is at hand. */
  probeAt(pixel: Vec2): Probe | undefined;
  probeWorld(point: Vec3): Promise<Probe | null>;
  retry(): void;
  dispose(): void;
}

/** Something drawn over a view's own picture. It has only the members that it needs. */
export interface Layer {
  /** It has a colour bar, which takes a place beside those of the layers before it. */
  colorbar?: boolean;
  /** The view's tool, if none is set. */
  readonly tool?: string;
  /** The pointer's look, if it has a say at this moment. */
  readonly cursor?: string;
  /** What to draw on the view as it is now. */
  drawable?(view: View): Drawable | undefined;
  /** What shows in 3D, among the view's own volume. */
  readonly solids?: LabelmapBlock;
  /** Draws on the canvas once the picture is there, in CSS pixels. */
  paint?(context: CanvasRenderingContext2D): void;
  /** Its buttons in the bar of a selected annotation. */
  shapeButtons?(shape: Shape): unknown;
  /** Adds what it shows outside the canvas to a saved picture, in CSS pixels. */
  paintOver?(context: CanvasRenderingContext2D): void;
  /** Settles once it has all that it needs, or has failed. */
  loaded?(): Promise<unknown>;
  /** Tries again whatever failed to load. */
  retry?(): void;
  /** What the view should tell the reader about it. It sends its own events. */
  problems?(view: View): Warning[];
  /** The view shows another series, or has shown its first. */
  baseChanged?(): void;
  /** Whether a tool is one of its own, whose presses no other layer may take. */
  owns?(tool: string): boolean;
  /** Takes a press ahead of `tool`, which is the one bound to it. */
  grab?(at: Vec2, tool: string, event: PointerEvent): Gesture | undefined;
  /** Takes a key ahead of the hotkeys. Returns whether it did. */
  key?(event: KeyboardEvent): boolean;
  /** Its part of the built-in controls. */
  controls?(): unknown;
}
