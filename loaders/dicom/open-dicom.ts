import { DicomError } from '../../core/base/problem.js';
import { startsWith } from '../bytes/bytes.js';
import { decodeTextFile } from '../bytes/text.js';
import { dicomStart, parseDicom, type DicomFile } from './part10.js';

/** Reads bytes that must be DICOM, or says what they are instead. */
export async function openDicom(bytes: Uint8Array): Promise<DicomFile> {
  const start = dicomStart(bytes);
  if (start !== undefined) return parseDicom(bytes, start);
  if (/^\s*<(!doctype html|html|head|body)/i.test(decodeTextFile(bytes.subarray(0, 256)))) {
    throw new DicomError(
      'html-page',
      'This is an HTML web page, not a DICOM file: probably a login or error page. Sign in, or use the address of the file itself.',
    );
  }
  if (startsWith(bytes, 'PK\x03\x04'))
    throw new DicomError(
      'not-dicom',
      'This is a ZIP, where one DICOM file is needed. Unpack it, or open it in a <study-viewer>.',
    );
  throw new DicomError('not-dicom', 'This is not a DICOM file. Check that it is the right file.');
}
