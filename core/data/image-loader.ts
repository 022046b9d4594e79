import type { PixelArray } from '../image/frame.js';
import type { ImageProperties } from '../image/image-metadata.js';
import type { ReadContext } from './source.js';

export interface ImageLoaderContext extends ReadContext {
  /** As `fetch` takes it, from the element's `crossorigin`. */
  credentials: 'same-origin' | 'include';
}

/** An image that needs no decoding. */
export interface RawImage extends ImageProperties {
  columns: number;
  rows: number;
  /** Row by row: one value a pixel for grey, three for RGB, or four for RGBA, of which alpha is dropped. */
  pixels: PixelArray;
}

/** The bytes of any file that `src` could name, or one image, or several frames. */
export type ImageLoaderResult = Response | Blob | ArrayBuffer | Uint8Array | RawImage | RawImage[];

export type ImageLoader = (url: string, context: ImageLoaderContext) => ImageLoaderResult | Promise<ImageLoaderResult>;

export interface MetadataQuery {
  /** Undefined for a file that came as a `Blob` or `ArrayBuffer`, or out of an archive. */
  url: string | undefined;
  /** The file's name, or its URL without any token. */
  name: string;
  /** Zero-based. */
  frame: number;
  /** What the file itself says. */
  file: Readonly<ImageProperties>;
}

export type MetadataProvider = (query: MetadataQuery) => ImageProperties | undefined;
