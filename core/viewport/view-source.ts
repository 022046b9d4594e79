import { inNextTask } from '../base/async.js';
import type { Attachment } from '../base/attachments.js';
import { toDicomError } from '../base/problem.js';
import { toCredentials, toWord } from '../base/text/typed-values.js';
import type { DataStore } from '../data/data-store.js';
import { inputsOf, listOfSources, sameInputs, SourceController, type SourceAccess } from '../data/source-controller.js';
import type { SourceInput } from '../data/volume-loader.js';
import { getEngine } from '../engine/engine.js';
import type { SceneFactory } from './features.js';
import { pageViews } from './page-views.js';
import type { Opening } from './preloader.js';
import type { View } from './view.js';

/** What a view's source needs to know of its surroundings, which may change at any time. */
export interface SourceHost {
  /** Nothing is loaded while it is out of its page. */
  element: HTMLElement;
  crossOrigin(): string | null | undefined;
  gateway?(): SourceAccess['gateway'];
}

/** A lazy viewport starts loading when it is this near the screen. */
const LAZY_MARGIN = '50%';

/** Whether some view of an engine has started opening in this task. */
const OPENING: Attachment<DataStore, { busy: boolean }> = { name: 'opening', create: () => ({ busy: false }) };

/** Keeps a view open on its sources for as long as its element is in a page. */
export class ViewSource {
  src = '';
  sources?: readonly SourceInput[];
  /** The UID of a study to fetch through the gateway, unless there is a `src` or `sources`. */
  study = '';
  /** A method has asked for the images of this source, so `preload="none"` does not wait for the user. */
  asked = false;

  private readonly controller = new SourceController();
  private inputs: readonly SourceInput[] = [];
  private needed = false;
  private started = false;
  private observer?: IntersectionObserver;

  /** `kind` names the scenes in the engine's registry. */
  constructor(
    private readonly host: SourceHost,
    private readonly view: View,
    private readonly kind: string,
  ) {
    const retry = (): void => {
      if (view.scene || view.error?.code !== 'code-unavailable') return;
      this.controller.restart();
      this.update();
    };
    view.layers.add({ status: { retry } });
  }

  setSrc(value: string | URL | null | undefined): void {
    this.src = String(value ?? '');
    this.changed();
  }

  setSources(value: Iterable<SourceInput> | null | undefined): void {
    const list = Array.isArray(value) ? (value as SourceInput[]) : listOfSources(value);
    this.sources = value ? list : undefined;
    this.changed();
  }

  /** Call it as soon as a source is set, so that nothing of the old source is shown or said from then on. */
  changed(): void {
    const { view, study } = this;
    const given = inputsOf(this);
    const inputs = given.length === 0 && study ? [`gateway:${study}/${view.settings.page.series ?? ''}`] : given;
    if (sameInputs(inputs, this.inputs)) return;
    this.inputs = inputs;
    this.asked = false;
    this.controller.restart();
    view.settings.forgetReader();
    view.detach();
    // The attributes that say how to fetch may be set next.
    queueMicrotask(() => this.update());
  }

  /**
   * Resolves once loading has been started, lazy or not. `ready` resolves when the host has handed over its properties.
   * Without `needsImages`, `preload="none"` goes on waiting for the user.
   */
  async start(ready: () => Promise<unknown> | undefined, needsImages: boolean = true): Promise<void> {
    await pageViews().gate;
    await ready();
    this.asked ||= needsImages;
    this.demand();
    this.view.preloader?.update();
  }

  private demand(): void {
    this.needed = true;
    this.update();
  }

  update(): void {
    const { host, inputs, view } = this;
    const lazy = toWord(view.presentation.loading) === 'lazy' && !this.needed;
    const active = host.element.isConnected && inputs.length > 0;
    this.watchScreen(active && lazy);
    const access = {
      engine: view.engine,
      credentials: toCredentials(host.crossOrigin()),
      gateway: host.gateway?.(),
      base: host.element.baseURI,
    };
    const loads = active && !lazy;
    if (!this.controller.follow(loads ? inputs : [], access)) return;
    if (loads) this.open(access);
    else view.open();
  }

  private open(access: SourceAccess): void {
    const { view, inputs, kind } = this;
    const { signal } = this.controller;
    const { scenes, layers } = view.registries;
    // A page's viewports all start together, which with a long series in each would hold it up.
    const page = getEngine().attachments.get(OPENING);
    const waits = page.busy && !this.started;
    if (!page.busy) inNextTask(() => (page.busy = false));
    page.busy = true;
    this.needed = true;
    this.started = true;
    view.detach();

    const fail = (error: unknown): void => {
      if (!signal.aborted) view.open(toDicomError(error, '', 'invalid-source', 'The source is invalid'));
    };
    const show = (factory: SceneFactory): void => {
      try {
        if (!signal.aborted) view.open(factory.create(view, inputs, access));
      } catch (error) {
        fail(error);
      }
    };
    const begin = (): void => {
      const atHand = scenes.get(kind);
      if (atHand && !waits) show(atHand);
      else scenes.load(kind).then(waits ? (factory) => inNextTask(() => show(factory)) : show, fail);
    };
    if (!/^(nearby|none)$/.test(toWord(view.presentation.preload))) return begin();
    const opening: Opening = { source: this, access, begin, signal };
    layers.load('preload').then((create) => signal.aborted || create(view, opening as never), fail);
  }

  private watchScreen(watching: boolean): void {
    if (watching === Boolean(this.observer)) return;
    this.observer?.disconnect();
    this.observer = undefined;
    if (!watching) return;
    const onChange = (entries: IntersectionObserverEntry[]): void => {
      if (entries.some((entry) => entry.isIntersecting)) this.demand();
    };
    this.observer = new IntersectionObserver(onChange, { rootMargin: LAZY_MARGIN });
    this.observer.observe(this.host.element);
  }
}
