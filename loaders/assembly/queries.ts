// The rarer methods of a viewport. Each fetches its own code, and this list is itself kept out of the first picture.

import { onDemand } from '../../core/base/lazy.js';
import type { SeriesVoxels } from '../../core/data/volume-loader.js';
import type { TagValue } from '../../core/image/tag-value.js';
import type { View } from '../../core/viewport/view.js';
import type { FileInput } from '../sources/read-bytes.js';

const sessions = (): Promise<typeof import('./sessions/view-session.js')> =>
  onDemand(() => import('./sessions/view-session.js'), 'sessions');

export const readTag = async (view: View, keywordOrTag: string): Promise<TagValue | undefined> =>
  (await onDemand(() => import('./tag-texts.js'), 'attributes')).readTag(view, keywordOrTag);

export const voxels = async (view: View): Promise<SeriesVoxels> =>
  (await onDemand(() => import('../../core/editing/segmentation/series-voxels.js'), 'voxels')).voxelsOf(view);

export const save = async (view: View): Promise<Blob> => (await sessions()).saveView(view);

export const restore = async (view: View, session: FileInput): Promise<void> =>
  (await sessions()).restoreView(view, session);
