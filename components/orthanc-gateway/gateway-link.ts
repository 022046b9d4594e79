import { ContextEvent, createContext } from '@lit/context';
import type { ReactiveElement } from 'lit';
import type { Attachment } from '../../core/base/attachments.js';
import type { DataStore } from '../../core/data/data-store.js';
import { getEngine } from '../../core/engine/engine.js';
import type { View } from '../../core/viewport/view.js';
import type { OrthancGateway } from './orthanc-gateway.js';

export type GatewayUser = ReactiveElement & { gateway?: string };

export const gatewayContext = createContext<OrthancGateway>(Symbol.for('dicom-elements.gateway.1'));

type GatewayUsers = Map<GatewayUser, View | undefined>;

const GATEWAY_USERS: Attachment<DataStore, GatewayUsers> = { name: 'gateway users', create: () => new Map() };

/** The elements in a page that may need a gateway, each with its view if it has one. */
export const gatewayUsers = (): GatewayUsers => getEngine().attachments.get(GATEWAY_USERS);

/** The gateway named by the element's `gateway`, or by an ancestor's, else the one that it is in. */
export function gatewayOf(host: HTMLElement & { gateway?: string }): OrthancGateway | undefined {
  let found: OrthancGateway | undefined;
  const id = (host.gateway || host.closest('[gateway]')?.getAttribute('gateway'))?.trim();
  const from = host.isConnected ? (id ? (host.getRootNode() as Document).getElementById(id) : host) : null;
  from?.dispatchEvent(new ContextEvent(gatewayContext, host, (gateway) => (found = gateway)));
  return found;
}

/** As `gatewayOf`. The element is also updated whenever a gateway is added or changed, until it calls this after its removal. */
export function findGateway(host: GatewayUser, view?: View): OrthancGateway | undefined {
  if (host.isConnected) gatewayUsers().set(host, view);
  else gatewayUsers().delete(host);
  return gatewayOf(host);
}
