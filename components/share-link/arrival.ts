import { Lazy } from '../../core/base/lazy.js';
import { pageViews } from '../../core/viewport/page-views.js';

export const linkCode = new Lazy('links', () => import('./open-link.js'));

const hasLink = (): boolean => /[#&?]dicom-view=/.test(location.hash);

function openLink(): Promise<unknown> {
  const opening = linkCode.load().then((code) => code.openLink());
  pageViews().gate = opening;
  return opening;
}

/** Has the viewports wait until they have been told of any link in the page's address. */
export function checkForLink(): void {
  if (!hasLink()) return;
  // The viewports show a failure, each with Try again.
  openLink().catch(() => undefined);
  if (!linkCode.value) for (const view of pageViews().views) view.code.request('share link', openLink);
}

/** A link opens on any page that has a viewport, whether or not it has a `<share-link>`. */
export function watchForLinks(): void {
  if (!globalThis.document) return;
  addEventListener('hashchange', checkForLink);
  // A router changes the address with no event, and then adds its viewports.
  pageViews().events.on('add', checkForLink);
}
