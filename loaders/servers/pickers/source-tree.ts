import type { GatewaySettings } from '../credentials.js';

export interface SourceItem {
  /** Unique among its siblings. */
  id: string;
  name: string;
  /** On the last level: what the gateway is set to. Whatever is left out is cleared, credentials included. */
  gateway?: GatewaySettings;
}

/** Where images may come from, as a tree that `<source-picker>` walks from its top. */
export interface SourceTree {
  /** What the items of each level are called, such as `['Project', 'Location']`. */
  readonly levels: readonly string[];
  /** The items of the first level. */
  initialize(context: { signal: AbortSignal }): Promise<SourceItem[]>;
  /** The children of an item. One on the last level has none, and becomes the configured source. */
  choose(item: SourceItem, context: { signal: AbortSignal }): Promise<SourceItem[]>;
  /** The configured source, as an item of each level. Empty if there is none. */
  configuredItems(): Promise<SourceItem[]>;
}
