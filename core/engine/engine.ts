import { Cache } from '../data/cache.js';
import type { ImageLoader, MetadataProvider } from '../data/image-loader.js';
import { MetadataChain } from '../data/metadata-chain.js';
import { RequestQueue } from '../data/request-queue.js';
import type { SharedFile } from '../data/shared-file.js';
import type { VolumeLoader } from '../data/volume-loader.js';
import { Renderer } from '../rendering/renderer.js';
import type { SyncGroup } from '../viewport/sync-group.js';
import { RenderLoop } from './render-loop.js';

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

/** The last loader registered for a scheme comes first. */
function register<Loader>(loaders: Map<string, Loader[]>, scheme: string, loader: Loader): () => void {
  const key = scheme.toLowerCase().replace(/:\/*$/, '');
  const others = (): Loader[] => loaders.get(key)?.filter((other) => other !== loader) ?? [];
  loaders.set(key, [loader, ...others()]);
  return () => void loaders.set(key, others());
}

/** What the viewports of a page share. They use `getEngine()` unless given another. */
export class Engine {
  /** Milliseconds without a byte after which a request fails. */
  timeout: number;
  /** Voxels along any axis past which a volume that loads from now on is reduced. */
  textureLimit: number;

  /** @internal */
  readonly cache: Cache;
  /** @internal */
  readonly requests = new RequestQueue(CONNECTIONS);
  /** @internal */
  readonly decodes = new RequestQueue(CONNECTIONS);
  /** @internal */
  readonly files = new Map<string, SharedFile>();
  /** @internal */
  readonly loaders = new Map<string, ImageLoader[]>();
  /** @internal */
  readonly volumeLoaders = new Map<string, VolumeLoader[]>();
  /** @internal */
  readonly metadata = new MetadataChain();
  /** @internal */
  readonly renderLoop = new RenderLoop(() => this.renderer.flush());
  /** @internal */
  readonly renderer: Renderer = new Renderer(() => {
    for (const view of [...this.syncGroups.values()].flatMap(({ members }) => [...members])) {
      view.painter.invalidate();
      view.refreshSoon(true);
    }
  });
  /** @internal */
  readonly syncGroups = new Map<string, SyncGroup>();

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

  /**
   * Loads the URLs of a scheme, such as `https` or one of your own. `*` is the fallback for schemes that have no loader.
   * Returns a function that brings back the loader that was there before.
   */
  registerImageLoader(scheme: string, loader: ImageLoader): () => void {
    return register(this.loaders, scheme, loader);
  }

  /**
   * Makes volumes of the URLs of a scheme. Any other URL is streamed through the image loaders, unless `*` is registered.
   * Returns a function that brings back the loader that was there before.
   */
  registerVolumeLoader(scheme: string, loader: VolumeLoader): () => void {
    return register(this.volumeLoaders, scheme, loader);
  }

  /**
   * Corrects or completes the metadata of files read from now on. Each property comes from the highest priority that
   * gives it; the file's own is 0. Returns a function that removes the provider.
   */
  addMetadataProvider(provider: MetadataProvider, priority: number = 1): () => void {
    return this.metadata.add(provider, priority);
  }
}

// Global, so that a page that includes the script twice has one engine. The number changes with the internal members.
const PAGE_ENGINE = Symbol.for('dicom-elements.engine.2');

/** The page's engine, made on first use. */
export function getEngine(): Engine {
  return ((globalThis as { [PAGE_ENGINE]?: Engine })[PAGE_ENGINE] ??= new Engine());
}
