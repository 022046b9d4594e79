// Siemens' mosaics and UIH's grids hold the slices of a volume as the tiles of one image, row by row.
import { normalOf, pixelToWorld } from '../../../core/geometry/plane.js';
import { addScaled, dot, type Vec3 } from '../../../core/geometry/vector.js';
import { isOrientation } from '../../../core/image/checked-properties.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import { isSpatial, planeOf } from '../../../core/image/image-plane.js';
import type { DataSet } from '../data-set.js';
import { privateNumbers, privateTag, SIEMENS_MR, UIH } from '../private-tags.js';
import * as Tag from '../tags.js';
import { readCsaHeader } from './csa-header.js';
import { MAX_FRAMES } from './pixel-format.js';

const SIEMENS_TILE_COUNT = 0x0019100a;
const SIEMENS_CSA_IMAGE_HEADER = 0x00291010;
const UIH_SLICE_NORMAL = 0x00651014;
const UIH_TILE_COUNT = 0x00651050;
const UIH_TILE_SEQUENCE = 0x00651051;

export interface MosaicLayout {
  /** The size of one tile. */
  columns: number;
  rows: number;
  /** One for each tile. Undefined where it is not known. */
  positions: (Vec3 | undefined)[];
  orientation: ImageMetadata['orientation'];
  /** What the positions rest on, if the file does not give them all. */
  doubt?: string;
}

/** What the private attributes say. */
interface Stated {
  count: number;
  /** From one tile's slice towards the next. */
  direction: number[];
  /** An item for each tile. */
  items: DataSet[];
}

function readSiemens(top: DataSet): Stated {
  const tag = privateTag(top, SIEMENS_CSA_IMAGE_HEADER, /^SIEMENS CSA HEADER/i);
  // The header is little endian in any transfer syntax.
  const csa = readCsaHeader(top.elements.get(tag ?? -1)?.bytes ?? new Uint8Array());
  const numbers = (name: string): number[] => csa.get(name)?.map(Number) ?? [];
  return {
    count: numbers('NumberOfImagesInMosaic')[0] || privateNumbers(top, SIEMENS_TILE_COUNT, SIEMENS_MR, 'US')[0],
    direction: numbers('SliceNormalVector'),
    items: [],
  };
}

function readUih(top: DataSet): Stated {
  const items = top.items(privateTag(top, UIH_TILE_SEQUENCE, UIH) ?? -1);
  return {
    count: privateNumbers(top, UIH_TILE_COUNT, UIH, 'DS')[0] || items.length,
    direction: privateNumbers(top, UIH_SLICE_NORMAL, UIH, 'DS'),
    items,
  };
}

const isVector = (numbers: number[]): numbers is Vec3 => numbers.length === 3 && numbers.every(Number.isFinite);

/** The positions of evenly spaced tiles, from that of the mosaic. */
function stacked(
  top: DataSet,
  mosaic: ImageMetadata,
  { count, direction }: Stated,
  [columns, rows]: number[],
): Pick<MosaicLayout, 'positions' | 'doubt'> {
  const stated = Math.abs(top.number(Tag.SpacingBetweenSlices) ?? 0);
  const spacing = stated || mosaic.sliceThickness;
  if (!isSpatial(mosaic) || !mosaic.pixelSpacing || !spacing)
    return { positions: new Array<undefined>(count).fill(undefined), doubt: 'so its slices have no position' };

  const plane = planeOf(mosaic);
  // The mosaic is placed as one large slice with the same centre as the first tile's slice.
  const first = pixelToWorld(plane, [(mosaic.columns - columns) / 2, (mosaic.rows - rows) / 2]);
  const normal = normalOf(plane);
  const along = isVector(direction) ? dot(direction, normal) : 0;
  const isStated = Math.abs(along) > 0.5;
  // Scanners count slices towards the left, the back or the head, whichever is nearest to the normal.
  const usual = normal.reduce((largest, part) => (Math.abs(part) > Math.abs(largest) ? part : largest));
  const step = spacing * Math.sign(isStated ? along : usual);
  const positions = Array.from({ length: count }, (_, index) => addScaled(first, normal, index * step));
  if (!isStated) return { positions, doubt: 'so the usual slice direction is assumed, and the volume may be mirrored' };
  return { positions, doubt: stated ? undefined : 'so the slices are assumed to have no gap between them' };
}

/** Undefined if the file does not say how to cut the mosaic. */
export function readMosaicLayout(top: DataSet, mosaic: ImageMetadata): MosaicLayout | undefined {
  const isUih = top.texts(Tag.ImageType).includes('VFRAME');
  const stated = isUih ? readUih(top) : readSiemens(top);
  const { count, items } = stated;
  if (!Number.isInteger(count) || count < 1 || count > MAX_FRAMES) return undefined;
  const across = Math.ceil(Math.sqrt(count));
  // Siemens pads the mosaic to a square of tiles. UIH leaves off the empty rows.
  const down = isUih ? Math.ceil(count / across) : across;
  const columns = mosaic.columns / across;
  const rows = mosaic.rows / down;
  if (!Number.isInteger(columns) || !Number.isInteger(rows)) return undefined;

  const orientation = [mosaic.orientation, items[0]?.numbers(Tag.ImageOrientationPatient)].find(isOrientation);
  const positions = items.slice(0, count).map((item) => item.numbers(Tag.ImagePositionPatient));
  if (orientation && positions.length === count && positions.every(isVector))
    return { columns, rows, orientation, positions };
  const guess = stacked(top, mosaic, stated, [columns, rows]);
  // UIH's tiles can run against its slice normal, and readers differ on what the mosaic's position means.
  if (isUih && guess.positions[0]) guess.doubt = 'so the volume may be shifted or mirrored';
  return { columns, rows, orientation, ...guess };
}
