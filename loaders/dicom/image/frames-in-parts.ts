// The images of a DICOM file of which only the header has been read. Each frame is read when it is needed.

import { onDemand } from '../../../core/base/lazy.js';
import type { FrameDecoder, ImageFile, InTurn, PreviewGate } from '../../../core/data/source.js';
import type { Engine } from '../../../core/engine/engine.js';
import { Blocks, SMALL_PART } from '../../bytes/blocks.js';
import { MAX_FILE_BYTES, tooLarge } from '../../bytes/bytes.js';
import { withHeld, type FileBytes } from '../../bytes/file-bytes.js';
import type { ImageHeader } from '../header.js';
import * as Tag from '../tags.js';
import { transferSyntaxOf } from '../transfer-syntax.js';
import { readImageFile } from './dicom-image.js';
import { FrameSpans } from './frame-spans.js';
import { nativeFrame } from './native-frame.js';
import { isMosaic } from './optional-readers.js';
import { readPixelFormat, type PixelFormat } from './pixel-format.js';
import { cutShort } from './plain-frame.js';

/** JPEG 2000 and HTJ2K. */
const PROGRESSIVE = /\.4\.(9[01]|20[123])$/;

/** A frame with fewer pixels than this comes about as soon as its preview would. */
const PREVIEW_PIXELS = 2 ** 21;

/** Those who want a preview of one frame. */
type Gates = Map<object, PreviewGate>;

type FetchFrame = (frame: number, inTurn: InTurn) => Promise<FrameDecoder>;

function hasPreviews({ meta, pixels }: ImageHeader, { columns, rows }: PixelFormat): boolean {
  const syntax = meta.text(Tag.TransferSyntaxUID) ?? '';
  return Boolean(pixels.fragments) && PROGRESSIVE.test(syntax) && columns * rows >= PREVIEW_PIXELS;
}

/** Whether a picture can be had from a part of the file. */
export function isWorthParts(header: ImageHeader): boolean {
  const format = readPixelFormat(header.dataSet);
  // Items are little endian in every real file (PS3.5 A.4).
  if (isMosaic(header.dataSet) || (header.pixels.fragments && !header.pixels.littleEndian)) return false;
  return format.frames > 1 || hasPreviews(header, format);
}

function nativeFrames(
  { pixels, pixelStart, pixelLength }: ImageHeader,
  format: PixelFormat,
  file: FileBytes,
): FetchFrame {
  const { columns, rows, frames, samples, bitsAllocated, photometric } = format;
  const count = columns * rows;
  const subsampled = photometric.endsWith('_422') && pixelLength < (frames * count * 3 * bitsAllocated) / 8;
  const frameBits = bitsAllocated * (subsampled ? 4 * Math.ceil(count / 2) : count * samples);
  // Frames of single bits, and of bytes that are swapped in pairs, need not start on a byte or a word.
  const wordBits = pixels.littleEndian ? 8 : 16;
  return async (frame, inTurn) => {
    let first = frame;
    while ((first * frameBits) % wordBits !== 0) first--;
    const start = (first * frameBits) / 8;
    const end = Math.min(pixelLength, (Math.ceil(((frame + 1) * frameBits) / wordBits) * wordBits) / 8);
    if (start >= end) throw cutShort();
    if (end - start > MAX_FILE_BYTES) throw tooLarge();
    const read = await inTurn((context) => file.read(pixelStart + start, pixelStart + end, context));
    if (8 * read.length < (frame + 1 - first) * frameBits) throw cutShort();
    // The cache charges a frame for its whole buffer.
    const bytes = read.length === read.buffer.byteLength ? read : read.slice();
    const part = { ...format, frames: frame + 1 - first };
    return { decode: () => Promise.resolve(nativeFrame({ ...pixels, bytes }, part, frame - first)) };
  };
}

function encapsulatedFrames(
  { meta, dataSet, pixelStart }: ImageHeader,
  format: PixelFormat,
  file: FileBytes,
  engine: Engine,
  gates: Map<number, Gates>,
): FetchFrame {
  const syntax = transferSyntaxOf(meta.text(Tag.TransferSyntaxUID))!;
  const peek = file instanceof Blocks ? file.peek.bind(file) : file.read.bind(file);
  const extendedTable = dataSet.bytes(Tag.ExtendedOffsetTable);
  const costlyFrameBytes = (): number | undefined =>
    file.streaming || file instanceof Blocks || !file.size ? undefined : (file.size - pixelStart) / format.frames;
  const spans = new FrameSpans({ peek, start: pixelStart, frames: format.frames, extendedTable, costlyFrameBytes });
  return async (frame, inTurn) => {
    const code = onDemand(() => import('./encapsulated-frames.js'), 'compressed images');
    // A failure is met again below, unless the frame fails first.
    code.catch(() => undefined);
    const waiting = gates.get(frame);
    // Without the code for previews there is still the frame.
    const previews = waiting && (await onDemand(() => import('./preview.js'), 'previews').catch(() => undefined));
    const rest =
      (await previews?.showPreviews(waiting!.values(), { frame, spans, file, format, syntax, engine, inTurn })) ?? file;
    const { fragments, truncated } = await inTurn((context) => spans.read(frame, rest, context));
    gates.delete(frame);
    const single = { fragments: [new Uint8Array(), ...fragments], format: { ...format, frames: 1 }, syntax, truncated };
    const decode = (await code).frameDecoder(engine, single);
    return { decode: (_, signal) => decode(0, signal) };
  };
}

/** `head` is what has been read of the file's start. Blocks of small frames stay in the cache until `lifetime` aborts. */
export async function readImageInParts(
  header: ImageHeader,
  head: Uint8Array,
  opened: FileBytes,
  engine: Engine,
  lifetime: AbortSignal,
): Promise<ImageFile> {
  const { pixels, pixelStart, pixelLength } = header;
  const content = await readImageFile(header, engine, pixelLength);
  const format = readPixelFormat(header.dataSet);
  const length = pixels.fragments ? (opened.size ?? NaN) - pixelStart : pixelLength;
  pixels.wholeLength = length;
  const held = withHeld(opened, head);
  const file = length / format.frames < SMALL_PART ? new Blocks(held, engine.cache, lifetime) : held;
  const gates = new Map<number, Gates>();
  const fetchFrame = pixels.fragments
    ? encapsulatedFrames(header, format, file, engine, gates)
    : nativeFrames(header, format, file);
  const atOnce =
    (signal: AbortSignal): InTurn =>
    (work) =>
      work({ signal, onProgress() {} });
  return {
    ...content,
    headerBytes: head.subarray(0, pixelStart),
    decode: async (frame, signal) => (await fetchFrame(frame, atOnce(signal))).decode(frame, signal),
    // Waiting for a download makes no request, so it must not keep others from theirs.
    fetchFrame: (frame, signal, inTurn) =>
      fetchFrame(frame, (work) => (opened.streaming ? atOnce(signal) : inTurn)(work)),
    offerPreview: hasPreviews(header, format)
      ? (frame, viewer, gate) => void gates.set(frame, new Map(gates.get(frame)).set(viewer, gate))
      : undefined,
  };
}
