import { ContextEvent } from '@lit/context';
import type { ReactiveController, ReactiveElement } from 'lit';
import { viewportContext, viewportWatchers, type Viewport } from './viewport-context.js';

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
