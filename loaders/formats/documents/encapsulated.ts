import type { DataSet } from '../../dicom/data-set.js';
import * as Tag from '../../dicom/tags.js';

/** By the last number of the SOP class (PS3.4 B.5). */
const EXTENSIONS: Record<string, string | undefined> = { 2: 'xml', 3: 'stl', 4: 'obj', 5: 'mtl' };

export interface Attachment {
  /** Its type is ours and never the file's, so that no browser takes its URL for a page of this origin. */
  blob: Blob;
  isPdf: boolean;
  fileName: string;
}

/** The document inside an encapsulated one (PS3.3 C.24.2). */
export function readAttachment(top: DataSet): Attachment | undefined {
  const padded = top.bytes(Tag.EncapsulatedDocument);
  if (!padded) return undefined;
  const odd = top.number(Tag.EncapsulatedDocumentLength, 'UL') === padded.length - 1;
  const bytes = (odd ? padded.subarray(0, -1) : padded) as Uint8Array<ArrayBuffer>;
  // Readers of PDF allow for other bytes before its header.
  const isPdf = new TextDecoder('latin1').decode(bytes.subarray(0, 1024)).includes('%PDF-');
  const kind = /^1\.2\.840\.10008\.5\.1\.4\.1\.1\.104\.(\d)$/.exec(top.text(Tag.SOPClassUID) ?? '')?.[1];
  return {
    blob: new Blob([bytes], { type: isPdf ? 'application/pdf' : 'application/octet-stream' }),
    isPdf,
    fileName: `document.${isPdf ? 'pdf' : (EXTENSIONS[kind ?? ''] ?? 'bin')}`,
  };
}
