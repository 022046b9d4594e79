// The files that segments came from, as far as an export repeats them. A structure set is kept whole, since its untouched
// contours are written back as they came.

import type { MaskSource } from '../../../core/labelmap/segment.js';
import { DataSet } from '../../dicom/data-set.js';
import * as Tag from '../../dicom/tags.js';
import { prepareFor } from '../../dicom/text.js';
import { FieldError, fieldsOf, flag, index, listOf, text, type Reader } from '../json-fields.js';
import { SegFile, StructureSet } from '../masks/mask-sources.js';
import { fromBase64, toBase64 } from './stored-runs.js';

const MAX_DEPTH = 100;

/** A structure set has to be read again, for the images that it lies on. */
export type StoredSource = { structureSet: Uint8Array } | { source: MaskSource };

const writeDataSet = (dataSet: DataSet): object[] =>
  [...dataSet.elements].map(([tag, element]) => ({
    tag,
    vr: element.vr,
    ...(element.vr === 'SQ' ? { items: element.items().map(writeDataSet) } : { bytes: toBase64(element.bytes) }),
    ...(!element.littleEndian && { bigEndian: true }),
  }));

function readDataSet(value: unknown, path: string, parent?: DataSet, depth: number = 0): DataSet {
  if (depth > MAX_DEPTH) throw new FieldError(`${path.slice(0, 40)} is nested too deeply`);
  const dataSet = new DataSet(parent);
  const readElement: Reader<void> = (given, where) => {
    const { required, optional } = fieldsOf(given, where);
    const items =
      optional(
        'items',
        listOf((item, at) => readDataSet(item, at, dataSet, depth + 1)),
      ) ?? [];
    const bytes = fromBase64(optional('bytes', text) ?? '', `${where}.bytes`);
    const element = { vr: optional('vr', text), bytes, littleEndian: !optional('bigEndian', flag), items: () => items };
    dataSet.elements.set(required('tag', index), element);
  };
  listOf(readElement)(value, path);
  return dataSet;
}

/** A cache, as for the runs. */
const written = new WeakMap<MaskSource, object>();

function describe(source: MaskSource): object {
  if (source instanceof StructureSet && source.file) return { structureSet: toBase64(source.file) };
  if (!(source instanceof SegFile)) return { highestIndex: source.highestIndex };
  const { kept, hadFractions, lostFrames, hasPrivateAttributes } = source;
  return { seg: writeDataSet(kept), hadFractions, lostFrames, hasPrivateAttributes };
}

export function writeSource(source: MaskSource): object {
  const stored = written.get(source) ?? describe(source);
  written.set(source, stored);
  return stored;
}

export async function readSource(value: unknown, path: string): Promise<StoredSource> {
  const { optional } = fieldsOf(value, path);
  const structureSet = optional('structureSet', text);
  if (structureSet !== undefined) return { structureSet: fromBase64(structureSet, `${path}.structureSet`) };
  const top = optional('seg', readDataSet);
  if (!top) return { source: { highestIndex: optional('highestIndex', index) ?? 0 } };
  await prepareFor(top.text(Tag.SpecificCharacterSet));
  const source = new SegFile(top);
  for (const name of ['hadFractions', 'lostFrames', 'hasPrivateAttributes'] as const)
    source[name] = optional(name, flag) ?? false;
  return { source };
}
