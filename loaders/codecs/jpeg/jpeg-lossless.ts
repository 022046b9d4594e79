// Not jpeg-lossless-decoder-js: it returns wrong values for a point transform, for predictor 7 at 16 bits and for
// 16-bit colour, and a full frame for truncated data.
import type { CreateDecoder, DecodedFrame, EncodedFrame } from '../decoder.js';
import { damaged, endsEarly, fits, unsupported } from '../failures.js';
import { hasRgbComponentIds } from './colour-space.js';
import { readFrameHeader, type FrameHeader } from './frame-header.js';
import type { HuffmanReader, HuffmanTable } from './huffman.js';
import { Marker, readSegments } from './markers.js';
import { readScans, type Scan } from './scans.js';

const FORMAT = 'JPEG';

/** T.81 table H.2. The largest difference has no further bits. */
function readDifference(reader: HuffmanReader, table: HuffmanTable): number {
  const size = reader.symbol(table);
  if (size === 0) return 0;
  if (size < 16) return reader.signed(size);
  if (size === 16) return 32768;
  throw reader.failure();
}

/** T.81 table H.1, from predictor 2 on. */
function predict(predictor: number, left: number, above: number, aboveLeft: number): number {
  switch (predictor) {
    case 2:
      return above;
    case 3:
      return aboveLeft;
    case 4:
      return left + above - aboveLeft;
    case 5:
      return left + ((above - aboveLeft) >> 1);
    case 6:
      return above + ((left - aboveLeft) >> 1);
    default:
      return (left + above) >> 1;
  }
}

/** T.81 H.1.2.1. */
function decodeScan(scan: Scan, header: FrameHeader, data: Uint8Array | Uint16Array): void {
  const { reader, restartInterval, spectralStart: predictor, pointTransform } = scan;
  const { columns, rows } = header;
  const bits = header.precision - pointTransform;
  if (predictor < 1 || predictor > 7 || bits < 1) throw damaged(FORMAT);
  if (restartInterval % columns !== 0) throw unsupported(FORMAT, 'a restart inside a row');

  const rowsPerInterval = restartInterval / columns || rows;
  const step = header.components.length;
  const stride = columns * step;
  const places = scan.components.map(({ index }) => index);
  const tables = scan.components.map(({ dcTable }) => scan.dcTable(dcTable));

  for (let row = 0; row < rows; row++) {
    const startsInterval = row % rowsPerInterval === 0;
    if (startsInterval && row > 0) reader.restart();
    const fromLeft = startsInterval || predictor === 1;
    const rowStart = row * stride;
    let bitsSeen = 0;
    for (let pixel = rowStart; pixel < rowStart + stride; pixel += step) {
      for (let component = 0; component < places.length; component++) {
        const at = pixel + places[component];
        let prediction: number;
        if (pixel === rowStart) prediction = startsInterval ? 1 << (bits - 1) : data[at - stride];
        else if (fromLeft) prediction = data[at - step];
        else prediction = predict(predictor, data[at - step], data[at - stride], data[at - stride - step]);
        const value = (prediction + readDifference(reader, tables[component])) & 0xffff;
        bitsSeen |= value;
        data[at] = value;
      }
    }
    if (bitsSeen >> bits !== 0) throw reader.failure();
  }
  reader.finish();

  if (pointTransform === 0) return;
  for (const place of places) for (let at = place; at < data.length; at += step) data[at] <<= pointTransform;
}

function decodeLossless(frame: EncodedFrame): DecodedFrame {
  const segments = readSegments(FORMAT, frame.bytes);
  const header = readFrameHeader(FORMAT, segments, frame);
  const { precision, components } = header;
  // The data's own width and height may be swapped. They serve only for prediction.
  const { columns, rows } = fits(header, frame) ? header : frame;
  if (header.process !== Marker.losslessFrame)
    throw unsupported(FORMAT, 'a coding process other than lossless Huffman');
  if (precision < 2 || precision > 16) throw damaged(FORMAT);
  if (components.some(({ horizontal, vertical }) => horizontal * vertical > 1)) {
    throw unsupported(FORMAT, 'subsampling in a lossless frame');
  }
  const length = columns * rows * components.length;
  // A sample takes at least one bit. This keeps a few bytes from claiming gigabytes.
  if (8 * frame.bytes.length < length) throw endsEarly(FORMAT);

  const data = precision > 8 ? new Uint16Array(length) : new Uint8Array(length);
  for (const scan of readScans(segments, header)) decodeScan(scan, header, data);
  // Lossless encoders write a JFIF marker without converting colour, so only the ids count.
  return { data, columns, rows, samples: components.length, precision, signed: false, rgb: hasRgbComponentIds(header) };
}

const createDecoder: CreateDecoder = () => Promise.resolve(decodeLossless);
export default createDecoder;
