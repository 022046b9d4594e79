import { ensureScope } from '../../../core/editing/scope-membership.js';
import { gatewayOf } from '../../orthanc-gateway/gateway-link.js';
import { viewports, viewportWatchers, type Viewport } from '../viewport/viewport-link.js';
import { fetchWriters } from '../../../loaders/assembly/editing/writers.js';

type Watcher = (viewport: Viewport) => void;

function keepMembership({ element, view }: Viewport): void {
  if (element.isConnected) fetchWriters(ensureScope(view), Boolean(gatewayOf(element)));
}

/** Calls `watch` for each viewport in a page, and whenever one is added, removed or updated, once it is in its scope. */
export function watchViewports(watch: Watcher): void {
  viewportWatchers.add(keepMembership).add(watch);
  for (const each of [keepMembership, watch]) for (const viewport of viewports) each(viewport);
}

/** Gives the keys back to the picture. */
export function focusPicture({ element }: Viewport): void {
  element.renderRoot.querySelector<HTMLElement>('.stage')?.focus({ preventScroll: true });
}
