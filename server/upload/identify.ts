import { constants, inflateRawSync } from 'node:zlib';
import { Refusal } from '../http/refusal.js';
import { isUid } from '../orthanc/levels.js';

export interface Identity {
  sopClass: string;
  study: string;
  series: string;
  instance: string;
}

const TAG = {
  groupLength: 0x00020000,
  transferSyntax: 0x00020010,
  sopClass: 0x00080016,
  instance: 0x00080018,
  patientId: 0x00100020,
  study: 0x0020000d,
  series: 0x0020000e,
  item: 0xfffee000,
  itemEnd: 0xfffee00d,
  sequenceEnd: 0xfffee0dd,
};

const IMPLICIT = '1.2.840.10008.1.2';
const DEFLATED = '1.2.840.10008.1.2.1.99';
const BIG_ENDIAN = '1.2.840.10008.1.2.2';

/** PS3.5 7.1.2 */
const LONG_VRS = /^(O[BDFLVW]|S[QV]|U[CNRTV])$/;
const SHORT_VRS = /^(A[EST]|CS|D[AST]|F[DL]|IS|L[OT]|PN|S[HLST]|TM|U[ILS])$/;

const UNDEFINED_LENGTH = 0xffffffff;
const PREAMBLE = 128;
const MAX_DEPTH = 32;

/** Deflated bytes that are read. They grow at most a thousandfold. */
const DEFLATED_BYTES = 64 * 1024;

interface Encoding {
  explicit: boolean;
  little: boolean;
}

const malformed = (why: string): Refusal => new Refusal(400, `The file was not stored: ${why}.`);

/**
 * Reads up to the series' UID. It refuses whatever two readers might take differently, such as a repeated tag or a
 * sequence that ends early, because the study that we check must be the one that Orthanc stores into.
 */
class StrictReader {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  /** Stops at `end`, at the end of an item of undefined length, or before a tag above `last`. */
  dataSet(encoding: Encoding, end: number | undefined, depth: number, last: number = Infinity): Map<number, string> {
    const values = new Map<number, string>();
    for (let previous = -1; end === undefined || this.at < end;) {
      const tag = this.peekTag(encoding);
      if (tag === TAG.itemEnd && end === undefined) return this.delimiter(encoding, values);
      if (tag <= previous || tag >>> 16 === 0xfffe) throw malformed('its elements are out of order');
      if (tag > last) return values;
      previous = tag;
      this.at += 4;
      const { vr, length } = this.header(encoding);
      const start = this.at;
      const inner = vr === 'SQ' ? encoding : { explicit: false, little: true };
      // Without a VR, whatever starts like a sequence may be read as one.
      const disguised = (!vr || vr === 'UN') && length >= 4 && this.peekTag(inner) >>> 16 === 0xfffe;
      if (vr === 'SQ' || disguised || (length === UNDEFINED_LENGTH && (!vr || vr === 'UN')))
        this.sequence(inner, length, depth + 1);
      else this.take(length);
      if (depth === 0 && length < 1024) values.set(tag, this.bytes.toString('latin1', start, this.at));
      else if (tag === TAG.patientId && depth === 0) throw malformed('its patient ID is too long');
    }
    if (this.at !== end) throw malformed('an element overruns its item');
    return values;
  }

  private sequence(encoding: Encoding, length: number, depth: number): void {
    if (depth > MAX_DEPTH) throw malformed('its sequences are nested too deeply');
    const end = length === UNDEFINED_LENGTH ? undefined : this.at + length;
    while (end === undefined || this.at < end) {
      const tag = this.peekTag(encoding);
      if (tag === TAG.sequenceEnd && end === undefined) return this.delimiter(encoding, undefined);
      if (tag !== TAG.item) throw malformed('a sequence holds something other than items');
      this.at += 4;
      const itemLength = this.number(4, encoding);
      this.dataSet(encoding, itemLength === UNDEFINED_LENGTH ? undefined : this.at + itemLength, depth);
    }
    if (this.at !== end) throw malformed('an item overruns its sequence');
  }

  private header(encoding: Encoding): { vr?: string; length: number } {
    if (!encoding.explicit) return { length: this.number(4, encoding) };
    const vr = this.take(2).toString('latin1');
    if (SHORT_VRS.test(vr)) return { vr, length: this.number(2, encoding) };
    if (!LONG_VRS.test(vr)) throw malformed('it is not encoded as its header says');
    this.take(2);
    return { vr, length: this.number(4, encoding) };
  }

  private delimiter<Result>(encoding: Encoding, result: Result): Result {
    this.at += 4;
    if (this.number(4, encoding) !== 0) throw malformed('a delimiter has a length');
    return result;
  }

  private peekTag(encoding: Encoding): number {
    const tag = this.number(2, encoding) * 0x10000 + this.number(2, encoding);
    this.at -= 4;
    return tag;
  }

  private number(size: number, { little }: Encoding): number {
    return this.take(size)[little ? 'readUIntLE' : 'readUIntBE'](0, size);
  }

  private take(length: number): Buffer {
    if (this.at + length > this.bytes.length) throw malformed('it is cut short');
    return this.bytes.subarray(this.at, (this.at += length));
  }
}

const unpadded = (value: string = ''): string => value.replace(/[\0 ]+$/, '');

function inflate(bytes: Buffer): Buffer {
  try {
    return inflateRawSync(bytes.subarray(0, DEFLATED_BYTES), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    throw malformed('it cannot be inflated');
  }
}

/** The UIDs of a DICOM file (PS3.10 7.1). */
export function identify(file: Buffer): Identity {
  // Orthanc unpacks whatever starts like a ZIP, even if a DICOM file follows.
  if (file.toString('latin1', 0, 2) === 'PK') throw new Refusal(415, 'Send the DICOM files themselves, not a ZIP.');
  if (file.toString('latin1', PREAMBLE, PREAMBLE + 4) !== 'DICM') throw malformed('it is not DICOM with a file header');
  const reader = new StrictReader(file, PREAMBLE + 4);
  const meta = reader.dataSet({ explicit: true, little: true }, file.length, 0, 0x0002ffff);
  const stated = meta.get(TAG.groupLength);
  if (
    stated !== undefined &&
    (stated.length !== 4 || Buffer.from(stated, 'latin1').readUInt32LE() !== reader.at - PREAMBLE - 16)
  )
    throw malformed('its header is not as long as it says');

  const syntax = unpadded(meta.get(TAG.transferSyntax));
  // The last two are deflated syntaxes that refer to pixels elsewhere.
  if (!/^1\.2\.840\.10008\.1\.2(\.\d+)*$/.test(syntax) || /\.4\.(95|205)$/.test(syntax))
    throw malformed('its transfer syntax is unknown');
  const body = syntax === DEFLATED ? inflate(file.subarray(reader.at)) : file.subarray(reader.at);
  const encoding = { explicit: syntax !== IMPLICIT, little: syntax !== BIG_ENDIAN };
  const values = new StrictReader(body, 0).dataSet(encoding, body.length, 0, TAG.series);

  const [sopClass, study, series, instance] = [TAG.sopClass, TAG.study, TAG.series, TAG.instance].map((tag) =>
    unpadded(values.get(tag)),
  );
  if (![study, series, instance].every(isUid))
    throw malformed('its study, series or instance UID is missing or not valid');
  // Orthanc's IDs are hashes of the patient ID and the UIDs joined by "|", so this patient would be another's study.
  if (/\|\d+(\.\d+)+[\0 ]*(\||$)/.test(values.get(TAG.patientId) ?? ''))
    throw malformed('its patient ID holds "|" and a UID');
  return { sopClass, study, series, instance };
}
