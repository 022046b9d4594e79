import { findGateway, type GatewayUser } from '../../components/orthanc-gateway/gateway-link.js';
import { isDescribed } from '../../loaders/formats/lists.js';
import type { SourceOptions } from '../../loaders/sources/sources.js';
import { inNextTask } from '../base/async.js';
import { sameItems } from '../base/lists.js';
import { toDicomError } from '../base/problem.js';
import { toCredentials, toWord } from '../base/text/typed-values.js';
import type { SourceInput } from '../data/volume-loader.js';
import { getEngine, type Engine } from '../engine/engine.js';
import type { Scene } from './scenes/scene.js';
import type { View } from './view.js';

export interface SourceHost extends GatewayUser {
  src: string;
  study: string;
  sources: readonly SourceInput[] | undefined;
  crossOrigin: string | null;
  loading?: string;
  engine: Engine | undefined;
}

export type SceneFactory = (view: View, inputs: readonly SourceInput[], options: SourceOptions) => Scene;

/** Gives the factory of an element's scenes: at once, or when its code has arrived. */
export type SceneLoader = () => SceneFactory | Promise<SceneFactory>;

/** A lazy element starts loading when it is this near the screen. */
const LAZY_MARGIN = '50%';

/** Some element has started opening in this task. */
let busy = false;

/** Keeps a view open on an element's sources for as long as the element is in a page. */
export class SourceController {
  private inputs: readonly SourceInput[] = [];
  /** What the view was last opened with. */
  private opened: unknown[] = [];
  private needed = false;
  private started = false;
  private observer?: IntersectionObserver;

  constructor(
    private readonly host: SourceHost,
    private readonly view: View,
    private readonly loadScene: SceneLoader,
  ) {}

  /** Call it as soon as a source is set, so that nothing of the old source is shown or said from then on. */
  changed(): void {
    const { sources, src, study } = this.host;
    const url = src.trim() || (study && `gateway:${study}/${this.view.settings.page.series ?? ''}`);
    const inputs = sources?.length ? sources : url ? [url] : [];
    const plain = (items: readonly SourceInput[]): unknown[] =>
      items.map((item) => (item instanceof URL ? item.href : isDescribed(item) ? JSON.stringify(item) : item));
    if (sameItems(plain(inputs), plain(this.inputs))) return;
    this.inputs = [...inputs];
    this.view.settings.forgetReader();
    this.view.detach();
    // The attributes that say how to fetch may be set next.
    queueMicrotask(() => this.update());
  }

  /** Starts a lazy element's loading. */
  demand(): void {
    this.needed = true;
    this.update();
  }

  update(): void {
    const { host, inputs, view } = this;
    const lazy = toWord(host.loading) === 'lazy' && !this.needed;
    const active = host.isConnected && inputs.length > 0;
    this.watchScreen(active && lazy);

    const credentials = toCredentials(host.crossOrigin);
    const engine = active && !lazy ? (host.engine ?? getEngine()) : undefined;
    const gateway = findGateway(host, view)?.access;
    const wanted = [inputs, engine, engine && credentials, gateway?.key];
    if (sameItems(wanted, this.opened)) return;
    this.opened = wanted;
    if (!engine) return view.open();
    // A page's viewports all start together, which with a long series in each would hold it up.
    const waits = busy && !this.started;
    if (!busy) inNextTask(() => (busy = false));
    busy = this.needed = this.started = true;
    view.detach();
    const fail = (error: unknown): void =>
      view.open(toDicomError(error, '', 'invalid-source', 'The source is invalid'));
    const open = (create: SceneFactory): void => {
      try {
        view.open(create(view, inputs, { engine, credentials, gateway, base: host.baseURI }));
      } catch (error) {
        fail(error);
      }
    };
    const factory = this.loadScene();
    if (typeof factory === 'function' && !waits) return open(factory);
    const current = (): boolean => this.opened === wanted && this.inputs === inputs;
    Promise.resolve(factory).then(
      (create) => (waits ? inNextTask(() => current() && open(create)) : current() && open(create)),
      (error: unknown) => current() && fail(error),
    );
  }

  private watchScreen(watching: boolean): void {
    if (watching === Boolean(this.observer)) return;
    this.observer?.disconnect();
    this.observer = watching
      ? new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && this.demand(), {
          rootMargin: LAZY_MARGIN,
        })
      : undefined;
    this.observer?.observe(this.host);
  }
}
