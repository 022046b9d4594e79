import { withIdleTimeout } from '../../core/base/idle-timeout.js';
import { toDicomError } from '../../core/base/problem.js';
import type { Source } from '../../core/data/source.js';
import type { StackScene } from '../../core/viewport/scenes/stack-scene.js';
import type { VolumeScene } from '../../core/viewport/scenes/volume-scene.js';
import type { View } from '../../core/viewport/view.js';
import type { DataSet } from '../../loaders/dicom/data-set.js';

/** The file of the image on screen. A plane through a volume has none, so its series' first file stands for it. */
export function fileShownBy({ scene, volumetric }: View): Source | undefined {
  if (!scene?.image) return undefined;
  const slice = volumetric ? (scene as VolumeScene).load.shared.series.slices[0] : (scene as StackScene).image?.slice;
  return slice?.entry.source;
}

/** Reads the file again, since a viewport keeps only its pixels. Empty for one that is not DICOM. */
export async function dataSetsOf(source: Source, timeout: number, outer: AbortSignal): Promise<DataSet[]> {
  try {
    const file = await withIdleTimeout(timeout, outer, (signal, onProgress) => source.read({ signal, onProgress }));
    return ('header' in file && (file.header as DataSet[])) || [];
  } catch (error) {
    throw toDicomError(error, source.name, 'loader-failed', 'The file could not be read');
  }
}
