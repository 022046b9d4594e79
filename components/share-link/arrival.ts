import { onDemand } from '../../core/base/problem.js';

/** Resolves once the viewports have been told of any share link in the page's address. */
export let linkOpened: Promise<unknown> | undefined;

function check(): void {
  if (/[#&?]dicom-view=/.test(location.hash))
    linkOpened = onDemand(import('./open-link.js'), 'links').then((code) => code.openLink());
}

/** A link opens on any page that has a viewport, whether or not it has a `<share-link>`. */
export function watchForLinks(): void {
  addEventListener('hashchange', check);
  check();
}
