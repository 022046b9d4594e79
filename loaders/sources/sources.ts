// sources/ turns what a page gives in `src` or `sources` into the core's `Source` objects: URLs, ranges, files, lists
// and server addresses. It joins the folders below it, which fetch the bytes and read the formats.

import { Lazy, onDemand } from '../../core/base/lazy.js';
import { DicomError, fromPageCode } from '../../core/base/problem.js';
import { checkFileCount } from '../../core/data/collection.js';
import type { ImageLoader, ImageLoaderContext, ImageLoaderResult } from '../../core/data/image-loader.js';
import { isDescribed } from '../../core/data/source-controller.js';
import type { ImageFile, ReadContext, Source, SourceList } from '../../core/data/source.js';
import type { DescribedUrl, RawVolume, SourceInput } from '../../core/data/volume-loader.js';
import type { Engine } from '../../core/engine/engine.js';
import { checkedProperties } from '../../core/image/checked-properties.js';
import type { ImageMetadata } from '../../core/image/image-metadata.js';
import { isSpatial } from '../../core/image/image-plane.js';
import { discard, fetchLoader, FetchFailure, lengthOf, readResponse } from '../bytes/fetch-loader.js';
import { displayUrl, expandRanges, hasRange, resolveUrl, schemeOf } from '../bytes/urls.js';
import { checkImageSize } from '../dicom/image/pixel-format.js';
import { otherContent, readContent, type Content } from '../formats/content.js';
import type { Session } from '../servers/session.js';
import { isPlainUrl } from './plain-url.js';

export { isPlainUrl };

export interface SourceOptions {
  engine: Engine;
  credentials: ImageLoaderContext['credentials'];
  /** What relative URLs are relative to. */
  base?: string;
  gateway?: {
    /** Changes with the gateway and its server, but not with its token. */
    key: string;
    /** Undefined while it has no URL. */
    session(): Promise<Session | undefined>;
  };
}

/** A study by its UID, or the address of a WADO-RS resource or of WADO-URI. */
const ON_SERVER =
  /^gateway:|^http[^?]*(\/studies\/[\da-f.]+(\/(series|instances)\/[\da-f.]+)*(\/metadata)?\/?($|\?)|\?.*=WADO)/;

/** The code for servers, if a URL may need it. */
export const serverCodeFor = (
  url: string,
  { gateway }: SourceOptions,
): Promise<typeof import('./server-sources.js')> | undefined =>
  gateway || ON_SERVER.test(url) ? onDemand(() => import('./server-sources.js'), 'servers') : undefined;

/** What operating systems and the writers of CDs leave in folders and archives. */
export const CLUTTER = /(^|[/\\])(__MACOSX[/\\]|\._|(\.DS_Store|Thumbs\.db|desktop\.ini|LOCKFILE|VERSION)$)/i;

/** A file of more bytes than this is read in parts, where its format allows. */
const LARGE = 2 ** 21;

const LARGE_FILES = new Lazy('large files', () => import('./large/large-file.js'));

const LIKELY_LIST = /(\.json|\.zip|DICOMDIR)$/i;

export const WEB_SCHEMES = ['http', 'https', 'blob', 'data'];

// By tag rather than by instanceof, so that values from another frame count.
const isA = (value: unknown, ...tags: string[]): boolean =>
  tags.includes(Object.prototype.toString.call(value).slice(8, -1));
export const isBlob = (value: unknown): value is Blob => isA(value, 'Blob', 'File');
const isBuffer = (value: unknown): value is ArrayBuffer => isA(value, 'ArrayBuffer');

/** A viewer passes on the files that it has found in an archive or on a server as they are. */
export const isSource = (input: unknown): input is Source =>
  typeof (input as Partial<Source> | null)?.read === 'function';

export const isRawVolume = (input: unknown): input is RawVolume => 'voxels' in Object(input);

const objectIds = new WeakMap<object, string>();
const idPrefix = Math.random().toString(36).slice(2);
let objectCount = 0;

function idOf(object: object): string {
  if (!objectIds.has(object)) objectIds.set(object, `${idPrefix}-${++objectCount}`);
  return objectIds.get(object)!;
}

async function readResult(
  result: Exclude<ImageLoaderResult, Response> | ArrayBufferView,
  source: Source,
  options: SourceOptions,
  context: ReadContext,
): Promise<Content | SourceList> {
  const { engine } = options;
  if (isBlob(result)) {
    if (result.size > LARGE) return (await LARGE_FILES.load()).readLargeFile(result, source, options, context);
    return readContent(new Uint8Array(await result.arrayBuffer()), engine);
  }
  if (isBuffer(result)) return readContent(new Uint8Array(result), engine);
  if (ArrayBuffer.isView(result)) {
    const bytes = new Uint8Array(result.buffer, result.byteOffset, result.byteLength);
    // The cache charges a frame for its whole buffer.
    return readContent(bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice(), engine);
  }
  return (await onDemand(() => import('../formats/raw-images.js'), 'image loaders')).rawImageFile([result].flat());
}

const listCode = (): Promise<typeof import('./listed-files.js')> =>
  onDemand(() => import('./listed-files.js'), 'lists of files');

async function follow(
  content: Content | SourceList,
  parent: Source,
  options: SourceOptions,
  location?: string,
): Promise<ImageFile | SourceList> {
  return 'images' in content || 'sources' in content
    ? content
    : (await listCode()).filesIn(content, parent, options, location);
}

export function pageScriptsHaveRun(): Promise<unknown> | undefined {
  if (typeof document === 'undefined' || document.readyState === 'complete') return undefined;
  return new Promise((resolve) => {
    for (const type of ['DOMContentLoaded', 'load']) addEventListener(type, resolve, { once: true });
  });
}

/** Calls the loader of a URL's scheme. */
export async function loadUrl(url: string, engine: Engine, context: ImageLoaderContext): Promise<ImageLoaderResult> {
  const scheme = schemeOf(url)!;
  const registered = (key: string): ImageLoader | undefined => engine.loaders.get(key)?.[0];
  const onWeb = WEB_SCHEMES.includes(scheme);
  // The script that registers the scheme may come after the one that defines the elements.
  if (!onWeb && !registered(scheme)) await pageScriptsHaveRun();
  const loader = registered(scheme) ?? (onWeb ? undefined : registered('*'));
  if (!loader) return fetchLoader(url, context);
  try {
    return await loader(url, context);
  } catch (error) {
    throw fromPageCode(error, 'loader-failed', 'The file could not be loaded');
  }
}

/** Milliseconds for which the code for retries is not asked for again, since the same outage may keep it away. */
const OUTAGE = 3000;

let retryCode: Promise<typeof import('./plain-retries.js') | void> | undefined;

/** Calls the loader of a URL's scheme, and reads the body of a `Response` as `readResponse` does. Plain URLs get retries. */
export async function fetchUrl(
  url: string,
  options: SourceOptions,
  context: ReadContext,
  most?: number,
): Promise<[result: Exclude<ImageLoaderResult, Response>, response?: Response]> {
  for (let retry = 0; ; retry++) {
    try {
      const result = await loadUrl(url, options.engine, { ...context, credentials: options.credentials });
      if (!(result instanceof Response)) return [result];
      const bytes = await readResponse(result, context, most);
      void retryCode?.then((code) => code?.noteAnswer(url, options));
      return [bytes, result];
    } catch (error) {
      if (!(error instanceof FetchFailure)) throw error;
      const code = await (retryCode ??= onDemand(() => import('./plain-retries.js'), 'retries').catch(() => {
        setTimeout(() => (retryCode = undefined), OUTAGE);
      }));
      if (!code) throw error;
      await code.pauseAfter(error, retry, url, options, context);
    }
  }
}

/** `bytes` are what has been read of the body. */
async function readLargeAnswer(
  response: Response,
  bytes: Uint8Array,
  source: Source,
  options: SourceOptions,
  context: ReadContext,
): Promise<Content | SourceList> {
  const waited = new AbortController();
  let body: ReadableStream<Uint8Array> | undefined = response.body!;
  if (!LARGE_FILES.value) {
    // Another origin seldom exposes this header, and mostly serves ranges.
    const offer = response.headers.get('Accept-Ranges');
    if ((offer ? offer === 'bytes' : response.type === 'cors') && isPlainUrl(source.url!, options.engine)) {
      // Bytes that come while the code is fetched would mostly be of no use to the first picture.
      body = void discard(response);
    } else {
      // Six answers that nobody reads would leave no connection for the code.
      const [kept, spare] = body.tee();
      body = kept;
      spare.pipeTo(new WritableStream({ write: () => context.onProgress(0) }), waited).catch(() => undefined);
    }
  }
  const code = await LARGE_FILES.load()
    .catch((error: unknown) => {
      discard({ body });
      throw error;
    })
    .finally(() => waited.abort());
  return code.readLargeFile({ response, bytes, body }, source, options, context);
}

function urlSource(url: string, options: SourceOptions, numbered: boolean): Source {
  const source: Source = {
    id: `${options.gateway?.key} ${options.credentials} ${url}`,
    name: displayUrl(url),
    url,
    numbered,
    async read(context) {
      // Nothing is awaited before a plain fetch, so that it leaves ahead of the element's first rendering.
      const server = serverCodeFor(url, options);
      // The code for a list comes alongside the list. If it fails now, it is asked for again when it is needed.
      if (LIKELY_LIST.test(source.name)) void Promise.allSettled([otherContent(), listCode()]);
      const served = server && (await (await server).readFromServer(url, options, context));
      if (served && 'sources' in served) return served;
      const [result, response] = served ? [served] : await fetchUrl(url, options, context, LARGE);
      const isLarge = response && Math.max((result as Uint8Array).length, lengthOf(response) ?? 0) > LARGE;
      const content = isLarge
        ? readLargeAnswer(response, result as Uint8Array, source, options, context)
        : readResult(result, source, options, context);
      return follow(await content, source, options, (response?.redirected && response.url) || url);
    },
  };
  return source;
}

function memorySource(data: Blob | ArrayBuffer | ArrayBufferView, name: string, options: SourceOptions): Source {
  const source: Source = {
    id: idOf(data),
    name,
    data,
    read: async (context) => follow(await readResult(data, source, options, context), source, options),
  };
  return source;
}

function describedSource(described: DescribedUrl, options: SourceOptions): Source {
  const source = urlSource(resolveUrl(described.url.trim(), options.base), options, false);
  const { columns, rows } = described;
  const count = [columns, rows].every((size) => Number.isInteger(size) && size > 0) ? columns * rows : 0;
  const known: ImageMetadata = { ...checkedProperties(described), columns, rows, kind: 'grey', byteLength: 2 * count };
  if (count) checkImageSize(columns, rows, 1);
  if (!count || !isSpatial(known) || !known.pixelSpacing) {
    const message =
      'A described URL needs columns, rows, position, orientation and pixelSpacing. Add them, or give the URL alone.';
    throw new DicomError('invalid-source', message, source.name);
  }
  // It is a file of its own, since its series and place are the description's.
  return Object.assign(source, { known, id: `${source.id} ${JSON.stringify(known)}` });
}

/** The sources of the input at `index` of `count`. Throws if it is of no known kind, or is a URL that cannot be one. */
export function sourcesOf(input: SourceInput, index: number, count: number, options: SourceOptions): Source[] {
  if (typeof input === 'string' || isA(input, 'URL')) {
    const written = (input as string | URL).toString().trim();
    return expandRanges(written).map((url) => urlSource(resolveUrl(url, options.base), options, hasRange(written)));
  }
  if (isSource(input)) return [input];
  if (isDescribed(input)) return [describedSource(input, options)];
  const position = `sources[${index}]`;
  if (isRawVolume(input)) {
    const read = async (): Promise<ImageFile> =>
      (await onDemand(() => import('../formats/raw-images.js'), 'volumes')).rawVolumeFile(input, 'invalid-source');
    return [{ id: idOf(input), name: position, read }];
  }
  if (!isBlob(input) && !isBuffer(input) && !ArrayBuffer.isView(input)) {
    throw new DicomError('invalid-source', 'Each source must be a URL, a Blob or an ArrayBuffer.', position);
  }
  const { webkitRelativePath, name } = input as Partial<File>;
  const path = webkitRelativePath || name || position;
  return count > 1 && CLUTTER.test(path) ? [] : [memorySource(input, path, options)];
}

export function toSources(inputs: readonly SourceInput[], options: SourceOptions): Source[] {
  let count = 0;
  return inputs.flatMap((input, index) => {
    const sources = sourcesOf(input, index, inputs.length, options);
    checkFileCount((count += sources.length));
    return sources;
  });
}
