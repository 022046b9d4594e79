import { sameItems } from '../../core/base/lists.js';
import { toCredentials } from '../../core/base/text/typed-values.js';
import { SourceController } from '../../core/data/source-controller.js';
import { getEngine } from '../../core/engine/engine.js';
import { scopeNamed } from '../../core/editing/scope-membership.js';
import { isEmptySource, NO_SOURCE, type StudySource } from '../../core/study/display-set.js';
import { pageScriptsHaveRun, WEB_SCHEMES } from '../../loaders/sources/sources.js';
import { userOf } from '../orthanc-gateway/link-access.js';
import type { OrthancGateway } from '../orthanc-gateway/orthanc-gateway.js';
import { storedFrom } from '../orthanc-gateway/store-button.js';
import { SourceReader } from './study-reader.js';
import type { ViewerBody } from './viewer-body.js';
import { keyOf, type Arrival, type ViewerSource } from './viewer-source.js';

/** Has the model load what the viewer's source names, whenever that or the way to reach it changes. */
export class SourceFollower {
  /** The name under which the viewports share edits. */
  scope = '';

  private readonly controller = new SourceController();
  private applied?: Arrival;
  private user: unknown[] = [];
  private gateway?: OrthancGateway;

  /** `name` is unique to the viewer. */
  constructor(
    private readonly body: ViewerBody,
    private readonly source: ViewerSource,
    private readonly name: string,
  ) {
    body.model.store.events.on('list', () => this.onList());
  }

  follow(gateway: OrthancGateway | undefined): void {
    this.listenTo(gateway);
    const { source, controller } = this;
    const { host, model, chrome } = this.body;
    if (source.arriving && host.isConnected && this.scope) return;
    const wanted = !host.isConnected || source.arriving ? NO_SOURCE : source.current;
    const isEmpty = isEmptySource(wanted);
    const credentials = toCredentials(host.crossOrigin);
    const options = { engine: getEngine(), credentials, base: host.baseURI, gateway: gateway?.access };
    const user = userOf(gateway);
    const isNewUser = !sameItems(user, this.user);
    this.user = user;
    const hasChanged = controller.follow(isEmpty ? [] : keyOf(wanted), options, source.arrival);
    if (!hasChanged && this.scope) {
      if (isNewUser && wanted.study) model.store.reread();
      return;
    }
    // Each study has its own edits, which are there again when it is opened again.
    if (!isEmpty || !this.scope) this.scope = `${this.name} ${source.numberOf(wanted)}`;
    chrome.say('');
    model.load({
      source: wanted,
      signal: controller.signal,
      createReader: (each, signal) => new SourceReader(each, options, signal),
      // The script that registers a data source may come after the one that defines the elements.
      schemeReady: (scheme) => (WEB_SCHEMES.includes(scheme) ? undefined : pageScriptsHaveRun()),
      preview: (files) => this.preview(files),
    });
  }

  private async preview(files: StudySource): Promise<void> {
    const { model, host } = this.body;
    const { arrival, dropped } = this.source;
    if (!arrival) return model.previewSeries(files, dropped ? '' : (host.series?.trim() ?? ''));
    model.previewArrangement(files, arrival);
    if (arrival === this.applied) return;
    this.applied = arrival;
    await host.updateComplete;
    arrival.restart();
  }

  private onList(): void {
    const { model, cells } = this.body;
    // A link's masks are shown once.
    if (this.source.arrival) this.source.arrival.masks = [];
    const scope = scopeNamed(cells.active.scope);
    if (scope) model.derived.noteStored(storedFrom(scope).series, model.store.sets, cells.active);
  }

  private listenTo(gateway: OrthancGateway | undefined): void {
    if (gateway === this.gateway) return;
    this.gateway?.removeEventListener('dicom-store', this.onStore);
    this.gateway = gateway;
    gateway?.addEventListener('dicom-store', this.onStore);
  }

  /** What is stored into the study joins the list. */
  private readonly onStore = ({ detail }: GlobalEventHandlersEventMap['dicom-store']): void => {
    if (detail.study === this.source.current.study) this.body.model.store.reread();
  };
}
