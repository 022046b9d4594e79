import { sameItems } from '../../../core/base/lists.js';
import { ensureScope, scopeNamed } from '../../../core/editing/scope-membership.js';
import type { Scope } from '../../../core/editing/scope.js';
import type { View } from '../../../core/viewport/view.js';
import { viewports, type Viewport } from '../viewport/viewport-link.js';
import { watchViewports } from './scope-members.js';
import type { PanelBody, ScopePanel } from './scope-panel.js';

const watches = new Set<ScopeWatch>();

watchViewports(() => watches.forEach((watch) => watch.check()));

/** Keeps a panel up to date with its scope, and with the series that the scope's viewports show. */
export class ScopeWatch {
  scope?: Scope;

  private stopListening?: () => void;
  private series = '';
  private loads: unknown[] = [];

  constructor(private readonly host: ScopePanel<PanelBody>) {}

  /** The viewport that takes the panel's commands. */
  get viewport(): Viewport | undefined {
    const named = this.host.scope?.trim() ? undefined : this.host.link.viewport;
    return named ?? this.viewports[0];
  }

  get view(): View | undefined {
    return this.viewport?.view;
  }

  /** Without those that are hidden, which may still hold another patient. */
  get viewports(): Viewport[] {
    const shown = this.scope?.shownViews;
    return [...viewports].filter(({ view }) => shown?.includes(view));
  }

  /** Call it when the panel is added, removed or updated. */
  check(): void {
    const { host } = this;
    const name = host.scope?.trim();
    // What `for` names may have come into the page since.
    if (!name && !host.link.viewport) host.link.find();
    const view = host.link.viewport?.view;
    const scope = !host.isConnected ? undefined : name ? scopeNamed(name) : view && ensureScope(view);
    if (host.isConnected) watches.add(this);
    else watches.delete(this);
    const series = (scope?.shownViews ?? [])
      .map(({ load, scene, tool }) => [load?.seriesUid, load?.reading, load?.complete, scene?.timePoint, tool])
      .join();
    // Files without UIDs differ in nothing else.
    const loads = (scope?.shownViews ?? []).map(({ scene }) => scene);
    if (scope === this.scope && series === this.series && sameItems(loads, this.loads)) return;
    this.stopListening?.();
    this.stopListening = scope?.events.on('change', this.refresh);
    this.scope = scope;
    this.series = series;
    this.loads = loads;
    this.refresh();
  }

  async settled(): Promise<void> {
    this.check();
    await Promise.allSettled(this.viewports.map(({ element }) => element.settled()));
    this.check();
  }

  private readonly refresh = (): void => this.host.requestUpdate();
}
