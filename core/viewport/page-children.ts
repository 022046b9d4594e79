// Elements that add to the picture of a viewport, such as `<viewport-text>`. One may be in the viewport, in something
// around it, such as a viewer or the container of `createViewport`, or name either in `for`.

import type { Attachment } from '../base/attachments.js';
import { Emitter } from '../base/emitter.js';
import type { DataStore } from '../data/data-store.js';
import { getEngine } from '../engine/engine.js';

export type PageChild = HTMLElement & { for?: string | null };

/** How many steps a viewport is inside what an element is for. Undefined if it is not inside it. */
export function depthIn(child: PageChild, viewport: Element | undefined): number | undefined {
  const id = child.for?.trim();
  const owner = id ? (child.getRootNode() as Document).getElementById?.(id) : child.parentNode;
  let depth = 0;
  for (let node: Node | null | undefined = viewport; node; node = node.parentNode ?? (node as ShadowRoot).host) {
    if (node === owner) return depth;
    depth++;
  }
  return undefined;
}

/** The `<viewport-text>` elements that are in the page. */
export class PageTexts {
  readonly all = new Set<PageChild & { at?: string | null }>();
  readonly events = new Emitter<{ change: void }>();
}

const PAGE_TEXTS: Attachment<DataStore, PageTexts> = { name: 'corner texts', create: () => new PageTexts() };

export const pageTexts = (): PageTexts => getEngine().attachments.get(PAGE_TEXTS);
