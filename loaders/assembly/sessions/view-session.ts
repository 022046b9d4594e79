// `save()` and `restore()` of one viewport. The viewer's use the same parts for each of its cells.

import { DicomError } from '../../../core/base/problem.js';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import { LAYER_SETTINGS } from '../../../core/viewport/layer-settings.js';
import { pick } from '../../../core/viewport/settings.js';
import { fromViewState } from '../../../core/viewport/view-state.js';
import type { View } from '../../../core/viewport/view.js';
import { readSession, writeSession, type Session, type SessionView } from '../../formats/sessions/session-file.js';
import { readBytes, type FileInput } from '../../sources/read-bytes.js';
import type { SourceOptions } from '../../sources/sources.js';
import { checkStudies, editsOf, extentOf, prepareEdits } from './study-edits.js';

export const noStudy = (): DicomError =>
  new DicomError('no-image', 'There is no study to save or restore. Open the images first.');

export const studyChanged = (): DicomError =>
  new DicomError('other-study', 'Another study was opened before the session was ready, so nothing was done.');

/** Resolves once the images are in order, and the files of the view's layers are read. */
export async function ready(view: View): Promise<void> {
  await view.until(({ reading }) => !reading && !view.waiting);
  await view.code.loaded();
  await Promise.allSettled(view.layers.parts('status').map(async (status) => status.loaded?.()));
}

export async function fetchSession(file: FileInput, options: SourceOptions): Promise<Session> {
  return readSession((await readBytes(file, options, new AbortController().signal)).bytes);
}

export const captureView = (view: View): SessionView => ({
  state: { ...view.state, series: view.load?.seriesUid },
  fused: view.layers.parts('fused').map(({ settings }) => pick(settings.current, LAYER_SETTINGS)),
});

/** As the user's own settings, so that they do not stay for the next series. */
export async function applyView(view: View, { state, fused }: SessionView): Promise<void> {
  if (!state) return;
  const { series, ...settings } = fromViewState(state);
  if (series && series !== view.load?.seriesUid) {
    if (!view.load?.seriesList.some(({ uid }) => uid === series)) {
      const message = 'The session was saved on another series of this study, so its view is not restored.';
      return view.warn({ code: 'no-such-series', message, source: '' });
    }
    view.run('set', { series });
  }
  await ready(view);
  view.change('reader', settings);
  for (const [at, source] of view.layers.parts('fused').entries()) if (fused[at]) source.change('reader', fused[at]);
}

export async function saveView(view: View): Promise<Blob> {
  const { scene } = view;
  await ready(view);
  const scope = ensureScope(view);
  const extent = extentOf(scope, [view, ...scope.shownViews]);
  if (scene && scene !== view.scene) throw studyChanged();
  if (extent.studies.length === 0) throw view.error ?? noStudy();
  return writeSession({ studies: extent.studies, views: [captureView(view)], derived: {}, ...editsOf(extent).edits });
}

export async function restoreView(view: View, file: FileInput): Promise<void> {
  const base = view.host.element?.baseURI;
  const session = await fetchSession(file, { engine: view.engine, credentials: 'same-origin', base });
  await Promise.all([view, ...ensureScope(view).views].map(ready));
  const { scene } = view;
  const scope = ensureScope(view);
  const views = [...new Set([view, ...scope.shownViews])];
  const extent = extentOf(scope, views);
  if (extent.studies.length === 0) throw view.error ?? noStudy();
  checkStudies(session, extent.studies);
  const restoring = await prepareEdits(session, views);
  if (scene !== view.scene || scope !== ensureScope(view)) throw studyChanged();
  const own = session.views.find(({ state }) => state?.series === view.load?.seriesUid) ?? session.views.at(0);
  restoring.apply({ ...extent, studies: session.studies });
  for (const warning of restoring.warnings) view.warn(warning);
  if (own) await applyView(view, own);
  await ready(view);
  // The change of camera is no step to undo either.
  view.flushUpdate();
  scope.history.forgetShown();
}
