import type { Warning } from '../base/problem.js';
import type { Frame } from '../image/frame.js';
import type { ImageMetadata } from '../image/image-metadata.js';
import type { VolumeModifier } from '../image/volume.js';
import type { Listing } from './listing.js';

export interface ReadContext {
  signal: AbortSignal;
  /** Bytes so far, and in all if known. Each call also restarts the time-out. */
  onProgress: (loaded: number, total?: number) => void;
}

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
  /** Its image as far as that is known without reading it. It is then read only when its pixels are needed. */
  known?: ImageMetadata;
  listing?: Listing;
  /** What is wrong with the list that named it, such as that it lacks other instances of the series. */
  warnings?: Warning[];
  /** The `Blob` or buffer that it was given as. */
  data?: Blob | ArrayBuffer | ArrayBufferView;
  /** The file itself, if neither `data` nor `url` leads to it. */
  bytes?(signal: AbortSignal): Promise<Uint8Array>;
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
