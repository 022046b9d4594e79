// NRRD, as teem defines it: https://teem.sourceforge.net/nrrd/format.html

import { onDemand } from '../../../core/base/lazy.js';
import { DicomError } from '../../../core/base/problem.js';
import { cross, normalize, type Vec3 } from '../../../core/geometry/vector.js';
import { decodeUnlabelled } from '../../dicom/text.js';
import { checkExcess, cutHeader, detachedData, inflateVoxels, numbersIn, readLines } from './text-header.js';
import type { VolumeFileContent } from './text-header.js';
import { checkedLength, damagedHeader, SAMPLE_TYPES, type SampleType, type VolumeLayout } from './volume-file.js';

const FORMAT = 'NRRD';

/** The names of C, without their spaces. */
const TYPE_NAMES: [RegExp, SampleType][] = [
  [/^(signedchar|int8(_t)?)$/, SAMPLE_TYPES.int8],
  [/^(uchar|unsignedchar|uint8(_t)?)$/, SAMPLE_TYPES.uint8],
  [/^((signed)?short(int)?|int16(_t)?)$/, SAMPLE_TYPES.int16],
  [/^(ushort|unsignedshort(int)?|uint16(_t)?)$/, SAMPLE_TYPES.uint16],
  [/^((signed)?int|int32(_t)?)$/, SAMPLE_TYPES.int32],
  [/^(uint|unsignedint|uint32(_t)?)$/, SAMPLE_TYPES.uint32],
  [/^((signed)?longlong(int)?|int64(_t)?)$/, SAMPLE_TYPES.int64],
  [/^(ulonglong|unsignedlonglong(int)?|uint64(_t)?)$/, SAMPLE_TYPES.uint64],
  [/^float$/, SAMPLE_TYPES.float],
  [/^double$/, SAMPLE_TYPES.double],
];

/** What turns each anatomical space into LPS. */
const SIGNS: Record<string, Vec3 | undefined> = { lps: [1, 1, 1], ras: [-1, -1, 1], las: [1, -1, 1] };

const MILLIMETRES: Record<string, number | undefined> = {
  m: 1000,
  cm: 10,
  mm: 1,
  um: 1e-3,
  µm: 1e-3,
  microns: 1e-3,
  nm: 1e-6,
};

const unsupported = (what: string, advice: string): DicomError =>
  new DicomError('unsupported-image', `This NRRD file has ${what}, which cannot be read. ${advice}`);

type Fields = Map<string, string>;

/** For each axis, its step in the file's space, or undefined for an axis that is not in space, such as a list. */
function directionsOf(fields: Fields, sizes: number[]): (Vec3 | undefined)[] {
  const given = fields.get('spacedirections')?.match(/\([^)]*\)|none/gi);
  if (given) {
    if (given.length !== sizes.length) throw damagedHeader(FORMAT, 'it has not one space direction for each axis');
    return given.map((each) => {
      const [x, y, z = 0, time] = numbersIn(each);
      return /none/i.test(each) || (time && !x && !y && !z) ? undefined : [x, y, z];
    });
  }
  const kinds = fields.get('kinds')?.toLowerCase().split(/\s+/);
  const spacings = numbersIn(fields.get('spacings'));
  const isSpatial = (axis: number): boolean => (kinds ? /^(domain|space|\?+|none)$/.test(kinds[axis] ?? '') : true);
  const spatial = [...sizes.keys()].filter(isSpatial).slice(0, 3);
  return sizes.map((_, axis) =>
    spatial.includes(axis)
      ? ([0, 1, 2].map((at) => (spatial[at] === axis ? spacings[axis] || 1 : 0)) as Vec3)
      : undefined,
  );
}

function layoutOf(fields: Fields): VolumeLayout {
  const sizes = numbersIn(fields.get('sizes'));
  if (sizes.length !== Number(fields.get('dimension')))
    throw damagedHeader(FORMAT, 'its sizes do not match its dimension');
  const typeName = fields.get('type') ?? '';
  const type = TYPE_NAMES.find(([pattern]) => pattern.test(typeName.toLowerCase().replace(/\s/g, '')))?.[1];
  if (!type) throw unsupported(`the type "${typeName.slice(0, 40)}"`, 'Save it as real numbers.');

  const directions = directionsOf(fields, sizes);
  const spatial = [...sizes.keys()].filter((axis) => directions[axis]);
  const others = [...sizes.keys()].filter((axis) => !directions[axis] && sizes[axis] !== 1);
  if (spatial.length < 2 || spatial.length > 3 || others.length > 1)
    throw unsupported(`${spatial.length} axes in space and ${others.length} others`, 'Save it with at most four axes.');

  // "right-anterior-superior" and "RAS" are the same, with or without time.
  const space = fields.get('space')?.toLowerCase() ?? '';
  const letters = space.includes('-') ? space.replace(/(\w)\w*-?/g, '$1') : space;
  const signs = Object.hasOwn(SIGNS, letters.slice(0, 3)) ? SIGNS[letters.slice(0, 3)] : undefined;
  const unit = (fields.get('spaceunits') ?? fields.get('units'))?.match(/"([^"]+)"/)?.[1].toLowerCase() ?? 'mm';
  const factor = Object.hasOwn(MILLIMETRES, unit) ? (MILLIMETRES[unit] ?? 1) : 1;
  const toLps = (vector: number[] = []): Vec3 =>
    [0, 1, 2].map((axis) => (vector[axis] ?? 0) * (signs?.[axis] ?? 1) * factor + 0) as Vec3;
  const [i, j, k = normalize(cross(i, j))] = spatial.map((axis) => toLps(directions[axis]));

  const [list] = others;
  const kind = fields.get('kinds')?.split(/\s+/)[0] ?? '';
  const isColor = list === 0 && sizes[0] === 3 && /^(rgb|3)-color$/i.test(kind) && type === SAMPLE_TYPES.uint8;
  const isOriented = signs && fields.has('spacedirections');
  return {
    format: FORMAT,
    size: [sizes[spatial[0]], sizes[spatial[1]], sizes[spatial[2]] ?? 1, isColor ? 1 : (sizes[list] ?? 1)],
    volumeAxis: list === undefined || list > Math.max(...spatial) ? 3 : spatial.filter((axis) => axis < list).length,
    type,
    samples: isColor ? 3 : 1,
    littleEndian: fields.get('endian')?.toLowerCase() !== 'big',
    steps: [i, j, k],
    origin: toLps(numbersIn(fields.get('spaceorigin'))),
    unoriented: isOriented ? undefined : 'This NRRD file names no anatomical space, so its left and right are unknown.',
  };
}

function withoutLines(bytes: Uint8Array, count: number): Uint8Array {
  let start = 0;
  for (let line = 0; line < count && start < bytes.length; line++) start = bytes.indexOf(10, start) + 1 || bytes.length;
  return bytes.subarray(start);
}

async function dataOf(fields: Fields, layout: VolumeLayout, rest: Uint8Array): Promise<Uint8Array> {
  const encoding = fields.get('encoding')?.toLowerCase() ?? '';
  const length = checkedLength(layout);
  const skip = Number(fields.get('byteskip') ?? 0);
  if (!Number.isInteger(skip) || skip < -1 || skip > 2 ** 24) throw damagedHeader(FORMAT, 'its byte skip is not valid');
  const bytes = withoutLines(rest, Number(fields.get('lineskip') ?? 0));
  if (encoding === 'raw')
    return skip < 0
      ? bytes.subarray(Math.max(0, bytes.length - length))
      : checkExcess(bytes.subarray(skip), length, FORMAT);
  if (encoding !== 'gzip' && encoding !== 'gz')
    throw unsupported(`the encoding "${encoding.slice(0, 40)}"`, 'Save it as raw or gzip.');
  const start = Math.max(0, skip);
  try {
    return (await inflateVoxels(bytes, start + length, FORMAT)).subarray(start);
  } catch (error) {
    // The browser's decompressor stops at the end of the first member, and some programs write several.
    const { gunzip } = await onDemand(() => import('../../bytes/gzip.js'), 'gzip files');
    const whole = (error as DicomError).code === 'truncated' && (await gunzip(bytes).catch(() => undefined));
    if (!whole) throw error;
    return checkExcess(whole.subarray(start), length, FORMAT);
  }
}

export async function readNrrd(bytes: Uint8Array): Promise<VolumeFileContent> {
  const { lines, rest } = readLines(bytes, (line) => line === '');
  const fields: Fields = new Map();
  const notes = new Map<string, string>();
  for (const line of lines.slice(1).filter((each) => !each.startsWith('#'))) {
    const [, key, mark, value] = /^(.+?):([= ])(.*)$/.exec(line) ?? [];
    if (mark === '=')
      notes.set(
        key,
        value.replace(/\\([\\n])/g, (_, letter: string) => (letter === 'n' ? '\n' : letter)),
      );
    else if (mark) fields.set(key.toLowerCase().replace(/\s/g, ''), value.trim());
  }
  if (fields.has('datafile')) throw detachedData(FORMAT, '.nrrd');
  if (!rest) throw cutHeader(FORMAT);
  const layout = layoutOf(fields);
  if (!/^(ascii|te?xt)$/i.test(fields.get('encoding') ?? ''))
    return { layout, notes, data: await dataOf(fields, layout, rest) };
  const asDoubles = { ...layout, type: SAMPLE_TYPES.double, littleEndian: true };
  const values = Float64Array.from(numbersIn(decodeUnlabelled(rest)));
  if (layout.samples === 3) return { layout, notes, data: Uint8Array.from(values) };
  return {
    layout: asDoubles,
    notes,
    data: checkExcess(new Uint8Array(values.buffer), checkedLength(asDoubles), FORMAT),
  };
}
