// Tells the formats other than DICOM from their first bytes, and hands them to their readers.

import { onDemand } from '../../core/base/lazy.js';
import type { Engine } from '../../core/engine/engine.js';
import { startsWith } from '../bytes/bytes.js';
import { withDigest } from '../bytes/digest.js';
import { readContent, type Content } from './content.js';
import { readOtherFile, readVolumeImages } from './other-content.js';
import { isZip, readZip } from './zip-file.js';

export { readDicomWithoutImage } from './other-content.js';

async function readPlain(bytes: Uint8Array, opening: string): Promise<Content> {
  const nifti = startsWith(bytes, 'n+1\0', 344) ? 1 : startsWith(bytes, 'n+2\0', 4) && 2;
  if (nifti) return (await onDemand(() => import('./nifti/nifti.js'), 'NIfTI files')).readNifti(bytes, nifti);
  if (isZip(bytes)) return readZip(bytes);
  if (startsWith(bytes, '\x89PNG') || startsWith(bytes, '\xff\xd8\xff')) {
    return (await onDemand(() => import('./web-image.js'), 'PNG and JPEG files')).readWebImage(bytes);
  }
  return (await readVolumeImages(bytes)) ?? readOtherFile(bytes, opening);
}

/** `opening` is the start of the file, as text. A file that `isInflated` is not inflated again. */
export async function readNotDicom(
  bytes: Uint8Array,
  opening: string,
  engine: Engine,
  isInflated?: boolean,
): Promise<Content> {
  if (!isInflated && startsWith(bytes, '\x1f\x8b\x08')) {
    const { gunzip } = await onDemand(() => import('../bytes/gzip.js'), 'gzip files');
    return readContent(await gunzip(bytes), engine, true);
  }
  const content = await readPlain(bytes, opening);
  return 'images' in content ? withDigest(content, () => [bytes]) : content;
}
