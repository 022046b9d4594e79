// Getting files: the sources, the queues that fetch and decode them in order of priority, and the cache that holds them.
// Nothing here knows what a series or a viewport is.
import { Attachments } from '../base/attachments.js';
import { Cache } from './cache.js';
import { MetadataChain } from './metadata-chain.js';
import { RequestQueue } from './request-queue.js';
import type { SharedFile } from './shared-file.js';

export interface EngineOptions {
  /** Bytes of files and decoded images to keep. The default is 1 GiB. */
  cacheBudget?: number;
  /** Milliseconds without a byte after which a request fails. The default is 30,000. */
  timeout?: number;
  /** Voxels along any axis past which `decimation="auto"` reduces a volume. The default, 2,048, is what GPUs allow. */
  textureLimit?: number;
}

/** What a browser allows a host over HTTP/1.1. More would only wait in its queue, where they cannot be reordered. */
const CONNECTIONS = 6;

/** The part of an engine that fetches, decodes and keeps files. */
export class DataStore {
  /** Milliseconds without a byte after which a request fails. */
  timeout: number;
  /** Voxels along any axis past which a volume that loads from now on is reduced. */
  textureLimit: number;

  /** @internal */
  readonly cache: Cache;
  /** @internal */
  readonly requests = new RequestQueue(CONNECTIONS);
  /** @internal */
  readonly decodes = new RequestQueue(CONNECTIONS, this.requests.link);
  /** @internal */
  readonly files = new Map<string, SharedFile>();
  /** @internal */
  readonly metadata = new MetadataChain();
  /** @internal */
  readonly attachments = new Attachments<DataStore>(this);

  constructor({ cacheBudget = 2 ** 30, timeout = 30_000, textureLimit = 2048 }: EngineOptions = {}) {
    this.cache = new Cache(cacheBudget);
    this.timeout = timeout;
    this.textureLimit = textureLimit;
  }

  /** Bytes of files and decoded images to keep. Only what is on screen may exceed it. */
  get cacheBudget(): number {
    return this.cache.budget;
  }

  set cacheBudget(bytes: number) {
    this.cache.budget = bytes;
  }

  /** Bytes in the cache now. */
  get cacheBytes(): number {
    return this.cache.bytes;
  }
}
