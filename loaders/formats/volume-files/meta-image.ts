// MetaImage (.mha), as ITK writes it. Its coordinates are LPS, whatever AnatomicalOrientation says.

import { DicomError } from '../../../core/base/problem.js';
import type { Vec3 } from '../../../core/geometry/vector.js';
import { checkExcess, cutHeader, detachedData, inflateVoxels, numbersIn, readLines } from './text-header.js';
import type { VolumeFileContent } from './text-header.js';
import { checkedLength, damagedHeader, SAMPLE_TYPES, type SampleType, type VolumeLayout } from './volume-file.js';

const FORMAT = 'MetaImage';

/** In MetaIO a long has 32 bits. */
const TYPES = new Map<string, SampleType>([
  ['MET_CHAR', SAMPLE_TYPES.int8],
  ['MET_UCHAR', SAMPLE_TYPES.uint8],
  ['MET_SHORT', SAMPLE_TYPES.int16],
  ['MET_USHORT', SAMPLE_TYPES.uint16],
  ['MET_INT', SAMPLE_TYPES.int32],
  ['MET_UINT', SAMPLE_TYPES.uint32],
  ['MET_LONG', SAMPLE_TYPES.int32],
  ['MET_ULONG', SAMPLE_TYPES.uint32],
  ['MET_LONG_LONG', SAMPLE_TYPES.int64],
  ['MET_ULONG_LONG', SAMPLE_TYPES.uint64],
  ['MET_FLOAT', SAMPLE_TYPES.float],
  ['MET_DOUBLE', SAMPLE_TYPES.double],
]);

type Field = (...names: string[]) => string | undefined;

const isTrue = (text: string | undefined): boolean => /^[t1]/i.test(text ?? '');

function layoutOf(field: Field): VolumeLayout {
  const sizes = numbersIn(field('DimSize'));
  const count = sizes.length;
  if (count !== Number(field('NDims'))) throw damagedHeader(FORMAT, 'its DimSize does not match its NDims');
  const typeName = field('ElementType') ?? '';
  const type = TYPES.get(typeName.toUpperCase().replace(/_ARRAY$/, ''));
  const channels = Number(field('ElementNumberOfChannels') ?? 1);
  const isText = !isTrue(field('BinaryData') ?? 'True');
  if (!type || isText || count < 2 || count > 4 || (channels !== 1 && (sizes[3] ?? 1) !== 1)) {
    const what = !type ? `the type "${typeName.slice(0, 40)}"` : isText ? 'its voxels as text' : `${count} axes`;
    throw new DicomError(
      'unsupported-image',
      `This MetaImage file has ${what}, which cannot be read. Save it as NRRD.`,
    );
  }
  const spacing = numbersIn(field('ElementSpacing', 'ElementSize'));
  const matrix = numbersIn(field('TransformMatrix', 'Orientation', 'Rotation'));
  if (matrix.length > 0 && matrix.length !== count * count)
    throw damagedHeader(FORMAT, 'its TransformMatrix is not square');
  const stepOf = (axis: number): Vec3 =>
    [0, 1, 2].map((part) => {
      const isGiven = matrix.length > 0 && axis < count && part < count;
      return (isGiven ? matrix[axis * count + part] : Number(axis === part)) * (spacing[axis] ?? 1);
    }) as Vec3;
  const [x = 0, y = 0, z = 0] = numbersIn(field('Offset', 'Position', 'Origin'));
  const isColor = channels === 3 && type === SAMPLE_TYPES.uint8;
  return {
    format: FORMAT,
    size: [sizes[0], sizes[1], sizes[2] ?? 1, channels === 1 || isColor ? (sizes[3] ?? 1) : channels],
    volumeAxis: channels === 1 ? 3 : 0,
    type,
    samples: isColor ? 3 : 1,
    littleEndian: !isTrue(field('BinaryDataByteOrderMSB', 'ElementByteOrderMSB')),
    steps: [stepOf(0), stepOf(1), stepOf(2)],
    origin: [x, y, z],
    unoriented:
      matrix.length > 0 || field('Offset', 'Position', 'Origin')
        ? undefined
        : 'This MetaImage file has neither a TransformMatrix nor an Offset, so its left and right are unknown.',
  };
}

export async function readMetaImage(bytes: Uint8Array): Promise<VolumeFileContent> {
  const { lines, rest } = readLines(bytes, (line) => /^\s*ElementDataFile\s*=/.test(line));
  const notes = new Map<string, string>();
  for (const line of lines) {
    const [, key, value] = /^\s*(\w+)\s*=(.*)$/.exec(line) ?? [];
    if (key) notes.set(key, value.trim());
  }
  const field: Field = (...names) => names.map((name) => notes.get(name)).find((value) => value !== undefined);
  if (!rest) throw cutHeader(FORMAT);
  if (field('ElementDataFile')?.toUpperCase() !== 'LOCAL') throw detachedData(FORMAT, '.mha');
  const layout = layoutOf(field);
  const length = checkedLength(layout);
  if (isTrue(field('CompressedData'))) return { layout, notes, data: await inflateVoxels(rest, length, FORMAT) };
  const isAtEnd = Number(field('HeaderSize') ?? 0) !== 0;
  const data = isAtEnd ? rest.subarray(Math.max(0, rest.length - length)) : checkExcess(rest, length, FORMAT);
  return { layout, notes, data };
}
