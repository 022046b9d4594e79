import type { ReactiveElement } from 'lit';
import { sameItems } from '../../core/base/lists.js';
import { gatewayContext, gatewayOf } from '../orthanc-gateway/gateway-link.js';
import { viewerContext } from '../shared/extensions/page-extensions.js';
import { viewportContext, type Viewport } from '../shared/viewport/viewport-context.js';
import type { ViewerBody } from './viewer-body.js';

/** Tells the elements in a viewer, and those that name it in `for`, which its viewports, gateway and extensions are. */
export class ViewerContexts {
  /** The elements that have asked for the viewports since the viewports last changed. */
  private readonly askers = new Set<ReactiveElement>();
  private told: unknown[] = [];

  constructor(private readonly body: ViewerBody) {
    const { host } = body;
    host.addEventListener('context-request', (event) => {
      const asks = (context: unknown): boolean => event.context === context;
      if (asks(viewerContext)) event.callback(body);
      else if (asks(viewportContext)) {
        this.askers.add(event.contextTarget as ReactiveElement);
        for (const viewport of this.viewports) event.callback(viewport);
      } else if (asks(gatewayContext) && host.gateway && event.contextTarget !== host) event.callback(gatewayOf(host));
      else return;
      event.stopImmediatePropagation();
    });
  }

  /** The active viewport is first. If no cell shows images, a hidden viewport is given, so that panels still find the scope. */
  private get viewports(): Viewport[] {
    const { active, visible, first } = this.body.cells;
    const shown = [...new Set([active, ...visible])].filter(({ showsImages }) => showsImages);
    return (shown.length > 0 ? shown : [first]).flatMap(({ linked }) => linked ?? []);
  }

  /** Call it once the viewports are in the page. `more` is anything else that the askers' answers depend on. */
  update(...more: unknown[]): void {
    const now = [...this.viewports, ...more];
    if (sameItems(now, this.told)) return;
    this.told = now;
    const askers = [...this.askers];
    this.askers.clear();
    for (const asker of askers) asker.requestUpdate?.();
  }
}
