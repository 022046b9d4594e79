import { DataSet, type DataElement } from '../../dicom/data-set.js';

interface Attribute {
  vr?: string;
  Value?: unknown[];
  InlineBinary?: string;
  BulkDataURI?: string;
}

/** A data set in the JSON model (PS3.18 F.2), by tag in eight hexadecimal digits. */
export type DicomJson = Record<string, Attribute | undefined>;

const BINARY: Record<string, { from(values: number[]): ArrayBufferView } | undefined> = {
  US: Uint16Array,
  SS: Int16Array,
  UL: Uint32Array,
  SL: Int32Array,
  FL: Float32Array,
  FD: Float64Array,
};

export const CHARACTER_SET = '00080005';

const plainText = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : '';

function asText(value: unknown): string {
  if (typeof value !== 'object' || !value) return plainText(value);
  const { Alphabetic, Ideographic, Phonetic } = value as Record<string, unknown>;
  return [Alphabetic, Ideographic, Phonetic].map(plainText).join('=').replace(/=+$/, '');
}

const valuesOf = (attribute: Attribute | undefined): unknown[] =>
  Array.isArray(attribute?.Value) ? attribute.Value : [];

export const textsAt = (json: DicomJson, tag: string): string[] => valuesOf(json[tag]).map((v) => asText(v).trim());

export const textAt = (json: DicomJson, tag: string): string => textsAt(json, tag)[0] ?? '';

export const itemsAt = (json: DicomJson, tag: string): DicomJson[] =>
  valuesOf(json[tag]).map((item) => Object(item) as DicomJson);

function bytesOf(attribute: Attribute): Uint8Array {
  const { vr = '', InlineBinary } = attribute;
  const values = valuesOf(attribute);
  if (InlineBinary) return Uint8Array.from(atob(InlineBinary), (character) => character.charCodeAt(0));
  if (vr === 'SQ') return new Uint8Array(values.length ? 1 : 0);
  const numbers = BINARY[vr]?.from(values.map((value) => Number(asText(value))));
  return numbers ? new Uint8Array(numbers.buffer) : new TextEncoder().encode(values.map(asText).join('\\'));
}

/** What is not as the JSON model has it counts as held back, so that the file is fetched in its place. */
function checked(attribute: Attribute): Attribute {
  const { vr = 'UN', InlineBinary = '' } = attribute as Record<string, unknown>;
  try {
    if (typeof vr === 'string' && /^[A-Z]{2}$/.test(vr) && typeof InlineBinary === 'string') {
      atob(InlineBinary);
      return attribute;
    }
  } catch {
    // It is not base64.
  }
  return { vr: 'UN' };
}

function isHeldBack({ vr, Value, InlineBinary, BulkDataURI }: Attribute): boolean {
  // An empty value has no list (PS3.18 F.2.5). Orthanc gives an empty one for a number that it could not parse, such as
  // a rescale slope with a decimal comma.
  const dropped = (vr === 'DS' || vr === 'IS') && Value?.length === 0;
  // Without a dictionary, a server cannot be trusted to have read a value right.
  return dropped || BulkDataURI !== undefined || (vr === 'UN' && !InlineBinary);
}

/** The data set that the file would give. `onMissing` hears whenever a value that the server held back is read. */
export function toDataSet(json: DicomJson, onMissing: () => void): DataSet {
  const dataSet = new DataSet();
  for (const [tag, given] of Object.entries(json)) {
    // JSON is UTF-8, whatever the file was.
    if (!given || tag === CHARACTER_SET) continue;
    const attribute = checked(given);
    let bytes: Uint8Array | undefined;
    let items: DataSet[] | undefined;
    const missing = isHeldBack(attribute);
    const element: DataElement = {
      vr: attribute.vr === 'UN' ? undefined : attribute.vr,
      littleEndian: true,
      get bytes() {
        if (missing) onMissing();
        return (bytes ??= bytesOf(attribute));
      },
      items() {
        if (attribute.vr !== 'SQ' || missing) onMissing();
        return (items ??= itemsAt(json, tag).map((item) => toDataSet(item, onMissing)));
      },
    };
    dataSet.elements.set(parseInt(tag, 16), element);
  }
  return dataSet;
}
