import { Lazy } from '../../core/base/lazy.js';
import { pageViews } from '../../core/viewport/page-views.js';

const linkCode = new Lazy('links', () => import('./open-link.js'));

/** Has the viewports wait until they have been told of any link in the page's address. */
export function checkForLink(): void {
  if (/[#&?]dicom-view=/.test(location.hash)) pageViews().gate = linkCode.load().then((code) => code.openLink());
}

/** A link opens on any page that has a viewport, whether or not it has a `<share-link>`. */
export function watchForLinks(): void {
  if (!globalThis.document) return;
  addEventListener('hashchange', checkForLink);
  // A router changes the address with no event, and then adds its viewports.
  pageViews().events.on('add', checkForLink);
}
