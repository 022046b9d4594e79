import { surroundingsOf } from '../shared/extensions/page-extensions.js';
import type { ImageElement } from '../shared/viewport/image-element.js';
import { gatewayOf } from './gateway-link.js';
import type { OrthancGateway } from './orthanc-gateway.js';

type GatewayUser = HTMLElement & { gateway?: string };

/** The `<study-viewer>` for one of its own viewports, since the viewer chooses what they show. Else the viewport. */
function ownerOf(viewport: GatewayUser): GatewayUser {
  const { viewer } = surroundingsOf(viewport).targetOf(viewport);
  return viewer && viewport.getRootNode() === viewer.shadowRoot ? viewer : viewport;
}

/** Whether a viewport has this gateway, or can be given it. The same UID on another server may be another study. */
export function canReach(viewport: GatewayUser, gateway: OrthancGateway): boolean {
  const owner = ownerOf(viewport);
  return gatewayOf(owner) === gateway || (Boolean(gateway.id) && gateway.getRootNode() === owner.getRootNode());
}

/** Marks a layer that a panel has put in a viewport. The layer goes when the viewport shows another study. */
export const ADDED_LAYER = 'data-added-by-list';

/** Without a series, the study's largest is shown. */
export function showStudy(viewport: ImageElement, gateway: OrthancGateway, study: string, series?: string): void {
  const owner = ownerOf(viewport);
  if (gatewayOf(owner) !== gateway) owner.gateway = gateway.id;
  if (study !== viewport.study) for (const layer of viewport.querySelectorAll(`[${ADDED_LAYER}]`)) layer.remove();
  if (owner === viewport) Object.assign(viewport, { sources: undefined, src: '', study, series });
  else surroundingsOf(viewport).showStudy?.(study, series);
}
