import type { Logger } from '../base/logging/logger.js';
import type { SourceInput } from '../data/volume-loader.js';
import type { CommandOptions } from '../engine/commands.js';
import type { Vec2, Vec3 } from '../geometry/vector.js';
import type { ImageProperties } from '../image/image-metadata.js';
import type { Hotkeys } from '../viewport/input/hotkeys.js';

/** The data of an SVG path to be stroked on a grid of 24, or an icon from the `lucide` package. */
export type Icon = string | [tag: string, attributes: Record<string, string | number | undefined>][];

/** What an extension's hook and modules are given. */
export interface ExtensionContext<Config> {
  config: Config;
  log: Logger;
  services: {
    /** Makes something available to the extensions that register later. */
    offer(name: string, service: unknown): void;
    /** Throws if no extension has offered one by this name. */
    get<Service>(name: string): Service;
  };
}

export interface CommandDefinition<Target> {
  name: string;
  /** `stack`, `volume`, `3d`, `viewport` (the default), `viewer`, or the id of a kind of viewport. */
  context?: string;
  /** Defaults, under the caller's options. */
  options?: CommandOptions;
  /** For the list of keys. */
  label?: string;
  run(target: Target, options: CommandOptions): unknown;
}

export interface ToolbarButton<Target> {
  id: string;
  label: string;
  /** Without one, the label shows. */
  icon?: Icon;
  command: string;
  options?: CommandOptions;
  /** Makes it a toggle. */
  pressed?(target: Target): boolean;
}

/** The picture that a viewport shows, at one moment. Canvas points are CSS pixels, and patient points are LPS millimetres. */
export interface PainterView<Viewport> {
  viewport: Viewport;
  width: number;
  height: number;
  /** A point that is off the plane lands where it is nearest to the plane. */
  worldToCanvas(point: Vec3): Vec2;
  canvasToWorld(point: Vec2): Vec3;
  /** Millimetres from a point to the plane. In 3D it is 0. */
  distance(point: Vec3): number;
  /** The column and row of the picture at a canvas point. Whole numbers are the centres of pixels. */
  canvasToPixel(point: Vec2): Vec2;
  pixelToWorld(pixel: Vec2): Vec3;
  /** The acquired value at a column and row. Undefined outside the image, in a slab and in 3D. */
  valueAt(pixel: Vec2): number | undefined;
}

export interface Painter<Viewport> {
  id: string;
  /** Draws over the picture, in CSS pixels, each time that it is painted or saved. */
  draw(context: CanvasRenderingContext2D, view: PainterView<Viewport>): void;
}

/** A change that a tool has made, and that the user can take back. */
export interface UndoStep {
  undo(): void;
  redo(): void;
}

/** What each handler of a tool is given. */
export interface ToolEvent<Viewport> {
  viewport: Viewport;
  world: Vec3;
  canvas: Vec2;
  view: PainterView<Viewport>;
  shiftKey: boolean;
  ctrlKey: boolean;
  altKey: boolean;
  metaKey: boolean;
  /** For `end`: the slice or the tool has changed, so the gesture stops at its last point. */
  interrupted: boolean;
  /** Adds a step to the undo history. */
  record: (step: UndoStep) => void;
  /** The gesture goes on after this press: `move` follows the pointer, and the next press calls `start` again. */
  keepOpen: () => void;
  /** Shows a hint on the picture until the gesture or the tool changes. */
  say: (hint: string) => void;
}

export interface ToolDefinition<Viewport> {
  /** What `tool` and `bindings` call it, in any letter case. */
  name: string;
  /** For its button. The default is its name. */
  label?: string;
  /** Without one, the label shows. */
  icon?: Icon;
  /** A CSS cursor. The default is `crosshair`. */
  cursor?: string;
  start?(event: ToolEvent<Viewport>): unknown;
  move?(event: ToolEvent<Viewport>): unknown;
  end?(event: ToolEvent<Viewport>): unknown;
  /** In place of `end`, after Escape, a second finger, or a change of series. */
  cancel?(event: ToolEvent<Viewport>): unknown;
}

type ViewportOf<Target> = Target extends { viewport: infer Viewport } ? NonNullable<Viewport> : unknown;

export interface Panel<Target> {
  id: string;
  label: string;
  icon?: Icon;
  /** Called when it is first opened. */
  create(target: Target): HTMLElement;
  /** Called after `create`, and whenever the active viewport or its display set changes. */
  update?(element: HTMLElement, target: Target): void;
}

/** A kind of viewport. */
export interface ViewportType<Target> {
  id: string;
  /** Called for each display set that is opened. */
  create(target: Target & { displaySet: DisplaySet }): HTMLElement;
}

/** One file of a series. */
export interface Instance {
  metadata: ImageProperties;
  /** An item for an element's `sources`. */
  source: SourceInput;
  file(): Promise<Blob>;
}

/** The instances of one series that are of one SOP class. */
export interface StudySeries {
  study: string;
  uid: string;
  number: number | null;
  modality: string;
  description: string;
  /** Empty for files that are not DICOM. */
  sopClassUid: string;
  /** On a server, they are listed only when this is called. */
  instances(): Promise<Instance[]>;
}

/** What a handler says of a display set. */
export interface DisplaySetInput {
  /** The id of the kind of viewport that shows it. `image` is a stack or a volume. */
  viewport?: string;
  /** It is offered on the images that it refers to. */
  overlay?: 'mask' | 'annotations';
  /** The default is the series' description. */
  label?: string;
  /** The default is all of them. */
  instances?: Instance[];
}

/** One entry of a viewer's series list. */
export interface DisplaySet {
  /** The series' UID, and a number if the series is split. */
  id: string;
  label: string;
  viewport: string | undefined;
  overlay: DisplaySetInput['overlay'];
  series: StudySeries;
  /** The properties that make one of our elements show it. */
  source: { sources: readonly SourceInput[] | undefined; study: string; series: string };
  instances(): Promise<Instance[]>;
}

export interface SopClassHandler {
  id: string;
  /** One that ends in `*` stands for all that begin so. */
  sopClassUids: string[];
  /** Undefined leaves the series to the handlers that were registered earlier. */
  displaySets(series: StudySeries): DisplaySetInput[] | undefined | Promise<DisplaySetInput[] | undefined>;
}

/** Opens a viewer's `src` that begins with its id and a colon. */
export interface DataSource {
  id: string;
  open(address: string, context: { signal: AbortSignal }): SourceInput[] | Promise<SourceInput[]>;
}

export interface Customizations {
  hotkeys?: Hotkeys;
  /** The ids of buttons and panels to leave out. */
  omit?: string[];
  /** The layout and the open panel of a viewer that names none. */
  layout?: string;
  panel?: string;
}

export interface Modules<Target> {
  commands: CommandDefinition<Target>[];
  toolbar: ToolbarButton<Target>[];
  tools: ToolDefinition<ViewportOf<Target>>[];
  painters: Painter<ViewportOf<Target>>[];
  panels: Panel<Target>[];
  viewports: ViewportType<Target>[];
  sopClassHandlers: SopClassHandler[];
  dataSources: DataSource[];
  customizations: Customizations;
}

/** Each module is given as it is, or by a function. */
export type ExtensionOf<Target, Config> = {
  id: string;
  /** Runs before the modules are read. */
  setup?(context: ExtensionContext<Config>): unknown;
} & {
  [Name in keyof Modules<Target>]?:
    Modules<Target>[Name] | ((context: ExtensionContext<Config>) => Modules<Target>[Name]);
};
