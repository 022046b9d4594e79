// `save()` and `restore()` of a `<study-viewer>`: its layout and cells, around what each viewport saves.

import { DicomError } from '../../core/base/problem.js';
import { toCredentials } from '../../core/base/text/typed-values.js';
import { ensureScope } from '../../core/editing/scope-membership.js';
import type { Scope } from '../../core/editing/scope.js';
import { studyOfShape } from '../../core/editing/study-key.js';
import { getEngine } from '../../core/engine/engine.js';
import type { SeriesGeometry } from '../../core/series/series-geometry.js';
import { isImageSet } from '../../core/study/display-set.js';
import { parseLayout } from '../../core/study/layout.js';
import { geometryOf } from '../../core/viewport/shown-series.js';
import { View } from '../../core/viewport/view.js';
import {
  checkStudies,
  editsOf,
  extentOf,
  prepareEdits,
  studyOfSegment,
} from '../../loaders/assembly/sessions/study-edits.js';
import {
  applyView,
  captureView,
  fetchSession,
  noStudy,
  studyChanged,
} from '../../loaders/assembly/sessions/view-session.js';
import { writeSession, type Session, type SessionView } from '../../loaders/formats/sessions/session-file.js';
import type { ImagesKey } from '../../loaders/formats/sessions/stored-segments.js';
import type { FileInput } from '../../loaders/sources/read-bytes.js';
import type { SourceOptions } from '../../loaders/sources/sources.js';
import { gatewayOf } from '../orthanc-gateway/gateway-link.js';
import type { CellView } from './cell-view.js';
import type { ViewerBody } from './viewer-body.js';

const optionsOf = ({ host }: ViewerBody): SourceOptions => ({
  engine: getEngine(),
  credentials: toCredentials(host.crossOrigin),
  base: host.baseURI,
  gateway: gatewayOf(host)?.access,
});

const viewsOf = (cells: CellView[]): View[] =>
  cells.flatMap(({ linked, showsImages }) => (showsImages && linked?.view) || []);

function scopeOf({ cells }: ViewerBody): Scope {
  const view = cells.first.linked?.view;
  if (!view) throw noStudy();
  return ensureScope(view);
}

/** The study's series with this UID, or each that has none. They are read in turn, and closed again. */
export async function* readSeries(body: ViewerBody, { series: uid = '' }: ImagesKey): AsyncIterable<SeriesGeometry> {
  const sets = body.model.store.sets.filter(
    (set) => isImageSet(set) && (set.series.uid === uid || (!uid && !set.series.study)),
  );
  for (const { source } of sets) {
    const view = new View({ canvas: () => undefined, size: () => ({ width: 1, height: 1 }) }, false);
    view.change('page', { series: source.series || undefined });
    const inputs = source.sources ?? [`gateway:${source.study}/${source.series}`];
    view.open((await view.registries.scenes.load('stack')).create(view, inputs, optionsOf(body)));
    try {
      await view.until(({ reading }) => !reading);
      const geometry = geometryOf(view);
      if (geometry) yield geometry;
    } finally {
      view.open();
    }
  }
}

function captureCell({ cell, linked, showsImages, otherElement }: CellView): SessionView {
  const own = showsImages && linked ? captureView(linked.view) : { fused: [] };
  const otherState = (otherElement as { state?: unknown } | undefined)?.state;
  const ids = { cell: cell.id, set: cell.set?.id, fusedSet: cell.fused?.id };
  return { ...ids, ...own, ...(typeof otherState === 'object' && otherState && { otherState }) };
}

export async function saveViewer(body: ViewerBody): Promise<Blob> {
  const { host, model, cells, sessions } = body;
  const name = body.scope;
  await host.settled();
  if (model.store.sets.length === 0) throw noStudy();
  if (name && name !== body.scope && body.work.modified) throw studyChanged();
  const scope = scopeOf(body);
  const { studies: shown, targets } = extentOf(scope, viewsOf(cells.visible));
  const { edits, markSaved } = editsOf({ scope, targets });
  const ofCells = cells.visible.flatMap(({ cell }) => cell.set?.series.study || []);
  const studies = new Set([
    ...shown,
    ...ofCells,
    ...edits.shapes.map(studyOfShape),
    ...edits.segments.map(studyOfSegment),
  ]);
  const viewer = { layout: model.grid.layout.name, active: model.grid.active.id, linked: model.linked };
  const views = cells.visible.map(captureCell);
  body.work.noteSaving(markSaved);
  return writeSession({ studies: [...studies], viewer, views, derived: sessions.derived, ...edits });
}

/** The Study Instance UIDs of the list, and the keys of the images that have none. */
async function openStudies(body: ViewerBody, session: Session): Promise<string[]> {
  const { model, cells } = body;
  const open = [
    ...model.store.sets.map(({ series }) => series.study),
    ...extentOf(scopeOf(body), viewsOf(cells.all)).studies,
  ];
  if (session.studies.some((study) => open.includes(study))) return open;
  for await (const { stacks } of readSeries(body, { frameOfReference: '', digest: '' })) open.push(...stacks.keys());
  return open;
}

/** Returns each cell with the view that it is to show. */
function arrange(body: ViewerBody, { viewer, views }: Session): [CellView, SessionView][] {
  const { host, model, cells } = body;
  const { grid, store } = model;
  const layout = viewer && parseLayout(viewer.layout);
  if (layout) {
    host.layout = layout.name;
    cells.setLayout(layout);
  }
  // The cells of a group follow each other, and those of a linked layout would while their views are set.
  model.linked = false;
  const pairs = views.flatMap((view): [CellView, SessionView][] => {
    const cell = viewer ? grid.visible.find(({ id }) => id === view.cell) : grid.active;
    const set = store.find(view.set ?? view.state?.series);
    const fused = view.fusedSet === undefined ? undefined : store.find(view.fusedSet);
    if (view.set !== undefined && (!set || (view.fusedSet !== undefined && !fused))) {
      const message = 'The session shows a series that this study does not have here.';
      body.warn({ code: 'no-such-series', message, source: '' });
    }
    if (!cell || !set || !grid.open(set, cell)) return [];
    cell.fuse(fused);
    return [[cells.of(cell), view]];
  });
  grid.activate(grid.visible.find(({ id }) => id === viewer?.active) ?? grid.active);
  host.requestUpdate();
  return pairs;
}

export async function restoreViewer(body: ViewerBody, file: FileInput): Promise<void> {
  const { host, model, cells, sessions } = body;
  const session = await fetchSession(file, optionsOf(body));
  await host.settled();
  if (model.store.sets.length === 0) throw noStudy();
  if (session.viewer && !parseLayout(session.viewer.layout))
    throw new DicomError(
      'invalid-session',
      'This session cannot be restored: it has a layout that this release lacks.',
    );
  const scope = scopeOf(body);
  checkStudies(session, await openStudies(body, session));
  const restoring = await prepareEdits(session, viewsOf(cells.all), sessions);
  if (scope !== scopeOf(body)) throw studyChanged();
  const { targets } = extentOf(scope, viewsOf(cells.visible));
  restoring.apply({ scope, targets, studies: session.viewer ? undefined : session.studies });
  body.work.noteSaving(undefined);
  for (const warning of restoring.warnings) body.warn(warning);

  const pairs = arrange(body, session);
  await host.settled();
  if (scope !== scopeOf(body)) return;
  for (const [{ linked, showsImages, otherElement }, view] of pairs) {
    if (showsImages && linked) await applyView(linked.view, view);
    else if (otherElement && view.otherState) Object.assign(otherElement, { state: view.otherState });
  }
  if (session.viewer?.linked) model.toggleLinked();
  await host.settled();
  scope.history.forgetShown();
}
