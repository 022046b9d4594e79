import { html, type ReactiveElement } from 'lit';
import type { Problem } from '../../../core/base/problem.js';
import { t } from '../../../core/base/text/translate.js';
import type { Style } from '../../../core/viewport/dom/styles.js';
import { pageViews } from '../../../core/viewport/page-views.js';
import { findGateway } from '../../orthanc-gateway/gateway-link.js';
import type { OrthancGateway } from '../../orthanc-gateway/orthanc-gateway.js';
import { viewportWatchers } from '../viewport/viewport-context.js';
import type { LoadingBody } from './server-panel.js';

/** The life cycle of a panel that follows its gateway and the page's viewports. */
export abstract class ServerPanelBody<Host extends ReactiveElement & { gateway?: string }> implements LoadingBody {
  abstract readonly styles: Style[];
  protected gateway?: OrthancGateway;

  constructor(readonly host: Host) {}

  abstract render(): unknown;

  hostConnected(): void {
    viewportWatchers.add(this.onViewport);
    this.host.requestUpdate();
  }

  hostDisconnected(): void {
    viewportWatchers.delete(this.onViewport);
    // Later, so that moving the element in the page does not count as removing it.
    queueMicrotask(() => this.hostUpdate());
  }

  hostUpdate(): void {
    this.gateway = findGateway(this.host);
    this.follow();
  }

  async settled(): Promise<void> {
    await pageViews().gate;
    const rendered = (): unknown => this.host.isConnected && this.host.updateComplete;
    await rendered();
    this.hostUpdate();
    try {
      await this.loaded();
    } finally {
      await rendered();
    }
  }

  /** Starts or stops loading, if what is asked for has changed. It is also called once the host has left its page. */
  protected abstract follow(): void;

  protected abstract loaded(): Promise<void>;

  /** Whether a change in a viewport changes what the panel shows. */
  protected isOutdated(): boolean {
    return false;
  }

  protected renderProblem({ message }: Problem, retry: () => void): unknown {
    return html`<div class="problem">
      <p role="alert">${message}</p>
      <button class="worded" @click=${retry}>${t('Try again')}</button>
    </div>`;
  }

  private readonly onViewport = (): void => {
    if (this.isOutdated()) this.host.requestUpdate();
  };
}
