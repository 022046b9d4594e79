import { DicomError } from '../../../core/base/problem.js';
import type { Engine } from '../../../core/engine/engine.js';
import { concatenate, type ReadRange } from '../../bytes/bytes.js';
import { viewOf } from '../../dicom/data-set.js';
import { frameDecoder } from '../../dicom/image/encapsulated-frames.js';
import { nativeFrame } from '../../dicom/image/native-frame.js';
import { cutShort } from '../../dicom/image/plain-frame.js';
import { openDicom } from '../../dicom/open-dicom.js';
import type { DicomFile } from '../../dicom/part10.js';
import * as Tag from '../../dicom/tags.js';
import { transferSyntaxOf } from '../../dicom/transfer-syntax.js';
import { unsupportedSyntax } from '../../dicom/unsupported-syntax.js';
import { croppedTileReader, hasCroppedTiles } from '../../formats/slides/cropped-tiles.js';
import { FrameIndex } from '../../formats/slides/frame-index.js';
import { describeImage, type OpenImage, type SlideImage } from '../../formats/slides/slide-image.js';
import { openRanges } from '../byte-ranges.js';
import type { ListedFile } from '../file-list.js';
import type { SourceOptions } from '../sources.js';

/** Most headers fit the first read. One that places each tile grows with the slide. */
const FIRST_READ = 2 ** 14;
const MAX_HEADER = 2 ** 28;

/** Reads more and more of a file until its pixels start. `bytes` begins with the file. */
async function readHeader(read: ReadRange, signal: AbortSignal): Promise<DicomFile & { bytes: Uint8Array }> {
  let bytes: Uint8Array = new Uint8Array();
  for (let length = FIRST_READ; length <= MAX_HEADER; length *= 4) {
    bytes = concatenate([bytes, await read(bytes.length, length, signal)]);
    const file = await openDicom(bytes);
    if (file.dataSet.elements.has(Tag.PixelData) || bytes.length < length) return { ...file, bytes };
  }
  throw new DicomError('too-large', `This file has no pixels in its first ${MAX_HEADER} bytes, which is the limit.`);
}

function frameReader(
  { meta, dataSet, bytes }: DicomFile & { bytes: Uint8Array },
  image: SlideImage,
  read: ReadRange,
  engine: Engine,
): Pick<OpenImage, 'readFrame' | 'lossy'> {
  const { format, frames } = image;
  const uid = meta.text(Tag.TransferSyntaxUID);
  const syntax = transferSyntaxOf(uid);
  const element = dataSet.elements.get(Tag.PixelData);
  if (!element) throw cutShort();
  // A deflated data set has no places to read tiles from.
  if (!syntax || syntax.deflated || !element.littleEndian) throw unsupportedSyntax(uid!);
  const start = element.bytes.byteOffset - bytes.byteOffset;
  const lossy = Boolean(syntax.lossy);

  if (element.fragments) {
    const extendedTable = dataSet.bytes(Tag.ExtendedOffsetTable);
    const index = new FrameIndex({ read, start, frames, extendedTable, signed: syntax.compression === 'image' });
    return {
      lossy,
      async readFrame(frame, signal, needed) {
        const fragments = [new Uint8Array(), ...(await index.fragments(frame, signal))];
        return frameDecoder(engine, { fragments, format, syntax, truncated: false, needed })(0, signal);
      },
    };
  }

  const stated = viewOf(bytes).getUint32(start - 4, true);
  const full = (format.columns * format.rows * format.samples * format.bitsAllocated) / 8;
  const length = format.photometric.endsWith('_422') && stated < frames * full ? (2 * full) / 3 : full;
  if (hasCroppedTiles(image, stated)) return { lossy, readFrame: croppedTileReader(image, read, start) };
  return {
    lossy,
    async readFrame(frame, signal) {
      if ((frame + 1) * length > stated) throw cutShort();
      const pixels = await read(start + frame * length, start + (frame + 1) * length, signal);
      if (pixels.length < length) throw cutShort();
      return nativeFrame({ bytes: pixels, littleEndian: true }, format, 0);
    },
  };
}

/** Reads a file's header, and its tiles when they are asked for. */
export async function openFileImage(file: ListedFile, options: SourceOptions, signal: AbortSignal): Promise<OpenImage> {
  const read = await openRanges(file, options, signal);
  const header = await readHeader(read, signal);
  if (header.truncated && !header.dataSet.elements.has(Tag.PixelData)) throw cutShort();
  const image = describeImage(header.dataSet, file.name);
  return { ...image, ...frameReader(header, image, read, options.engine) };
}
