import { sameItems } from '../../../core/base/lists.js';
import { ensureScope, scopeNamed } from '../../../core/editing/scope-membership.js';
import type { Scope } from '../../../core/editing/scope.js';
import { pageViews } from '../../../core/viewport/page-views.js';
import type { View } from '../../../core/viewport/view.js';
import { viewports, type Viewport } from '../viewport/viewport-context.js';
import { prefetchSavingCode } from './saving-code.js';
import type { PanelBody, ScopePanel } from './scope-panel.js';

/** Undefined for a viewport that `createViewport` has made. */
export const elementViewportOf = (view: View | undefined): Viewport | undefined =>
  [...viewports].find((viewport) => viewport.view === view);

/** Keeps a panel up to date with its scope, and with the series that the scope's viewports show. */
export class ScopeWatch {
  scope?: Scope;

  private stopListening?: () => void;
  private stopWatching?: () => void;
  /** What the panel was last rendered for. Most updates of a view, such as those of a drag, change none of it. */
  private shown: unknown[] = [];

  constructor(private readonly host: ScopePanel<PanelBody>) {}

  /** The view that takes the panel's commands. */
  get view(): View | undefined {
    const named = this.host.scope?.trim() ? undefined : this.host.link.viewport?.view;
    return named ?? this.views[0];
  }

  /** Without those that are hidden, which may still hold another patient. */
  get views(): View[] {
    const shown = this.scope?.shownViews;
    return [...pageViews().views].filter((view) => shown?.includes(view));
  }

  /** Call it when the panel is added, removed or updated. */
  check(): void {
    const scope = this.host.isConnected ? this.findScope() : undefined;
    this.watchPage(this.host.isConnected);
    const shown = (scope?.shownViews ?? []).flatMap(({ load, scene, tool }) => [
      scene,
      scene?.timePoint,
      load?.seriesUid,
      load?.reading,
      load?.complete,
      tool,
    ]);
    if (scope === this.scope && sameItems(shown, this.shown)) return;
    this.stopListening?.();
    this.stopListening = scope?.events.on('change', () => this.onScopeChange());
    this.scope = scope;
    this.shown = shown;
    this.host.requestUpdate();
  }

  async settled(): Promise<void> {
    this.check();
    await Promise.allSettled(this.views.map((view) => elementViewportOf(view)?.element.settled() ?? view.loaded()));
    this.check();
  }

  private findScope(): Scope | undefined {
    const { link, scope } = this.host;
    if (scope?.trim()) return scopeNamed(scope.trim());
    // What `for` names may have come into the page since.
    if (!link.viewport) link.find();
    return link.viewport && ensureScope(link.viewport.view);
  }

  private watchPage(watching: boolean): void {
    if (watching === Boolean(this.stopWatching)) return;
    this.stopWatching?.();
    this.stopWatching = watching ? pageViews().events.on('update', () => this.check()) : undefined;
  }

  private onScopeChange(): void {
    const viewport = elementViewportOf(this.view);
    if (viewport) prefetchSavingCode(viewport);
    this.host.requestUpdate();
  }
}
