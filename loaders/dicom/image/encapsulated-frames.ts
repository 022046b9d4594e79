import { onDemand } from '../../../core/base/lazy.js';
import { DicomError, throwIfFault } from '../../../core/base/problem.js';
import type { Engine } from '../../../core/engine/engine.js';
import type { Frame } from '../../../core/image/frame.js';
import { concatenate } from '../../bytes/bytes.js';
import type { DecodedFrame, FrameSize } from '../../codecs/decoder.js';
import { identifyCodec, type CodecName } from '../../codecs/identify.js';
import { poolOf } from '../../codecs/worker-pool.js';
import type { TransferSyntax } from '../transfer-syntax.js';
import { isYbr, toRgb } from './color.js';
import { framesOf } from './fragments.js';
import { nativeFrame } from './native-frame.js';
import type { PixelFormat } from './pixel-format.js';
import { cutShort } from './plain-frame.js';
import { asSigned, like, storedBits } from './samples.js';

export interface Encapsulated {
  fragments: Uint8Array[];
  format: PixelFormat;
  syntax: TransferSyntax;
  /** The file ends before the pixel data does. */
  truncated: boolean;
  /** The part of a frame that is shown. Some writers encode no more than that for a tile at the edge of a slide. */
  needed?: FrameSize;
}

/** A frame that is smaller than the header says, in the top left corner of a whole one. */
function padded(decoded: DecodedFrame, { columns, rows }: FrameSize): DecodedFrame {
  if (decoded.columns === columns && decoded.rows === rows) return decoded;
  const data = like(decoded.data, columns * rows * decoded.samples);
  const length = decoded.columns * decoded.samples;
  for (let row = 0; row < decoded.rows; row++)
    data.set(decoded.data.subarray(row * length, (row + 1) * length), row * columns * decoded.samples);
  return { ...decoded, data, columns, rows };
}

/** Reconciles a codestream's samples with the header, which has the last word on their sign. */
function toFrame(decoded: DecodedFrame, format: PixelFormat, codec: CodecName): Frame {
  const { data, precision } = decoded;
  if (decoded.samples === 1 && format.samples === 3) {
    const grey = like(data, 3 * data.length).map((_, index) => data[Math.floor(index / 3)]);
    return { pixels: grey, bits: precision };
  }
  if (decoded.samples !== format.samples) {
    throw new Error(`its header says ${format.samples} samples a pixel and its data has ${decoded.samples}`);
  }

  const bits = Math.min(format.bitsStored, precision);
  // Lossy values may overshoot Bits Stored, and masking would wrap them round.
  const inRange = decoded.signed ? format.signed : !format.signed && (codec === 'jpeg-8bit' || codec === 'jpeg-12bit');
  const highBit = codec === 'rle' ? format.highBit : bits - 1;
  const pixels = inRange ? (decoded.signed ? asSigned(data) : data) : storedBits(data, bits, highBit, format.signed);
  return { pixels: format.samples === 3 && !decoded.rgb ? toRgb(pixels, bits, format.photometric) : pixels, bits };
}

/** The function that decodes the frames of encapsulated pixel data. */
export function frameDecoder(
  engine: Engine,
  { fragments, format, syntax, truncated, needed }: Encapsulated,
): (index: number, signal: AbortSignal) => Promise<Frame> {
  const frames = framesOf(fragments, format.frames);
  const single = { ...format, frames: 1 };
  return async (index, signal) => {
    if (!frames[index]) throw cutShort();
    let bytes = concatenate(frames[index]);
    const codec = identifyCodec(bytes) ?? (syntax.compression === 'rle' ? 'rle' : undefined);
    try {
      if (!codec) {
        if (syntax.compression === 'image') throw new Error('its data is not in the format that its header names');
        const length = (format.columns * format.rows * format.samples * format.bitsAllocated) / 8;
        if (syntax.compression)
          bytes = await (await onDemand(() => import('../inflate.js'), 'deflate')).inflate(bytes, length);
        return nativeFrame({ bytes: bytes.slice(), littleEndian: true }, single, 0);
      }
      const { columns, rows, samples, bitsAllocated } = format;
      const encoded = { bytes, columns, rows, samples, bitsAllocated, ybr: isYbr(format.photometric), needed };
      return toFrame(padded(await poolOf(engine).decode(codec, encoded, signal), format), format, codec);
    } catch (error) {
      throwIfFault(error);
      const noCode = error instanceof DicomError && ['code-unavailable', 'internal-error'].includes(error.code);
      throw truncated && !noCode && index === frames.length - 1 ? Object.assign(cutShort(), { cause: error }) : error;
    }
  };
}
