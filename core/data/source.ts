import type { Warning } from '../base/problem.js';
import type { Frame } from '../image/frame.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { VolumeModifier } from '../image/volume.js';
import type { Listing } from './listing.js';

export interface ReadContext {
  signal: AbortSignal;
  /** Bytes so far, and in all if known. Each call also restarts the time-out. */
  onProgress: (loaded: number, total?: number) => void;
  /**
   * Aborts when what has been read is let go. Without it, no download runs on after the read.
   * @internal
   */
  lifetime?: AbortSignal;
}

/** Runs a request when it is its turn, with a time-out. */
export type InTurn = <Result>(work: (context: ReadContext) => Promise<Result>) => Promise<Result>;

/** A frame at a lower resolution. It is only to be looked at: its values were never acquired. */
export interface Preview {
  frame: Frame;
  columns: number;
  rows: number;
  /** How many pixels of the frame lie along each side of one of these. */
  step: number;
}

/** Gives a preview that suits this many screen pixels to a pixel, if the frame has one. */
export type LoadPreview = (scale: number) => Promise<Preview | undefined>;

/** Shows a preview. The rest of the frame waits for it. */
export type PreviewGate = (load: LoadPreview) => Promise<void>;

export type FrameDecoder = Pick<ImageFile, 'decode'>;

/** Something that can be read, and read again after the cache has let it go. */
export interface Source {
  /** Sources with equal ids share one copy. It may hold a token, so it is never shown. */
  id: string;
  /** For messages: a file name, or a URL without its token. */
  name: string;
  /** For metadata providers. */
  url?: string;
  /** One of a numbered range, and so meant to be a slice even if it cannot be read. */
  numbered?: boolean;
  /** It stands for the rest of the list that named it, and so is not nested in that list. */
  continues?: boolean;
  /** Its image as far as that is known without reading it. It is then read only when its pixels are needed. */
  known?: ImageMetadata;
  listing?: Listing;
  /** What is wrong with the list that named it, such as that it lacks other instances of the series. */
  warnings?: Warning[];
  /** The `Blob` or buffer that it was given as. */
  data?: Blob | ArrayBuffer | ArrayBufferView;
  /** The file itself, if neither `data` nor `url` leads to it. */
  bytes?(signal: AbortSignal, onProgress?: ReadContext['onProgress']): Promise<Uint8Array>;
  read(context: ReadContext): Promise<ImageFile | SourceList>;
}

/** The frames of one file. */
export interface ImageFile {
  images: ImageMetadata[];
  /** What holding on to `decode` keeps in memory. */
  byteLength: number;
  /** Its attributes, as its loader holds them. */
  header?: unknown;
  /** A copy of the file up to its pixels, which outlives the rest. */
  headerBytes?: Uint8Array;
  decode(frame: number, signal: AbortSignal): Promise<Frame>;
  /** Gets the bytes of one frame, for a file that is read in parts. Such a file holds none, and is never read again. */
  fetchFrame?(frame: number, signal: AbortSignal, inTurn: InTurn): Promise<FrameDecoder>;
  /** Call it before a frame is fetched, to be given a preview of it. Each `viewer` counts once. */
  offerPreview?(frame: number, viewer: object, gate: PreviewGate): void;
}

/** An archive, or a file that names other files. */
export interface SourceList {
  /** May throw, if the files cannot be reached from here. */
  sources(): Source[];
  /** It describes the folder that it came in, so it counts only when no images came with it. */
  isIndex?: boolean;
  /** From a volume loader. */
  modifiers?: VolumeModifier[];
}
