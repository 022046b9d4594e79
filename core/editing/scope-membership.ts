import type { Attachment } from '../base/attachments.js';
import { Emitter } from '../base/emitter.js';
import type { DataStore } from '../data/data-store.js';
import { getEngine } from '../engine/engine.js';
import { pageViews } from '../viewport/page-views.js';
import type { View } from '../viewport/view.js';
import { Scope } from './scope.js';

/** A view hears of its removal only a moment after its element has gone. */
export const isInPage = ({ connected, host }: View): boolean => connected && host.element?.isConnected !== false;

/** The named scopes of a page. From its first use on, it keeps every viewport of the page in the scope that it names. */
class PageScopes {
  /** A scope is here while a viewport in a page names it. After that, only its own viewports remember it. */
  readonly named = new Map<string, Scope>();

  private watching = false;

  watchViews(): void {
    if (this.watching) return;
    this.watching = true;
    pageViews().watch((view) => membershipOf(view).followPage());
  }
}

const PAGE_SCOPES: Attachment<DataStore, PageScopes> = { name: 'scopes', create: () => new PageScopes() };

function namedScopes(): Map<string, Scope> {
  const scopes = getEngine().attachments.get(PAGE_SCOPES);
  scopes.watchViews();
  return scopes.named;
}

/** Which scope one view is in. */
export class ScopeMembership {
  /** `scope-change` is sent when the view has joined a scope, or has left one for none. */
  readonly events = new Emitter<{ 'scope-change': Scope | undefined }>();
  /** Undefined while the view is out of its page. */
  joined?: Scope;

  private last?: Scope;
  /** Every scope that the view has been in, so that its edits are still there when it comes back. */
  private readonly remembered = new Map<string, Scope>();

  constructor(private readonly view: View) {}

  /** Joins the scope that the view names now. A view that is out of its page keeps the scope that it had. */
  ensure(): Scope {
    const name = this.view.host.scope?.() ?? '';
    if (this.joined?.name === name) return this.joined;
    if (isInPage(this.view)) return this.join(name);
    this.last ??= this.remember(new Scope(name));
    return this.last;
  }

  followPage(): void {
    const { view } = this;
    if (isInPage(view)) {
      // A viewport without tools of its own still shows what its scope holds.
      for (const name of this.ensure().layerNames) if (view.registries.layers.has(name)) view.layers.attach(name);
    } else if (this.joined) {
      this.leave(this.joined);
      this.events.emit('scope-change', undefined);
    }
  }

  private join(name: string): Scope {
    const named = namedScopes();
    // The first use of the page's scopes has just made every view join its own.
    if (this.joined?.name === name) return this.joined;
    if (this.joined) this.leave(this.joined);
    const own = this.remembered.get(name);
    const scope = this.remember(named.get(name) ?? own ?? new Scope(name));
    if (name) named.set(name, scope);
    this.joined = scope;
    this.last = scope;
    scope.views.add(this.view);
    // What was drawn before the viewport was given a scope goes with it.
    const unnamed = name ? this.remembered.get('') : undefined;
    if (unnamed) this.remembered.delete('');
    for (const other of [own, unnamed]) if (other && other !== scope) scope.absorb(other);
    scope.notify();
    this.events.emit('scope-change', scope);
    return scope;
  }

  private leave(scope: Scope): void {
    const named = namedScopes();
    this.joined = undefined;
    scope.views.delete(this.view);
    if (scope.views.size === 0 && named.get(scope.name) === scope) named.delete(scope.name);
    scope.notify();
  }

  private remember(scope: Scope): Scope {
    this.remembered.set(scope.name, scope);
    return scope;
  }
}

const MEMBERSHIP: Attachment<View, ScopeMembership> = { name: 'scope', create: (view) => new ScopeMembership(view) };

export const membershipOf = (view: View): ScopeMembership => view.attachments.get(MEMBERSHIP);

/** The scope that a view names. The view joins it now, if it has not done so yet. */
export const ensureScope = (view: View): Scope => membershipOf(view).ensure();

export const scopeNamed = (name: string): Scope | undefined => namedScopes().get(name);
