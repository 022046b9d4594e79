import { ContextEvent, createContext } from '@lit/context';
import type { ReactiveElement } from 'lit';
import type { View } from '../../core/viewport/view.js';
import type { OrthancGateway } from './orthanc-gateway.js';

export type GatewayUser = ReactiveElement & { gateway?: string };

export const gatewayContext = createContext<OrthancGateway>(Symbol.for('dicom-elements.gateway.1'));

/** The elements in a page that may need a gateway, each with its view if it has one. */
export const gatewayUsers = new Map<GatewayUser, View | undefined>();

/** The gateway named by the element's `gateway`, or by an ancestor's, else the one that it is in. */
export function gatewayOf(host: HTMLElement & { gateway?: string }): OrthancGateway | undefined {
  let found: OrthancGateway | undefined;
  const id = (host.gateway || host.closest('[gateway]')?.getAttribute('gateway'))?.trim();
  const from = host.isConnected ? (id ? (host.getRootNode() as Document).getElementById(id) : host) : null;
  from?.dispatchEvent(new ContextEvent(gatewayContext, host, (gateway) => (found = gateway)));
  return found;
}

/** The same, and the element is updated whenever a gateway comes or changes, until it calls this from outside a page. */
export function findGateway(host: GatewayUser, view?: View): OrthancGateway | undefined {
  if (host.isConnected) gatewayUsers.set(host, view);
  else gatewayUsers.delete(host);
  return gatewayOf(host);
}
