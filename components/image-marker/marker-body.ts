// `<image-marker>`: moves the element to where a patient position is in one of its viewports.

import { html } from 'lit';
import { markerAt, parseMarker, type MarkerPlace } from '../../core/editing/marker.js';
import { css } from '../../core/viewport/dom/styles.js';
import { depthIn } from '../../core/viewport/page-children.js';
import { pageViews } from '../../core/viewport/page-views.js';
import type { View } from '../../core/viewport/view.js';
import type { Body } from '../shared/lazy/lazy-element.js';
import { warn } from '../shared/warnings.js';
import type { ImageMarker } from './image-marker.js';

const markerStyles = css`
  :host {
    position: absolute;
    z-index: 2;
    top: 0;
    left: 0;
    width: max-content;
  }

  :host([hidden]) {
    display: none;
  }

  .ring {
    display: block;
    width: 18px;
    height: 18px;
    border: 2px solid var(--dicom-annotation-color, #ffe14d);
    border-radius: 50%;
    box-shadow: 0 0 0 1px #000a;
  }
`;

export class MarkerBody implements Body {
  readonly styles = [markerStyles];

  private place?: MarkerPlace;
  private given = '';
  /** The view that it shows in. */
  private view?: View;
  private connection?: AbortController;
  /** CSS pixels by which the element has been moved. */
  private moved = [0, 0];

  constructor(private readonly host: ImageMarker) {}

  private get views(): View[] {
    return [...pageViews().views].filter(({ host }) => depthIn(this.host, host.element) !== undefined);
  }

  hostConnected(): void {
    this.connection = new AbortController();
    const { signal } = this.connection;
    const onUpdate = (view: View): void => {
      if (view === this.view || depthIn(this.host, view.host.element) !== undefined) this.position();
    };
    signal.addEventListener('abort', pageViews().events.on('update', onUpdate));
    // A marker that is outside its viewport does not move with it.
    if (this.host.for) addEventListener('scroll', () => this.position(), { capture: true, passive: true, signal });
    this.host.requestUpdate();
  }

  hostDisconnected(): void {
    this.connection?.abort();
    this.view = undefined;
  }

  hostUpdated(): void {
    const { host } = this;
    const given = JSON.stringify([host.at, host.within, host.series]);
    if (given !== this.given) this.place = parseMarker(host, (problem) => warn(host, problem));
    this.given = given;
    this.position();
  }

  render(): unknown {
    return html`<slot><span class="ring" part="ring"></span></slot>`;
  }

  async settled(): Promise<void> {
    await this.host.updateComplete;
    await Promise.allSettled(this.views.map((view) => view.loaded()));
    this.position();
  }

  /** An element can be in only one place, so of several viewports it takes the one in use, or else stays where it is. */
  private position(): void {
    const { host, place } = this;
    const able = place ? this.views.filter((view) => !view.host.hidden?.() && markerAt(view, place)) : [];
    const view =
      able.find((each) => each.host.element?.matches(':focus-within')) ?? able.find((each) => each === this.view);
    this.view = view ?? able[0];
    const at = this.view && place && markerAt(this.view, place);
    const viewport = this.view?.host.element;
    host.toggleAttribute('shown', Boolean(at));
    host.style.display = at ? '' : 'none';
    if (!at || !viewport) return;
    if (host.parentNode === viewport && !host.for) this.moved = at;
    else {
      const box = viewport.getBoundingClientRect();
      const own = host.getBoundingClientRect();
      // An ancestor may be scaled.
      const scale = box.width / viewport.offsetWidth || 1;
      const wanted = [box.left + (at[0] + viewport.clientLeft) * scale, box.top + (at[1] + viewport.clientTop) * scale];
      const now = host.style.translate ? [own.left + own.width / 2, own.top + own.height / 2] : [own.left, own.top];
      this.moved = this.moved.map((moved, axis) => moved + (wanted[axis] - now[axis]) / scale);
    }
    host.style.translate = this.moved.map((length) => `calc(${length}px - 50%)`).join(' ');
  }
}
