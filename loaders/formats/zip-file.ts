import { onDemand } from '../../core/base/lazy.js';
import { startsWith } from '../bytes/bytes.js';
import { dicomStart } from '../dicom/part10.js';
import type { Content } from './content.js';

export const isZip = (bytes: Uint8Array): boolean =>
  (startsWith(bytes, 'PK\x03\x04') || startsWith(bytes, 'PK\x05\x06')) && dicomStart(bytes) === undefined;

export async function readZip(archive: Blob | Uint8Array): Promise<Content> {
  return { archived: await (await onDemand(() => import('../bytes/zip.js'), 'ZIP files')).listZip(archive) };
}
