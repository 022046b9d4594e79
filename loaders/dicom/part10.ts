// dicom/ reads and writes DICOM data sets. `part10.ts` parses a file into a `DataSet`, and image/ turns that into the
// core's metadata and frames.

import { onDemand } from '../../core/base/lazy.js';
import { startsWith } from '../bytes/bytes.js';
import { DataSet, viewOf } from './data-set.js';
import { ElementReader, vrAt, type Encoding } from './element-reader.js';
import * as Tag from './tags.js';
import { prepareFor } from './text.js';
import { transferSyntaxOf } from './transfer-syntax.js';

const PREAMBLE = 128;

/** The meta header, and the network command that some receivers save along with it. */
const HEADER_GROUPS = [0x0000, 0x0002];

export interface DicomFile {
  meta: DataSet;
  dataSet: DataSet;
  /** The bytes end inside an element. */
  truncated: boolean;
  /** What the data set keeps in memory. */
  byteLength: number;
}

/** Going by the first element, since files misstate their syntax or state none. Real groups there are under 256. */
function encodingAt(bytes: Uint8Array, offset: number): Encoding {
  return { explicit: Boolean(vrAt(bytes, offset)), littleEndian: bytes[offset] !== 0 || bytes[offset + 1] === 0 };
}

/** Whether a bare data set could start here: with an early group, and an element of a plausible length. */
function startsDataSet(bytes: Uint8Array, offset: number): boolean {
  if (bytes.length < offset + 16) return false;
  const view = viewOf(bytes);
  const { explicit, littleEndian } = encodingAt(bytes, offset);
  const group = view.getUint16(offset, littleEndian);
  const element = view.getUint16(offset + 2, littleEndian);
  const earlyGroup = [0x02, 0x04, 0x08, 0x10, 0x18, 0x20, 0x28].includes(group);
  return earlyGroup && element < 0x1200 && (explicit || view.getUint32(offset + 4, littleEndian) <= 256);
}

/** Where the elements start, or undefined if the bytes are not DICOM. The preamble and the prefix are both optional. */
export function dicomStart(bytes: Uint8Array): number | undefined {
  const prefix = [PREAMBLE, 0].find((offset) => startsWith(bytes, 'DICM', offset));
  if (prefix !== undefined) return prefix + 4;
  if (startsDataSet(bytes, 0)) return 0;
  return bytes.subarray(0, PREAMBLE).some(Boolean) || !startsDataSet(bytes, PREAMBLE) ? undefined : PREAMBLE;
}

/** Reads a DICOM file (PS3.10 7.1) from the offset that `dicomStart` gave. */
export async function parseDicom(file: Uint8Array, start: number): Promise<DicomFile> {
  const header = new ElementReader(file, start);
  const meta = header.readInto(new DataSet(), encodingAt(file, start), (tag) => HEADER_GROUPS.includes(tag >>> 16));

  let bytes = file.subarray(header.offset);
  if (transferSyntaxOf(meta.text(Tag.TransferSyntaxUID))?.deflated) {
    bytes = await (await onDemand(() => import('./inflate.js'), 'deflated files')).inflate(bytes);
  }
  const body = new ElementReader(bytes);
  const dataSet = new DataSet();
  // Nothing after the pixels is of use, and it is often junk.
  body.readInto(dataSet, encodingAt(bytes, 0), () => !dataSet.elements.has(Tag.PixelData));
  await prepareFor(dataSet.text(Tag.SpecificCharacterSet));
  const truncated = header.truncated || body.truncated || dataSet.elements.size === 0;
  return { meta, dataSet, truncated, byteLength: bytes.buffer.byteLength };
}
