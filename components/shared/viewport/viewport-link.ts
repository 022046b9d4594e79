import { ContextEvent, ContextProvider, createContext } from '@lit/context';
import type { ReactiveController, ReactiveElement } from 'lit';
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
  new ContextProvider(element, { context: viewportContext, initialValue: viewport });
  const report = (): void => {
    if (element.isConnected) viewports.add(viewport);
    else viewports.delete(viewport);
    for (const watch of viewportWatchers) watch(viewport);
  };
  view.events.on('update', report);
  view.events.on('connection-change', report);
}

/** Finds the viewport that an element is in, or the one that its `for` names in the same root. */
export class ViewportLink implements ReactiveController {
  viewport?: Viewport;

  constructor(
    private readonly host: ReactiveElement & { for: string },
    private readonly onChange: (previous: Viewport | undefined) => void,
  ) {
    host.addController(this);
  }

  hostConnected(): void {
    this.find();
    viewportWatchers.add(this.onViewport);
  }

  hostUpdate(): void {
    this.find();
  }

  hostDisconnected(): void {
    viewportWatchers.delete(this.onViewport);
    // A move within one go is not a change.
    queueMicrotask(() => this.find());
  }

  find(): void {
    const { host, viewport: previous } = this;
    const id = host.for?.trim();
    const from = !host.isConnected ? null : id ? (host.getRootNode() as Document).getElementById(id) : host;
    this.viewport = undefined;
    from?.dispatchEvent(new ContextEvent(viewportContext, host, (found) => (this.viewport ??= found)));
    if (this.viewport !== previous) this.onChange(previous);
  }

  /** The viewport's tag may be defined after this one, and what `for` names may come later or be replaced. */
  private readonly onViewport = (): void => {
    if (!this.viewport?.element.isConnected) this.find();
  };
}
