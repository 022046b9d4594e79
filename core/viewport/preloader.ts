// `preload="nearby"` and `preload="none"`: what a viewport leaves unfetched until the user engages with it.

import { t } from '../base/text/translate.js';
import { toWord } from '../base/text/typed-values.js';
import type { SourceAccess } from '../data/source-controller.js';
import { Nearby, type Survey } from '../series/nearby.js';
import { element, type Child } from './dom/elements.js';
import { css } from './dom/styles.js';
import type { Layer } from './layer.js';
import { NearbyVolume } from './scenes/nearby-volume.js';
import type { StackScene } from './scenes/stack-scene.js';
import type { VolumeScene } from './scenes/volume-scene.js';
import type { SettingName } from './settings.js';
import type { ViewSource } from './view-source.js';
import type { View } from './view.js';

const styles = css`
  .load {
    position: absolute;
    top: 50%;
    left: 50%;
    padding: 8px 18px;
    border: 1px solid var(--_accent);
    background: var(--_surface);
    color: var(--_text);
    white-space: nowrap;
    translate: -50% -50%;
  }
`;

/** A source that a view is about to open. */
export interface Opening {
  source: Pick<ViewSource, 'asked'>;
  access: SourceAccess;
  /** Makes the scene. */
  begin: () => void;
  /** Aborts when the view leaves the source. */
  signal: AbortSignal;
}

/** Holds back the loading of one source. It lasts until the user engages, or the viewport leaves that source. */
export class Preloader {
  readonly layer: Layer = { overlay: { styles: [styles], render: () => this.renderButton() } };
  private readonly stops: (() => void)[];
  private readonly source: Opening['source'];
  private nearby?: Nearby | NearbyVolume;
  /** Undefined once it has been called. */
  private open?: () => void;

  constructor(
    private readonly view: View,
    { source, begin, signal }: Opening,
    private readonly survey: Survey,
  ) {
    this.source = source;
    this.open = begin;
    const { element: host } = view.host;
    // A wheel or a pointer that only passes over the picture belongs to the page.
    const types = ['pointerdown', 'focusin'];
    for (const type of types) host?.addEventListener(type, this.onUser);
    this.stops = [
      () => types.forEach((type) => host?.removeEventListener(type, this.onUser)),
      view.events.on('update', () => this.update()),
      view.events.on('scene-change', () => this.restrain()),
      view.events.on('settings-change', (names) => this.onSettings(names)),
    ];
    signal.addEventListener('abort', () => {
      this.end();
      // The volume may live on in another viewport.
      if (this.nearby instanceof NearbyVolume) this.nearby.lift();
    });
    view.preloader = this;
    view.layers.add(this.layer);
    this.update();
    if (this.waitsForUser) view.open();
  }

  /** Call it when `preload`, or what the page has asked of the viewport, may have changed. */
  update(): void {
    const { view, nearby } = this;
    const preload = toWord(view.presentation.preload);
    const sparing = preload === 'nearby' || preload === 'none';
    if (!sparing || (view.settings.current.playing && !this.waitsForUser)) this.engage();
    else if (nearby?.isAll) this.engage();
    else if (nearby instanceof NearbyVolume) nearby.update();
    else if (nearby && view.load?.reading && (this.needsPositions || nearby.isInDoubt)) this.findOrder();
    else if (!this.waitsForUser) this.start();
  }

  /** Reads the header of every file, which makes the order of the slices certain. */
  findOrder(): void {
    if (this.nearby instanceof Nearby) this.nearby.readHeaders();
  }

  /** Loads the whole series from now on. */
  private engage(): void {
    this.end();
    this.start();
    this.nearby?.lift();
    this.view.refreshSoon(true);
  }

  /** Linked viewports, annotations, masks and fused series work only once every slice has its place. */
  private get needsPositions(): boolean {
    const { group, layers } = this.view;
    return Boolean(group?.name) || layers.parts('drawing').length + layers.parts('input').length > 0;
  }

  private get waitsForUser(): boolean {
    return toWord(this.view.presentation.preload) === 'none' && !this.source.asked && Boolean(this.open);
  }

  private start(): void {
    const { open } = this;
    this.open = undefined;
    if (!open) return;
    // Whoever waits for the images must not take the empty view for the result.
    this.view.detach();
    open();
  }

  private restrain(): void {
    const { view, survey } = this;
    const { scene, volumetric } = view;
    if (!scene) return;
    this.nearby = volumetric
      ? new NearbyVolume(view, scene as VolumeScene, survey)
      : new Nearby(scene as StackScene, survey, () => view.refreshSoon(true));
  }

  private end(): void {
    const { view } = this;
    for (const stop of this.stops.splice(0)) stop();
    if (view.preloader === this) view.preloader = undefined;
    view.layers.delete(this.layer);
    view.requestUpdate();
  }

  /** Controls outside the viewport, and linked viewports, act for the user too. */
  private onSettings(names: SettingName[]): void {
    if (names.some((name) => this.view.settings.originOf(name) === 'reader')) this.engage();
  }

  private readonly onUser = ({ type }: Event): void => {
    // The button takes the focus and the press itself. A swipe across it scrolls the page.
    if (!this.open || (type === 'focusin' && this.view.host.element?.shadowRoot?.querySelector('.stage:focus')))
      this.engage();
  };

  private renderButton(): Child {
    return this.open && element('button', { class: 'load', part: 'load', onclick: this.onLoad }, t('Load the images'));
  }

  private readonly onLoad = (): void => {
    this.engage();
    this.view.host.focus?.();
  };
}
