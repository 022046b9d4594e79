// The engine, of which a page has one: its files, its renderers, and the means for features to register by name.

import { Emitter } from '../base/emitter.js';
import { DataStore } from '../data/data-store.js';
import type { ImageLoader, MetadataProvider } from '../data/image-loader.js';
import type { VolumeLoader } from '../data/volume-loader.js';
import { Renderer } from '../rendering/renderer.js';
import { RenderLoop } from './render-loop.js';

/** The last loader registered for a scheme comes first. */
function register<Loader>(loaders: Map<string, Loader[]>, scheme: string, loader: Loader): () => void {
  const key = scheme.toLowerCase().replace(/:\/*$/, '');
  const others = (): Loader[] => loaders.get(key)?.filter((other) => other !== loader) ?? [];
  loaders.set(key, [loader, ...others()]);
  return () => void loaders.set(key, others());
}

/** What the viewports of a page share. They use `getEngine()` unless given another. */
export class Engine extends DataStore {
  /** @internal */
  readonly loaders = new Map<string, ImageLoader[]>();
  /** @internal */
  readonly volumeLoaders = new Map<string, VolumeLoader[]>();
  /** @internal */
  readonly renderLoop = new RenderLoop(() => this.renderer.flush());
  /** @internal */
  readonly renderer: Renderer = new Renderer(() => this.events.emit('renderer-change'));
  /**
   * `renderer-change` says that the GPU has become ready, or has been lost.
   * @internal
   */
  readonly events = new Emitter<{ 'renderer-change': void }>();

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
const PAGE_ENGINE = Symbol.for('dicom-elements.engine.3');

/** The page's engine, made on first use. */
export function getEngine(): Engine {
  return ((globalThis as { [PAGE_ENGINE]?: Engine })[PAGE_ENGINE] ??= new Engine());
}
