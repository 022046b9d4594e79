import factory from '@cornerstonejs/codec-charls/decodewasmjs';
import { lengthWithoutZeros } from '../bytes.js';
import type { CreateDecoder } from '../decoder.js';
import { loadWasmCodec, type WasmDecode, type WasmFrame } from '../emscripten.js';
import { endsEarly, throwUnlessDamage, unsupported } from '../failures.js';
import { isSubsampled, readFrameHeader } from '../jpeg/frame-header.js';
import { Marker, readSegments, writeSegments, type Segment } from '../jpeg/markers.js';
import { checkScansAreComplete } from '../jpeg/scan-header.js';

const FORMAT = 'JPEG-LS';

const isScan = ({ marker }: Segment): boolean => marker === Marker.startOfScan;

function interleave(planar: WasmFrame['data']): WasmFrame['data'] {
  const interleaved = planar.slice();
  const pixels = planar.length / 3;
  for (let from = 0, to = 0; from < pixels; from++) {
    interleaved[to++] = planar[from];
    interleaved[to++] = planar[from + pixels];
    interleaved[to++] = planar[from + 2 * pixels];
  }
  return interleaved;
}

/** CharLS takes missing bits of the last pixel for zeros. A scan that has room for one more set bit was not whole. */
function lacksLastBits(decodeWith: (coded: Uint8Array) => WasmFrame, coded: Uint8Array): boolean {
  const extended = new Uint8Array(coded.length + 1);
  extended.set(coded);
  // A zero bit is stuffed after 0xFF (T.87 A.1).
  extended[coded.length] = coded.at(-1) === 0xff ? 0x40 : 0x80;
  try {
    decodeWith(extended);
    return true;
  } catch (error) {
    throwUnlessDamage(error);
    return false;
  }
}

/**
 * A scan can end in a zero byte, and so can padding. CharLS is particular about the length, so where there are zeros,
 * each length that they allow is tried.
 */
function decodeDespitePadding(decode: WasmDecode, segments: Segment[], bytes: Uint8Array): WasmFrame {
  const lastScan = segments.findLastIndex(isScan);
  const { coded } = segments[lastScan];
  const decodeWith = (data: Uint8Array): WasmFrame =>
    decode(writeSegments(segments.with(lastScan, { ...segments[lastScan], coded: data })));

  const rest = bytes.subarray(coded.byteOffset - bytes.byteOffset);
  if (rest.length === coded.length && lacksLastBits(decodeWith, coded)) throw endsEarly(FORMAT);
  const filled = lengthWithoutZeros(coded);
  let failure: unknown;
  for (const length of new Set([coded.length, rest[filled] === 0 ? filled + 1 : filled, filled])) {
    try {
      return decodeWith(rest.subarray(0, length));
    } catch (error) {
      throwUnlessDamage(error);
      failure ??= error;
    }
  }
  throw failure;
}

const createDecoder: CreateDecoder = async (wasm) => {
  const decode = await loadWasmCodec({ format: FORMAT, factory, className: 'JpegLSDecoder' }, wasm);
  return (frame) => {
    const segments = readSegments(FORMAT, frame.bytes);
    const header = readFrameHeader(FORMAT, segments, frame);
    if (header.process !== Marker.jpegLsFrame) throw new Error(`the data is not ${FORMAT}`);
    if (isSubsampled(header)) throw unsupported(FORMAT, 'subsampling');
    checkScansAreComplete(FORMAT, segments, header);

    const decoded = decodeDespitePadding(decode, segments, frame.bytes);
    // CharLS interleaves the components of one scan, by line or by sample, but leaves separate scans as planes.
    const planar = decoded.samples === 3 && segments.filter(isScan).length > 1;
    return { ...decoded, data: planar ? interleave(decoded.data) : decoded.data, signed: false, rgb: false };
  };
};
export default createDecoder;
