import { getEngine } from '../../core/engine/engine.js';
import { targetOf } from '../../core/labelmap/target.js';
import { volumeMl, voxelCount } from '../../core/labelmap/voxel-grid.js';
import type { OpenImage } from '../../core/series/frame-of-reference.js';
import { readMasks } from '../formats/masks/read.js';
import type { LoadedSegmentation, SegmentationInput, SegmentationOptions } from './load-segmentation.js';
import type { LoadedSeries } from './load-series.js';
import { readBytes } from './read-bytes.js';

/** A series has the frames of a file together, in stored order. */
function openImagesOf({ images }: LoadedSeries): OpenImage[] {
  const counts = new Map<string | undefined, number>();
  return images
    .map(({ metadata }) => {
      const frame = counts.get(metadata.sopInstanceUid) ?? 0;
      counts.set(metadata.sopInstanceUid, frame + 1);
      return { metadata: { ...metadata, byteLength: 0 }, frame, name: '' };
    })
    .map((image) => ({ ...image, frameCount: counts.get(image.metadata.sopInstanceUid)! }));
}

export async function load(
  inputs: readonly SegmentationInput[],
  {
    images,
    credentials = 'same-origin',
    engine = getEngine(),
    signal = new AbortController().signal,
  }: SegmentationOptions,
): Promise<LoadedSegmentation> {
  const from = { engine, credentials, base: globalThis.document?.baseURI };
  const files = await Promise.all(inputs.map((input) => readBytes(input, from, signal))).finally(() =>
    signal.throwIfAborted(),
  );
  const target = images && targetOf(openImagesOf(images));
  const { segments, warnings } = await readMasks(files, target, { engine, signal });
  return {
    segments: segments.map(({ index, label, color, grid, mask }) => ({
      index,
      label,
      color,
      voxelCount: voxelCount(mask),
      volumeMl: volumeMl(grid, mask),
      grid,
      mask,
    })),
    warnings,
  };
}
