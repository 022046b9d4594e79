import type { Attachment } from '../base/attachments.js';
import { Emitter } from '../base/emitter.js';
import type { DataStore } from '../data/data-store.js';
import { getEngine } from '../engine/engine.js';
import type { Hotkeys } from './input/hotkeys.js';
import type { View } from './view.js';

/** The viewports that are in the page, for features that concern them all. */
export class PageViews {
  readonly views = new Set<View>();
  /** `add` is sent when one has come into the page, and `update` then too, and when one has left or been updated. */
  readonly events = new Emitter<{ add: View; update: View }>();
  /** Work that viewports wait for before they count as started, such as opening a share link. */
  gate?: Promise<unknown>;
  /** Settles once the extensions that the page has given so far have registered or failed. */
  registering?: Promise<unknown>;
  /** The keys that the page's extensions give. They lie between the defaults and a viewport's own. */
  hotkeys?: Hotkeys;

  report(view: View): void {
    const isNew = view.connected && !this.views.has(view);
    if (view.connected) this.views.add(view);
    else this.views.delete(view);
    if (isNew) this.events.emit('add', view);
    this.events.emit('update', view);
  }

  /** Calls `watch` for each one now, and at each `update`. Returns a function that stops it. */
  watch(watch: (view: View) => void): () => void {
    const stop = this.events.on('update', watch);
    for (const view of [...this.views]) watch(view);
    return stop;
  }
}

const PAGE_VIEWS: Attachment<DataStore, PageViews> = { name: 'views', create: () => new PageViews() };

export const pageViews = (): PageViews => getEngine().attachments.get(PAGE_VIEWS);
