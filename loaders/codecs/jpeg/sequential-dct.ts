import type { DecodedFrame, EncodedFrame } from '../decoder.js';
import { damaged, endsEarly } from '../failures.js';
import { convertYCbCrToRgb } from '../ycbcr.js';
import { holdsYCbCr } from './colour-space.js';
import type { FrameHeader } from './frame-header.js';
import type { HuffmanReader, HuffmanTable } from './huffman.js';
import { inverseDct } from './inverse-dct.js';
import { Marker, type Segment } from './markers.js';
import { createPlanes, mergePlanes, type ComponentSamples } from './planes.js';
import { readScans, type Scan } from './scans.js';

const FORMAT = 'JPEG';
const SIXTEEN_ZEROS = 0xf0;

/** Where each coefficient of the zigzag sequence lies in a block: along diagonals, turning at each end (T.81 A.3.6). */
const ZIGZAG = Uint8Array.from({ length: 64 }, (_, at) => at).sort((a, b) => {
  const diagonal = (at: number): number => (at >> 3) + (at & 7);
  return diagonal(a) - diagonal(b) || (diagonal(a) % 2 === 1 ? a - b : b - a);
});

interface ScanComponent {
  plane: ComponentSamples;
  /** Blocks in a minimum coded unit. */
  across: number;
  down: number;
  dcTable: HuffmanTable;
  acTable: HuffmanTable;
  quantisation: Uint16Array;
  previousDc: number;
}

/** T.81 F.2.2.1 and F.2.2.2. */
function readBlock(reader: HuffmanReader, component: ScanComponent, block: Float64Array): void {
  const { acTable, quantisation } = component;
  block.fill(0);
  const dcSize = reader.symbol(component.dcTable);
  if (dcSize > 15) throw reader.failure();
  if (dcSize > 0) component.previousDc += reader.signed(dcSize);
  block[0] = component.previousDc * quantisation[0];
  for (let index = 1; index < 64; index++) {
    const symbol = reader.symbol(acTable);
    if (symbol === 0) return;
    const size = symbol & 15;
    index += symbol >> 4;
    if (index > 63 || (size === 0 && symbol !== SIXTEEN_ZEROS)) throw reader.failure();
    if (size > 0) block[ZIGZAG[index]] = reader.signed(size) * quantisation[index];
  }
}

function storeBlock(block: Float64Array, { data, stride }: ComponentSamples, corner: number, precision: number): void {
  const levelShift = (1 << (precision - 1)) + 0.5;
  const largest = (1 << precision) - 1;
  for (let at = 0; at < 64; at++) {
    const value = (block[at] + levelShift) | 0;
    data[corner + (at >> 3) * stride + (at & 7)] = value < 0 ? 0 : value > largest ? largest : value;
  }
}

/** A sequential scan holds all 64 coefficients, so its spectral selection, which encoders get wrong, is ignored. */
function decodeScan(scan: Scan, header: FrameHeader, planes: ComponentSamples[]): void {
  const { reader, restartInterval } = scan;
  const interleaved = scan.components.length > 1;
  const components = scan.components.map(({ index, dcTable, acTable }): ScanComponent => {
    const { horizontal, vertical, quantisationTable } = header.components[index];
    return {
      plane: planes[index],
      across: interleaved ? horizontal : 1,
      down: interleaved ? vertical : 1,
      dcTable: scan.dcTable(dcTable),
      acTable: scan.acTable(acTable),
      quantisation: scan.quantisationTable(quantisationTable),
      previousDc: 0,
    };
  });
  const [first] = components;
  const unitsAcross = Math.ceil(first.plane.columns / (8 * first.across));
  const units = unitsAcross * Math.ceil(first.plane.rows / (8 * first.down));
  const block = new Float64Array(64);

  for (let unit = 0; unit < units; unit++) {
    if (restartInterval > 0 && unit > 0 && unit % restartInterval === 0) {
      reader.restart();
      for (const component of components) component.previousDc = 0;
    }
    for (const component of components) {
      const { plane, across, down } = component;
      const left = (unit % unitsAcross) * across;
      const top = Math.floor(unit / unitsAcross) * down;
      for (let y = top; y < top + down; y++) {
        for (let x = left; x < left + across; x++) {
          readBlock(reader, component, block);
          inverseDct(block);
          storeBlock(block, plane, 8 * (y * plane.stride + x), header.precision);
        }
      }
    }
  }
  reader.finish();
}

export const isSequentialDct = ({ process }: FrameHeader): boolean =>
  process === Marker.baselineFrame || process === Marker.extendedFrame;

/** Decodes a Huffman-coded sequential DCT frame of 8 or 12 bits (T.81 annex F). */
export function decodeSequentialDct(frame: EncodedFrame, segments: Segment[], header: FrameHeader): DecodedFrame {
  const { columns, rows, precision } = header;
  if (precision !== 8 && precision !== 12) throw damaged(FORMAT);
  // A block takes at least two bits. This keeps a few bytes from claiming gigabytes.
  if (8 * frame.bytes.length < (2 * columns * rows) / 64) throw endsEarly(FORMAT);

  const planes = createPlanes(header);
  for (const scan of readScans(segments, header)) decodeScan(scan, header, planes);
  const data = mergePlanes(planes, header);
  const rgb = planes.length === 3;
  if (rgb && holdsYCbCr(segments, header, frame.ybr)) convertYCbCrToRgb(data, precision);
  return { data, columns, rows, samples: planes.length, precision, signed: false, rgb };
}
