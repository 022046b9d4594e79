import { surroundingsOf } from '../shared/extensions/page-extensions.js';
import type { ImageElement } from '../shared/viewport/image-element.js';
import { gatewayOf } from './gateway-link.js';
import type { OrthancGateway } from './orthanc-gateway.js';

type Shower = HTMLElement & { gateway?: string };

/** A viewer chooses what its own viewports show, so it is asked in their place. */
function ownerOf(viewport: Shower): Shower {
  const { viewer } = surroundingsOf(viewport).targetOf(viewport);
  return viewer && viewport.getRootNode() === viewer.shadowRoot ? viewer : viewport;
}

/** Whether a viewport has this gateway, or can be given it. The same UID on another server may be another study. */
export function canReach(viewport: Shower, gateway: OrthancGateway): boolean {
  const owner = ownerOf(viewport);
  return gatewayOf(owner) === gateway || (Boolean(gateway.id) && gateway.getRootNode() === owner.getRootNode());
}

/** Layers that a panel has put in a viewport, and that go when it shows another study. */
export const addedLayers = new WeakSet<Element>();

/** Without a series, the study's largest is shown. */
export function showStudy(viewport: ImageElement, gateway: OrthancGateway, study: string, series?: string): void {
  const owner = ownerOf(viewport);
  if (gatewayOf(owner) !== gateway) owner.gateway = gateway.id;
  if (study !== viewport.study) for (const child of [...viewport.children]) if (addedLayers.has(child)) child.remove();
  if (owner === viewport) Object.assign(viewport, { sources: undefined, src: '', study, series });
  else surroundingsOf(viewport).showStudy!(study, series);
}
