import { onDemand } from '../../../core/base/lazy.js';
import type { ImageFile } from '../../../core/data/source.js';
import { startsWith } from '../../bytes/bytes.js';
import { decodeTextFile } from '../../bytes/text.js';
import type { VolumeFileContent } from './text-header.js';

const META_IMAGE = /^ *(ObjectType *= *Image|NDims *= *\d)/m;

/** Undefined unless the bytes are NRRD or MetaImage. */
export async function readVolumeFile(bytes: Uint8Array): Promise<VolumeFileContent | undefined> {
  if (startsWith(bytes, 'NRRD000')) return (await onDemand(() => import('./nrrd.js'), 'NRRD files')).readNrrd(bytes);
  if (!META_IMAGE.test(decodeTextFile(bytes.subarray(0, 512)))) return undefined;
  return (await onDemand(() => import('./meta-image.js'), 'MetaImage files')).readMetaImage(bytes);
}

export async function readVolumeImages(bytes: Uint8Array): Promise<ImageFile | undefined> {
  const content = await readVolumeFile(bytes);
  return (
    content && (await onDemand(() => import('./volume-file.js'), 'volumes')).volumeFile(content.layout, content.data)
  );
}
