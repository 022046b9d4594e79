import { uint16At } from '../bytes.js';
import type { EncodedFrame } from '../decoder.js';
import { checkComponentCount, checkSize, damaged, endsEarly } from '../failures.js';
import { Marker, type Segment } from './markers.js';

export interface Component {
  id: number;
  /** Sampling factors. Both are 1 for a lone component, where they mean nothing (T.81 A.2.2). */
  horizontal: number;
  vertical: number;
  quantisationTable: number;
}

export interface FrameHeader {
  /** The marker, which names the coding process. */
  process: number;
  precision: number;
  columns: number;
  rows: number;
  components: Component[];
}

const isFrameHeader = ({ marker }: Segment): boolean =>
  marker === Marker.jpegLsFrame ||
  ((marker & 0xf0) === 0xc0 && marker !== Marker.huffmanTables && marker !== Marker.arithmeticConditioning);

/** Reads the frame header (T.81 B.2.2) and checks it against the DICOM header. */
export function readFrameHeader(format: string, segments: Segment[], frame: EncodedFrame): FrameHeader {
  if (!segments.some(({ marker }) => marker === Marker.startOfScan)) throw endsEarly(format);
  const found = segments.filter(isFrameHeader);
  if (found.length !== 1) throw damaged(format);
  const { marker: process, body } = found[0];
  const count = body[5];
  if (body.length !== 6 + 3 * count) throw damaged(format);
  checkComponentCount(format, count);

  const components = Array.from({ length: count }, (_, index): Component => {
    const [id, factors, quantisationTable] = body.subarray(6 + 3 * index);
    const [horizontal, vertical] = count === 1 ? [1, 1] : [factors >> 4, factors & 15];
    if (horizontal < 1 || horizontal > 4 || vertical < 1 || vertical > 4) throw damaged(format);
    return { id, horizontal, vertical, quantisationTable };
  });
  const header = { process, precision: body[0], rows: uint16At(body, 1), columns: uint16At(body, 3), components };
  // Some writers swap width and height. Lossless samples are then still in the order that the DICOM header gives.
  const swapped = process === Marker.losslessFrame && header.columns === frame.rows && header.rows === frame.columns;
  checkSize(format, swapped ? frame : header, frame);
  return header;
}

export const isSubsampled = ({ components }: FrameHeader): boolean =>
  components.some(
    ({ horizontal, vertical }) => horizontal !== components[0].horizontal || vertical !== components[0].vertical,
  );
