// Large files for tests. The largest are made a piece at a time, as they are read.
import { loadEncoder } from '../loaders/codecs/encoders.js';
import { AXIAL, image, join, writeDicom } from './dicom-writer.js';

export const MB = 2 ** 20;

/** Values that differ from frame to frame and do not compress much. */
export function framePixels(frame, count) {
  const pixels = new Uint16Array(count);
  for (let at = 1, state = frame; at < count; at++)
    pixels[at] = (state = Math.imul(state, 1664525) + 1013904223) >>> 20;
  pixels[0] = frame;
  return pixels;
}

/** The attributes of an enhanced CT of square frames, 1 mm apart, without its pixels. */
export function multiFrameAttributes(frames, side) {
  return {
    SOPClassUID: '1.2.840.10008.5.1.4.1.1.2.1',
    SOPInstanceUID: '2.25.5',
    SeriesInstanceUID: '2.25.1',
    FrameOfReferenceUID: '2.25.9',
    Modality: 'CT',
    NumberOfFrames: frames,
    SamplesPerPixel: 1,
    PhotometricInterpretation: 'MONOCHROME2',
    Rows: side,
    Columns: side,
    BitsAllocated: 16,
    BitsStored: 16,
    HighBit: 15,
    PixelRepresentation: 0,
    SharedFunctionalGroupsSequence: [
      {
        PixelMeasuresSequence: [{ PixelSpacing: [1, 1] }],
        PlaneOrientationSequence: [{ ImageOrientationPatient: AXIAL }],
      },
    ],
    PerFrameFunctionalGroupsSequence: Array.from({ length: frames }, (_, z) => ({
      PlanePositionSequence: [{ ImagePositionPatient: [0, 0, z] }],
    })),
  };
}

/** A file whose frames have `framePixels`. */
export function multiFrame(frames, side, attributes) {
  const pixels = new Uint16Array(frames * side * side);
  for (let frame = 0; frame < frames; frame++) pixels.set(framePixels(frame, side * side), frame * side * side);
  return image(pixels, { ...multiFrameAttributes(frames, side), ...attributes });
}

/** A file of any size that is never in memory. Each pixel has the number of its frame. `head` is all but the pixels. */
export function virtualMultiFrame(frames, side) {
  const frameBytes = 2 * side * side;
  const head = writeDicom({ ...multiFrameAttributes(frames, side), PixelData: new Uint16Array() });
  new DataView(head.buffer).setUint32(head.length - 4, frames * frameBytes, true);
  function subarray(start, end) {
    const parts = [head.subarray(start, end)];
    for (let at = Math.max(0, start - head.length); at < end - head.length;) {
      const frame = Math.floor(at / frameBytes);
      const length = Math.min(end - head.length, (frame + 1) * frameBytes) - at;
      const bytes = new Uint8Array(new Uint16Array(Math.ceil(length / 2) + 1).fill(frame).buffer);
      parts.push(bytes.subarray(at % 2, (at % 2) + length));
      at += length;
    }
    return join(parts);
  }
  return { head, frameBytes, length: head.length + frames * frameBytes, subarray };
}

/** The offsets of a Basic Offset Table, for the fragments of each frame. */
export function offsetsOf(frames) {
  let at = 0;
  const lengths = frames.map((fragments) => fragments.reduce((sum, { length }) => sum + 8 + length + (length % 2), 0));
  return lengths.map((length) => (at += length) - length);
}

/** A 12-bit image that gets brighter to the right and has a bright bar across its top, with noise. */
export function radiograph(columns, rows) {
  const data = framePixels(0, columns * rows);
  for (let at = 0; at < data.length; at++)
    data[at] = (data[at] >> 8) + (at < data.length / 8 ? 4000 : Math.floor((3000 * (at % columns)) / columns));
  return { data, columns, rows, samples: 1, precision: 12, signed: false };
}

const PROGRESSIVE = {
  'JPEG 2000': ['90', 'codec-openjpeg/wasmjs', 'codec-openjpeg/wasm', 'J2KEncoder'],
  HTJ2K: ['202', 'codec-openjph', 'codec-openjph/wasm', 'HTJ2KEncoder'],
};

/** `configure` gets the encoder. The codestream is cut into fragments of `fragment` bytes. */
export async function progressiveFile(format, picture, { configure, fragment = Infinity, attributes } = {}) {
  const [last, script, wasm, className] = PROGRESSIVE[format];
  const encode = await loadEncoder(`@cornerstonejs/${script}`, `@cornerstonejs/${wasm}`, className);
  const bytes = encode(picture, configure);
  const fragments = [];
  for (let at = 0; at < bytes.length; at += fragment) fragments.push(bytes.subarray(at, at + fragment));
  const header = {
    SOPInstanceUID: '2.25.5',
    Rows: picture.rows,
    BitsStored: 12,
    WindowCenter: 2048,
    WindowWidth: 4096,
  };
  return image(
    picture.data,
    { ...header, ...attributes, PixelData: { fragments } },
    { syntax: `1.2.840.10008.1.2.4.${last}` },
  );
}
