// A file of many images that can only be read whole, such as NIfTI, may not fit the cache beside its frames. Its bytes are
// then kept as Blobs, so that a frame which is needed again does not cost another download.

import type { ImageFile } from '../../../core/data/source.js';
import type { Engine } from '../../../core/engine/engine.js';
import { FileVersion } from '../../bytes/file-version.js';
import { Spool } from '../../bytes/spool.js';
import type { FirstAnswer } from './remote-file.js';

/** The share of the cache past which a file is likely to be evicted while it is still in use. */
const SHARE = 0.25;

/** Bytes copied out at a time. */
const PIECE = 2 ** 23;

/** By the `lifetime` of the file's reads. */
const kept = new WeakMap<AbortSignal, { spool: Spool; version: FileVersion }>();

export async function keepDownload(
  { response }: FirstAnswer,
  bytes: Uint8Array,
  { images, byteLength }: ImageFile,
  engine: Engine,
  lifetime: AbortSignal,
): Promise<void> {
  if (images.length < 2 || byteLength < SHARE * engine.cacheBudget) return;
  const version = new FileVersion();
  version.check(response);
  const spool = await Spool.of(bytes);
  // Bytes that found no room as Blobs would stay in memory, outside the budget.
  if (spool.refused > 0 || lifetime.aborted) return;
  kept.set(lifetime, { spool, version });
  lifetime.addEventListener('abort', () => kept.delete(lifetime));
}

/** The file's bytes, if they have been kept. The answer is then only used to see that the file is still the same. */
export async function keptDownload(
  { response, body }: FirstAnswer,
  lifetime: AbortSignal,
): Promise<Uint8Array | undefined> {
  const { spool, version } = kept.get(lifetime) ?? {};
  if (!spool) return undefined;
  body?.cancel().catch(() => undefined);
  version?.check(response);
  const bytes = new Uint8Array(spool.size);
  for (let at = 0; at < bytes.length; at += PIECE) bytes.set(await spool.read(at, at + PIECE), at);
  return bytes;
}
