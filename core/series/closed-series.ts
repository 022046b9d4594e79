import { DicomError } from '../base/problem.js';
import { SharedFile, type Lease } from '../data/shared-file.js';
import type { Frame } from '../image/frame.js';
import type { SeriesLoad } from './series-load.js';
import type { ImageSlice } from './slice.js';

/** Milliseconds that a file stays open after a frame, so that a file of many frames is not read anew for each. */
const LINGER = 2000;

/** Reads a frame's file again, for an edit that has outlived its series. */
export async function frameOfClosed(series: SeriesLoad, slice: ImageSlice): Promise<Frame> {
  const { entry, metadata } = slice;
  const { source } = entry;
  const lease: Lease = { priority: () => 0, onProgress: () => undefined };
  const file = SharedFile.lease(series.dataStore, source, lease);
  try {
    const header = await file.readHeader();
    const now = Array.isArray(header) ? header[slice.frame] : undefined;
    // A described file is checked against its description when it is read.
    if (!source.known && !(now?.sopInstanceUid === metadata.sopInstanceUid && now?.digest === metadata.digest))
      throw new DicomError('file-changed', 'The file has changed since it was first read.', source.name);
    entry.file = file;
    return await series.frame(slice);
  } finally {
    setTimeout(() => file.release(lease), LINGER);
  }
}
