import { createContext } from '@lit/context';
import type { View } from '../../../core/viewport/view.js';
import type { ViewportElement } from './viewport-element.js';

export interface Viewport {
  element: ViewportElement;
  view: View;
}

export const viewportContext = createContext<Viewport>(Symbol.for('dicom-elements.viewport.1'));

/** The viewports that are in a page. */
export const viewports = new Set<Viewport>();

/** For code that arrives later: each hears when any viewport is added, removed or updated. */
export const viewportWatchers = new Set<(viewport: Viewport) => void>();

/** Lets the elements inside a viewport, and those that name it, find it and hear of its updates. */
export function provideViewport(viewport: Viewport): void {
  const { element, view } = viewport;
  // The value never changes, so this is all that the first picture needs of Lit's ContextProvider.
  element.addEventListener('context-request', (event) => {
    if (event.context !== viewportContext) return;
    event.stopPropagation();
    event.callback(viewport);
  });
  const report = (): void => {
    if (element.isConnected) viewports.add(viewport);
    else viewports.delete(viewport);
    for (const watch of viewportWatchers) watch(viewport);
  };
  view.events.on('update', report);
  view.events.on('connection-change', report);
}
