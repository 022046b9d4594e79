import { sameItems } from '../../core/base/lists.js';
import { toCredentials } from '../../core/base/text/typed-values.js';
import { getEngine } from '../../core/engine/engine.js';
import { userOf } from '../orthanc-gateway/link-access.js';
import type { OrthancGateway } from '../orthanc-gateway/orthanc-gateway.js';
import { isNothing, NOTHING } from './display-set-store.js';
import type { ListedSet, Subject } from './study-index.js';
import type { ViewerBody } from './viewer-body.js';
import { keyOf, type Arrival, type ViewerSource } from './viewer-source.js';

/** Keeps a viewer's shelf and cells on what its source names. */
export class SourceFollower {
  /** The name under which its viewports share edits. */
  scope = '';

  private arrived?: Arrival;
  private opened: unknown[] = [];
  private user: unknown[] = [];
  private gateway?: OrthancGateway;

  /** `name` is the viewer's, and no other's. */
  constructor(
    private readonly body: ViewerBody,
    private readonly source: ViewerSource,
    private readonly name: string,
  ) {}

  follow(gateway: OrthancGateway | undefined): void {
    this.listenTo(gateway);
    const { source } = this;
    const { host, grid, chrome, shelf } = this.body;
    if (source.arriving && host.isConnected && this.scope) return;
    const subject = !host.isConnected || source.arriving ? NOTHING : source.subject;
    const credentials = toCredentials(host.crossOrigin);
    const key = isNothing(subject) ? [] : [...keyOf(subject), credentials, gateway?.access?.key, source.arrival];
    const user = userOf(gateway);
    const newUser = !sameItems(user, this.user);
    this.user = user;
    if (this.scope && sameItems(key, this.opened)) {
      if (newUser && subject.study) shelf.reread();
      return;
    }
    this.opened = key;
    // Each study has its own edits, which are there again when it is opened again.
    if (!isNothing(subject) || !this.scope) this.scope = `${this.name} ${source.numberOf(subject)}`;
    for (const cell of grid.all) cell.clear();
    chrome.say('');
    shelf.open(subject, { engine: getEngine(), credentials, base: host.baseURI, gateway: gateway?.access });
  }

  /** The first picture need not wait for the list. */
  async preview({ inputs, study }: Subject): Promise<void> {
    const { grid, host } = this.body;
    const { arrival, dropped } = this.source;
    const sourceOf = (series: string): ListedSet['source'] => ({ sources: study ? undefined : inputs, study, series });
    for (const cell of grid.visible) {
      cell.wanted = arrival?.cells[cell.id];
      const isFirst = cell === grid.stacks[0] && !arrival;
      const series = isFirst ? (dropped ? '' : (host.series?.trim() ?? '')) : cell.wanted?.split(' ')[0];
      const fused = arrival?.cells[`${cell.id} fused`];
      if (series !== undefined) cell.preview(sourceOf(series));
      if (fused) cell.fuse(fused, sourceOf(fused.split(' ')[0]));
    }
    host.requestUpdate();
    if (!arrival || arrival === this.arrived) return;
    this.arrived = arrival;
    await host.updateComplete;
    arrival.restart();
  }

  private listenTo(gateway: OrthancGateway | undefined): void {
    if (gateway === this.gateway) return;
    this.gateway?.removeEventListener('dicom-store', this.onStore);
    (this.gateway = gateway)?.addEventListener('dicom-store', this.onStore);
  }

  /** What is stored into the study joins the list. */
  private readonly onStore = ({ detail }: GlobalEventHandlersEventMap['dicom-store']): void => {
    if (detail.study === this.source.subject.study) this.body.shelf.reread();
  };
}
