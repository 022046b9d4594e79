import { DicomError } from '../../../core/base/problem.js';
import { concatenate } from '../../bytes/bytes.js';
import { isUid } from '../archive.js';

const VERSION = 1;

/** Characters of a whole link. Every browser opens one this long. */
export const MAX_LENGTH = 32_000;

/** Of a link's JSON, which a few kilobytes of compressed data could otherwise make huge. */
const MAX_BYTES = 2 ** 22;

export const LAYER_TAGS = ['image-layer', 'segmentation-layer'] as const;

export interface SharedLayer {
  tag: (typeof LAYER_TAGS)[number];
  /** A series of the link's study to fetch. Without it, the source is the page's. */
  series?: string;
  hidden?: boolean;
  settings?: Record<string, unknown>;
}

export interface SharedView {
  tag: string;
  /** Which viewport of the page it is. */
  at: string;
  /** A series of the link's study to fetch. Without it, the source is the page's. */
  series?: string;
  /** The viewport's `state`, which has a version of its own, as `annotations` has. */
  state: object;
  layers: SharedLayer[];
  annotations?: object;
}

/** The `<study-viewer>` that the views are in. Display sets are named by their ids. */
export interface SharedViewer {
  at: string;
  layout: string;
  cells: Record<string, string | undefined>;
  masks: string[];
}

/** What a link holds. It names no URL, so it cannot point a page or its token anywhere. */
export interface Link {
  study?: string;
  token?: string;
  /** Seconds since 1970. It only chooses the message: the server decides. */
  expires?: number;
  /** `digestOf` the gateway's URL, so that a page that has since been set to another does not send it the token. */
  server?: string;
  views: SharedView[];
  viewer?: SharedViewer;
}

/** FNV-1a. It tells a page's few servers apart, and is no protection against anything else. */
export const digestOf = (text: string): string =>
  ([...text].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 16777619), 2166136261) >>> 0).toString(36);

export const damagedLink = (): DicomError =>
  new DicomError('invalid-link', 'This link is damaged or incomplete. Copy all of it, or ask for a new one.');

const overLimit = (): DicomError =>
  new DicomError('link-too-long', 'This link has over 32,000 characters or 4 MB of content. Ask for a shorter one.');

async function pipe(bytes: Uint8Array, through: GenericTransformStream): Promise<Uint8Array> {
  const reader = new Blob([bytes as BlobPart]).stream().pipeThrough<Uint8Array>(through).getReader();
  const parts: Uint8Array[] = [];
  for (let length = 0; ;) {
    const { done, value } = await reader.read();
    if (done) return concatenate(parts);
    parts.push(value);
    if ((length += value.length) > MAX_BYTES) throw overLimit();
  }
}

/** The version, a dot, and base64url of zlib of JSON. Zlib's checksum keeps a changed letter from moving a point. */
export async function encodeLink(link: Link): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(link));
  if (json.length > MAX_BYTES) throw tooLong();
  const packed = await pipe(json, new CompressionStream('deflate'));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  return `${VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

export const tooLong = (): DicomError =>
  new DicomError(
    'link-too-long',
    'The link would be longer than 32,000 characters. Leave the annotations out, or store them on the server as a report.',
  );

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isText = (value: unknown): boolean => typeof value === 'string';
const optional = (value: unknown, holds: (value: unknown) => boolean): boolean => value === undefined || holds(value);

function isLink(link: unknown): link is Link {
  if (!isObject(link) || !Array.isArray(link.views) || link.views.length === 0) return false;
  const isSeries = (uid: unknown): boolean => isUid(uid) && link.study !== undefined;
  const isLayer = (layer: unknown): boolean =>
    isObject(layer) &&
    LAYER_TAGS.some((tag) => tag === layer.tag) &&
    optional(layer.series, isSeries) &&
    optional(layer.settings, isObject);
  const isView = (view: unknown): boolean =>
    isObject(view) &&
    [view.tag, view.at].every(isText) &&
    optional(view.series, isSeries) &&
    isObject(view.state) &&
    Array.isArray(view.layers) &&
    view.layers.length <= 32 &&
    view.layers.every(isLayer);
  const isViewer = (viewer: unknown): boolean =>
    isObject(viewer) &&
    isObject(viewer.cells) &&
    Array.isArray(viewer.masks) &&
    [viewer.at, viewer.layout, ...Object.values(viewer.cells), ...(viewer.masks as unknown[])].every(isText);
  return (
    optional(link.viewer, isViewer) &&
    optional(link.study, isUid) &&
    optional(link.token, (token) => isText(token) && link.study !== undefined) &&
    optional(link.expires, Number.isFinite) &&
    optional(link.server, isText) &&
    link.views.every(isView)
  );
}

export async function decodeLink(payload: string): Promise<Link> {
  // What follows, such as the full stop of a sentence, came with the link by mistake.
  const [, version, data] = /^(\d+)\.([\w-]*)/.exec(payload) ?? [];
  if (Number(version) > VERSION)
    throw new DicomError('invalid-link', 'This link needs a newer version of this viewer. Ask the site to update it.');
  if (data?.length > MAX_LENGTH) throw overLimit();
  let link: unknown;
  try {
    const packed = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (each) => each.charCodeAt(0));
    link = JSON.parse(new TextDecoder().decode(await pipe(packed, new DecompressionStream('deflate'))));
  } catch (error) {
    // The browser's own message would say nothing to a reader, and may quote the link's token.
    if (error instanceof DicomError) throw error;
  }
  if (Number(version) === VERSION && isLink(link)) return link;
  throw damagedLink();
}
