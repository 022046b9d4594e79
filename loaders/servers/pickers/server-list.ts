import type { GatewaySettings } from '../credentials.js';
import type { SourceItem, SourceTree } from './source-tree.js';

export interface ListedServer extends GatewaySettings {
  name: string;
  url: string;
  /** It is the source until the reader chooses another. */
  selected?: boolean;
}

/** A choice among servers, each with its own credentials. */
export function serverList(servers: readonly ListedServer[]): SourceTree {
  const items = servers.map((server, index): SourceItem => ({ id: String(index), name: server.name, gateway: server }));
  let configured = items.filter((_, index) => servers[index].selected).slice(0, 1);
  return {
    levels: ['Server'],
    initialize: () => Promise.resolve(items),
    choose(item) {
      configured = [item];
      return Promise.resolve([]);
    },
    configuredItems: () => Promise.resolve(configured),
  };
}
