import { onDemand } from '../../core/base/lazy.js';
import type { SeriesGeometry } from '../../core/series/series-geometry.js';
import type { SessionHost } from '../../loaders/assembly/sessions/study-edits.js';
import type { ImagesKey } from '../../loaders/formats/sessions/stored-segments.js';
import type { FileInput } from '../../loaders/sources/read-bytes.js';
import type { ViewerBody } from './viewer-body.js';

const sessionCode = (): Promise<typeof import('./session-code.js')> =>
  onDemand(() => import('./session-code.js'), 'sessions');

/** The sessions and drafts of a viewer. Their code is fetched when it is needed. */
export class ViewerSessions implements SessionHost {
  private prefetched = false;

  constructor(private readonly body: ViewerBody) {}

  get derived(): SessionHost['derived'] {
    return this.body.model.derived.idsIn(this.body.scope);
  }

  set derived(idsBySet: SessionHost['derived']) {
    this.body.model.derived.noteRestored(this.body.scope, idsBySet);
  }

  readonly openSeries = (key: ImagesKey): AsyncIterable<SeriesGeometry> => this.read(key);

  /** Call it at each update of the viewer. The code may be gone from the site by the time that edits are saved. */
  update(): void {
    const { host, cells, work } = this.body;
    for (const { freehandRoi } of cells.all) freehandRoi.drafts = host.drafts;
    if (this.prefetched || !work.modified) return;
    this.prefetched = true;
    sessionCode().catch(() => undefined);
  }

  async save(): Promise<Blob> {
    return (await sessionCode()).saveViewer(this.body);
  }

  async restore(session: FileInput): Promise<void> {
    return (await sessionCode()).restoreViewer(this.body, session);
  }

  private async *read(key: ImagesKey): AsyncIterable<SeriesGeometry> {
    yield* (await sessionCode()).readSeries(this.body, key);
  }
}
