// NRRD and MetaImage as other programs write them. They share no code with our readers.
import { join } from './dicom-writer.js';

const bytesOf = (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export const packed = async (array, format = 'gzip') =>
  new Uint8Array(
    await new Response(new Blob([array]).stream().pipeThrough(new CompressionStream(format))).arrayBuffer(),
  );

/** A key that ends in `:=` is the header's own. */
export function writeNrrd(fields, data = new Uint8Array()) {
  const lines = Object.entries(fields).flatMap(([key, value]) =>
    value === undefined ? [] : key.endsWith(':=') ? key + value : `${key}: ${value}`,
  );
  return join([new TextEncoder().encode(`NRRD0004\n# A comment\n${lines.join('\n')}\n\n`), bytesOf(data)]);
}

export function writeMetaImage({ ElementDataFile = 'LOCAL', ...fields }, data = new Uint8Array()) {
  const lines = Object.entries({ ObjectType: 'Image', ...fields, ElementDataFile }).map(
    ([key, value]) => `${key} = ${value}\n`,
  );
  return join([new TextEncoder().encode(lines.join('')), bytesOf(data)]);
}

/**
 * The phantom's grid, 64 × 64 × 9, with the patient's axes in another `order` and some of them `flipped`. It samples
 * `valueAt(x, y, z)`, and gives the steps and the origin in LPS.
 */
export function sampled(valueAt, order = [0, 1, 2], flipped = [false, false, false], Values = Int16Array) {
  const counts = [64, 64, 9];
  const sizes = order.map((axis) => counts[axis]);
  const origin = [-31.5, -31.5, -8].map((start, axis) => (flipped[axis] ? -start : start));
  const steps = order.map((axis) =>
    [0, 1, 2].map((part) => (part === axis ? [1, 1, 2][axis] * (flipped[axis] ? -1 : 1) : 0)),
  );
  const voxels = Values.from({ length: 64 * 64 * 9 }, (_, at) => {
    const index = [at % sizes[0], Math.floor(at / sizes[0]) % sizes[1], Math.floor(at / (sizes[0] * sizes[1]))];
    return valueAt(
      ...origin.map((start, part) => steps.reduce((sum, step, axis) => sum + step[part] * index[axis], start)),
    );
  });
  return { sizes, origin, steps, voxels };
}

export function nrrdFields({ sizes, origin, steps }, space = 'left-posterior-superior') {
  const sign = /^r/i.test(space) ? -1 : 1;
  const vector = ([x, y, z]) => `(${sign * x},${sign * y},${z})`;
  const place = { 'space directions': steps.map(vector).join(' '), 'space origin': vector(origin) };
  return { type: 'short', dimension: 3, space, sizes: sizes.join(' '), ...place, endian: 'little', encoding: 'raw' };
}

export const metaFields = ({ sizes, origin, steps }) => ({
  NDims: 3,
  BinaryData: 'True',
  TransformMatrix: steps.flat().map(Math.sign).join(' '),
  Offset: origin.join(' '),
  ElementSpacing: steps.map((step) => Math.hypot(...step)).join(' '),
  DimSize: sizes.join(' '),
  ElementType: 'MET_SHORT',
});
