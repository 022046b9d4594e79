import { ContextEvent } from '@lit/context';
import { idsInFor } from '../for-check.js';
import type { ViewportElement } from './viewport-element.js';
import { viewportContext, type Viewport } from './viewport-context.js';

export interface NamedViewport extends Viewport {
  element: ViewportElement;
}

/** What each id in an element's `for` names, if it has any. */
export const namedElements = (host: HTMLElement & { for?: string }): (HTMLElement | null)[] | undefined =>
  idsInFor(host).length > 0
    ? idsInFor(host).map((id) => (host.getRootNode() as Document).getElementById(id))
    : undefined;

/** The viewports whose ids are in an element's `for`, else the one that it is in. */
export function namedViewports(host: HTMLElement & { for?: string }): NamedViewport[] {
  if (!host.isConnected) return [];
  const found = new Set<Viewport>();
  for (const from of namedElements(host) ?? [host])
    from?.dispatchEvent(new ContextEvent(viewportContext, host, (viewport) => found.add(viewport)));
  return [...found] as NamedViewport[];
}
