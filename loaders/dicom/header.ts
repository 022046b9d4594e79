import type { ReadContext } from '../../core/data/source.js';
import { concatenate } from '../bytes/bytes.js';
import type { FileBytes } from '../bytes/file-bytes.js';
import { DataSet, viewOf, type DataElement } from './data-set.js';
import { pixelDataTag } from './image/pixel-format.js';
import { dicomStart, parseDicom, type DicomFile } from './part10.js';
import { ElementReader } from './element-reader.js';
import * as Tag from './tags.js';
import { transferSyntaxOf } from './transfer-syntax.js';

/** A file with no pixels by then is read whole. */
const MAX_HEADER = 2 ** 28;

/** A DICOM image up to the start of its pixels. */
export interface ImageHeader extends DicomFile {
  /** It holds only as much of the pixels as came with the header. */
  pixels: DataElement;
  /** Where in the file the value of the pixels starts. */
  pixelStart: number;
  /** The length that the file states for pixels that are not encapsulated. */
  pixelLength: number;
}

export interface Opening {
  /** The start of the file, as far as it has been read. */
  head: Uint8Array;
  /** `head` is the whole file. */
  ended: boolean;
  /** Undefined if the file can only be understood whole. */
  header?: ImageHeader;
}

/** The meta header is always explicit little endian, and comes before anything that is deflated (PS3.10 7.1). */
function isDeflated(head: Uint8Array, start: number): boolean {
  const meta = new DataSet();
  new ElementReader(head, start).readInto(meta, { explicit: true, littleEndian: true }, (tag) => tag >>> 16 <= 2);
  return Boolean(transferSyntaxOf(meta.text(Tag.TransferSyntaxUID))?.deflated);
}

/** An overlay in an unused bit of the pixels is read from the pixels of every frame. */
const hasEmbeddedOverlay = (top: DataSet): boolean =>
  [...top.elements.keys()].some(
    (tag) =>
      tag >>> 24 === 0x60 &&
      (tag & 0x1ffff) === (Tag.OverlayRows & 0xffff) &&
      !top.has(tag - Tag.OverlayRows + Tag.OverlayData),
  );

function imageHeader(file: DicomFile, head: Uint8Array, tag: number): ImageHeader | undefined {
  const { dataSet } = file;
  const pixels = dataSet.elements.get(tag)!;
  // A file without a UID is known by a digest of all its bytes.
  if (!dataSet.has(Tag.Rows) || !dataSet.text(Tag.SOPInstanceUID)) return undefined;
  if (!pixels.fragments && hasEmbeddedOverlay(dataSet)) return undefined;
  const pixelStart = pixels.bytes.byteOffset - head.byteOffset;
  const pixelLength = viewOf(head).getUint32(pixelStart - 4, pixels.littleEndian);
  return { ...file, pixels, pixelStart, pixelLength };
}

/** Reads more and more of a file, from `length` bytes, until its pixels start. */
export async function readOpening(file: FileBytes, length: number, context: ReadContext): Promise<Opening> {
  let head: Uint8Array = new Uint8Array();
  for (; ; length *= length < 2 ** 18 ? 4 : 2) {
    head = concatenate([head, await file.read(head.length, length, context)]);
    const ended = head.length < length;
    const start = dicomStart(head);
    if (ended || start === undefined || length > MAX_HEADER || isDeflated(head, start)) return { head, ended };
    const parsed = await parseDicom(head, start);
    const tag = pixelDataTag(parsed.dataSet);
    if (tag !== undefined) return { head, ended, header: imageHeader(parsed, head, tag) };
  }
}
