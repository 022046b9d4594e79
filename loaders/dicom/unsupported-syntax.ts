import { DicomError } from '../../core/base/problem.js';

const isVideo = (uid: string): boolean => /^1\.2\.840\.10008\.1\.2\.4\.10[0-8](\.1)?$/.test(uid);

export function unsupportedSyntax(uid: string): DicomError {
  const what = isVideo(uid) ? `is video (transfer syntax ${uid})` : `has the transfer syntax ${uid}`;
  return new DicomError(
    'unsupported-syntax',
    `This image ${what}, which is not supported. Convert it, or have the server send it uncompressed.`,
  );
}
