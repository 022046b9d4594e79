import { onDemand } from '../../../core/base/lazy.js';
import { DicomError } from '../../../core/base/problem.js';
import type { ImageFile, Source } from '../../../core/data/source.js';
import type { Engine } from '../../../core/engine/engine.js';
import type { Frame } from '../../../core/image/frame.js';
import type { ImageMetadata } from '../../../core/image/image-metadata.js';
import type { FrameSize } from '../../codecs/decoder.js';
import type { DataSet } from '../../dicom/data-set.js';
import { readImages } from '../../dicom/image/dicom-image.js';
import { nativeFrame } from '../../dicom/image/native-frame.js';
import { readPixelFormat, type PixelFormat } from '../../dicom/image/pixel-format.js';
import { transferSyntaxOf, type TransferSyntax } from '../../dicom/transfer-syntax.js';
import type { Call } from '../connection.js';
import { CHARACTER_SET, textsAt, toDataSet, type DicomJson } from './dicom-json.js';
import type { Part } from './multipart.js';
import { describesPixels, hasOmissions, mayHideTables } from './omissions.js';

/** Undefined if the server will not give this frame as it is stored. `index` is zero-based. */
export type FrameFetcher = (index: number, call: Call) => Promise<Part | undefined>;

/** An instance that is known by a server's metadata. */
export interface ServedSource extends Source {
  served?: {
    /** `onMissing` hears whenever a value that the server held back is read. */
    dataSet(onMissing: () => void): DataSet;
    file: Source;
  };
}

/** Overlays, lookup tables and palettes, whose data servers leave out of metadata, and floating-point pixels. */
const ONLY_IN_FILE = /^(60[0-1].00..|0028(3000|3010|1101)|7FE0000[89])$/i;

const IMAGE_TYPE = '00080008';
const PIXEL_DATA = '7FE00010';

const IMPLICIT = '1.2.840.10008.1.2';
const LITTLE_ENDIAN = [IMPLICIT, '1.2.840.10008.1.2.1'];

const syntaxUidOf = ({ type }: Part): string | undefined => /transfer-syntax="?([\d.]+)/i.exec(type)?.[1];

/** Undefined where the metadata is not enough to show the image as its file would be shown. */
async function describe(json: DicomJson): Promise<{ format: PixelFormat; images: ImageMetadata[] } | undefined> {
  if (!describesPixels(json) || Object.keys(json).some((tag) => ONLY_IN_FILE.test(tag))) return undefined;
  // The slices of a mosaic or a grid are described in private binary attributes.
  if (hasOmissions(json) || textsAt(json, IMAGE_TYPE).some((term) => term === 'MOSAIC' || term === 'VFRAME'))
    return undefined;
  // Orthanc garbles text in this character set, and reads its backslashes as yen signs.
  if (textsAt(json, CHARACTER_SET).some((name) => name.endsWith('IR 13'))) return undefined;
  let whole = true;
  try {
    const dataSet = toDataSet({ ...json, [PIXEL_DATA]: { vr: 'OW', InlineBinary: 'AAA=' } }, () => (whole = false));
    const format = readPixelFormat(dataSet);
    const images = await readImages(dataSet, format, false);
    // Frames of single bits need not start on a byte.
    return whole && format.bitsAllocated > 1 ? { format, images } : undefined;
  } catch {
    // The file gives the same error in full, or none.
    return undefined;
  }
}

/** How a frame is encoded. Undefined if that is in doubt. */
export function syntaxOf(part: Part, format: PixelFormat): TransferSyntax | undefined {
  const { type, bytes } = part;
  const uid = syntaxUidOf(part);
  if (uid && !LITTLE_ENDIAN.includes(uid)) {
    const syntax = transferSyntaxOf(uid);
    return syntax?.compression ? syntax : undefined;
  }
  const { columns, rows, samples, bitsAllocated, photometric, planar } = format;
  const length = (columns * rows * samples * bitsAllocated) / 8;
  // A server that decompresses colour changes its model and its order, and the metadata does not say so.
  const plain = samples === 1 || (photometric === 'RGB' && !planar);
  const raw = uid !== undefined || /octet-stream/i.test(type);
  return raw && plain && [length, length + (length % 2)].includes(bytes.length) ? {} : undefined;
}

export async function decodePart(
  part: Part,
  format: PixelFormat,
  engine: Engine,
  signal: AbortSignal,
  needed?: FrameSize,
): Promise<Frame> {
  const single = { ...format, frames: 1 };
  const syntax = syntaxOf(part, format)!;
  const bytes = part.bytes.slice();
  if (!syntax.compression) return nativeFrame({ bytes, littleEndian: true }, single, 0);
  const { frameDecoder } = await onDemand(
    () => import('../../dicom/image/encapsulated-frames.js'),
    'compressed images',
  );
  const fragments = [new Uint8Array(), bytes];
  return frameDecoder(engine, { fragments, format: single, syntax, truncated: false, needed })(0, signal);
}

/**
 * An instance whose frames are fetched one at a time, as they are stored. Where that cannot work, it is `whole`.
 * The instances of a series share `seen`, so that not each has to fetch a frame to learn that its file is needed.
 */
export async function frameSource(
  json: DicomJson,
  whole: Source,
  engine: Engine,
  fetchFrame: FrameFetcher,
  seen: { implicit?: boolean },
): Promise<ServedSource> {
  const described = await describe(json);
  if (!described) return whole;
  const { format, images } = described;
  const doubtful = mayHideTables(json, images);
  const usable = async (index: number, call: Call): Promise<Part | undefined> => {
    const part = await fetchFrame(index, { ...call, timeout: engine.timeout });
    return part && syntaxOf(part, format) && part;
  };

  // A series of single grey images is sorted without fetching any, unless a provider moves them.
  const [first] = images;
  const provided = engine.metadata.resolve(first, whole, 0);
  const place = (image: ImageMetadata): string => [image.position, image.orientation, image.pixelSpacing].join();
  const known = images.length === 1 && first.kind === 'grey' && place(provided) === place(first) ? provided : undefined;

  return {
    ...whole,
    known,
    served: { dataSet: (onMissing) => toDataSet(json, onMissing), file: whole },
    async read(context) {
      // Only a frame says how the instance is compressed.
      const opening = doubtful && seen.implicit ? undefined : await usable(0, context);
      const implicit = opening && syntaxUidOf(opening) === IMPLICIT;
      seen.implicit ||= implicit;
      if (!opening || (doubtful && implicit)) return whole.read(context);
      const { lossy } = syntaxOf(opening, format)!;
      return {
        images: lossy ? images.map((image) => ({ ...image, lossy })) : images,
        byteLength: opening.bytes.buffer.byteLength,
        header: [toDataSet(json, () => undefined)],
        async decode(index, signal) {
          const part = index === 0 ? opening : await usable(index, { signal });
          if (part) return decodePart(part, format, engine, signal);
          throw new DicomError('truncated', `The server did not give frame ${index + 1} in full. Try again.`);
        },
      } satisfies ImageFile;
    },
  };
}
