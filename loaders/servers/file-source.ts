import { DicomError } from '../../core/base/problem.js';
import type { ImageFile, Source } from '../../core/data/source.js';
import type { Engine } from '../../core/engine/engine.js';
import { readContent } from '../formats/content.js';
import type { Call } from './connection.js';

async function imageFileOf(bytes: Uint8Array, engine: Engine): Promise<ImageFile> {
  // The cache charges a frame for its whole buffer, and samples must be aligned in it.
  const content = await readContent(bytes.byteOffset ? bytes.slice() : bytes, engine);
  if ('images' in content) return content;
  throw new DicomError('not-dicom', 'The server sent something other than a DICOM image. Check its address.');
}

/** An instance that is fetched whole. */
export function fileSource(url: string, engine: Engine, fetchFile: (call: Call) => Promise<Uint8Array>): Source {
  return {
    id: url,
    name: url,
    url,
    // It is known to be an instance of the series, so that its loss is worth a warning.
    numbered: true,
    read: async (context) => imageFileOf(await fetchFile({ ...context, timeout: engine.timeout }), engine),
  };
}
