// Makes the codestream of a smaller image from the first bytes of a JPEG 2000 or HTJ2K codestream. Where the lower
// resolutions come first, their packets are just what the smaller image would have been coded as (T.800 B.5, B.12).

import { concatenate } from '../../bytes/bytes.js';
import { uint16At, uint32At } from '../bytes.js';

// T.800 table A.2, and T.814 A.3.
const START_OF_CODESTREAM = 0xff4f;
const IMAGE_AND_TILE_SIZE = 0xff51;
const CODING_STYLE = 0xff52;
const START_OF_TILE_PART = 0xff90;
const START_OF_DATA = 0xff93;
const TILE_PART_HEADER = 12;

/** Capabilities, profile and quantization. They hold for the smaller image as they are. */
const KEPT = [0xff50, 0xff59, 0xff5c, 0xff5d, 0xff5e];
/** Lengths and comments, which a decoder can do without. Any other marker changes the order or the style. */
const DROPPED = [0xff55, 0xff57, 0xff58, 0xff63, 0xff64];

// Table A.16.
const LAYER_FIRST = 0;
const LAST_RESOLUTION_FIRST = 2;

export interface Reduced {
  bytes: Uint8Array;
  columns: number;
  rows: number;
  /** How many times the image has been halved. */
  halvings: number;
}

/** The marker segments from `start` up to the marker `stop`, and where that is. Undefined if the bytes end first. */
function segmentsIn(
  bytes: Uint8Array,
  start: number,
  stop: number,
): { segments: Uint8Array[]; end: number } | undefined {
  const segments: Uint8Array[] = [];
  for (let at = start; at + 4 <= bytes.length; at += segments.at(-1)!.length) {
    if (uint16At(bytes, at) === stop) return { segments, end: at };
    segments.push(bytes.subarray(at, at + 2 + uint16At(bytes, at + 2)));
  }
  return undefined;
}

const markerOf = (segment: Uint8Array): number => uint16At(segment, 0);

/** The packets of the tile-parts that have come. Undefined if one has a style of its own. */
function packetsIn(bytes: Uint8Array, start: number): Uint8Array[] | undefined {
  const packets: Uint8Array[] = [];
  for (let at = start; uint16At(bytes, at) === START_OF_TILE_PART;) {
    const header = segmentsIn(bytes, at + TILE_PART_HEADER, START_OF_DATA);
    if (!header) break;
    if (!header.segments.every((segment) => DROPPED.includes(markerOf(segment)))) return undefined;
    at += uint32At(bytes, at + 6) || bytes.length;
    packets.push(bytes.subarray(header.end + 2, at));
  }
  return packets;
}

/** A copy of the coding style (A.6.1) with fewer resolutions. Undefined if the low ones do not come first. */
function reducedStyle(style: Uint8Array, halvings: number, components: number): Uint8Array | undefined {
  const hasPrecincts = Boolean(style[4] & 1);
  const order = style[5];
  // With one precinct to a resolution and one component, the orders by position are by resolution too.
  if (order > LAST_RESOLUTION_FIRST && (hasPrecincts || components > 1)) return undefined;
  const reduced = new Uint8Array(style.subarray(0, style.length - (hasPrecincts ? halvings : 0)));
  reduced[3] = reduced.length - 2;
  reduced[9] -= halvings;
  // The second layer starts after the high resolutions of the first.
  if (order === LAYER_FIRST) reduced.set([0, 1], 6);
  return reduced;
}

/**
 * The image halved up to `wanted` times. Its decoder fails if `opening` is too short for that. Undefined for a codestream
 * that has several tiles, an offset, or no lower resolutions at its start.
 */
export function reduceCodestream(opening: Uint8Array, wanted: number): Reduced | undefined {
  const main = uint16At(opening, 0) === START_OF_CODESTREAM && segmentsIn(opening, 2, START_OF_TILE_PART);
  if (!main) return undefined;
  const [size, ...others] = main.segments;
  const [style, ...unknown] = others.filter((segment) => ![...KEPT, ...DROPPED].includes(markerOf(segment)));
  if (!style || markerOf(size) !== IMAGE_AND_TILE_SIZE || markerOf(style) !== CODING_STYLE) return undefined;
  if (unknown.length > 0 || size.length < 43 || style.length < 14 + (style[4] & 1) * style[9]) return undefined;
  const [width, height, left, top, tileWidth, tileHeight] = [6, 10, 14, 18, 22, 26].map((at) => uint32At(size, at));
  const halvings = Math.min(wanted, style[9]);
  if (halvings < 1 || left > 0 || top > 0 || tileWidth < width || tileHeight < height) return undefined;
  const smallerStyle = reducedStyle(style, halvings, uint16At(size, 38));
  const packets = packetsIn(opening, main.end);
  if (!smallerStyle || !packets) return undefined;

  const [columns, rows] = [width, height].map((side) => Math.ceil(side / 2 ** halvings));
  const smallerSize = new Uint8Array(size);
  for (const at of [6, 22]) {
    new DataView(smallerSize.buffer).setUint32(at, columns);
    new DataView(smallerSize.buffer).setUint32(at + 4, rows);
  }
  const tilePart = Uint8Array.of(0xff, 0x90, 0, 10, 0, 0, 0, 0, 0, 0, 0, 1, 0xff, 0x93);
  const length = packets.reduce((sum, part) => sum + part.length, tilePart.length);
  new DataView(tilePart.buffer).setUint32(6, length);
  const kept = others.filter((segment) => KEPT.includes(markerOf(segment)));
  const parts = [opening.subarray(0, 2), smallerSize, smallerStyle, ...kept, tilePart, ...packets];
  return { bytes: concatenate([...parts, Uint8Array.of(0xff, 0xd9)]), columns, rows, halvings };
}
