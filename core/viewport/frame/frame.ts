import { html, nothing, type LitElement, type ReactiveController, type TemplateResult } from 'lit';
import { emit } from '../../../components/shared/events.js';
import { Extras, type ExtraName } from '../../../components/shared/viewport/extras.js';
import type { Warning } from '../../base/problem.js';
import { t } from '../../base/text/translate.js';
import type { CommandOptions } from '../../engine/command-registry.js';
import type { Bindings } from '../input/bindings.js';
import { hotkeyFor, type Hotkeys } from '../input/hotkeys.js';
import { PointerInput } from '../input/pointer-input.js';
import { showsOthers } from '../sync-group.js';
import { TOOLS } from '../tools/tools.js';
import type { View } from '../view.js';
import { CanvasSurface } from './canvas-surface.js';
import { describeWindow, formatProbe } from './format.js';
import { renderBadges, renderError, renderProgress, renderWarnings } from './messages.js';

/** Controls and corner text already show that there are time points, and the controls that there are other series. */
function isWorthSaying({ code }: Warning, controls: boolean, info: boolean): boolean {
  return code === 'several-series' ? info && !controls : code !== 'time-points' && (info || controls);
}

interface ChromeHost extends LitElement {
  alt: string;
  poster: string;
  loading: string;
  controls: boolean;
  info: boolean;
  quiet: string;
  hotkeys: Hotkeys;
}

/** The inside of a viewport: its canvas, what is drawn over and under it, and the reader's input. */
export class ViewportChrome implements ReactiveController {
  private canvasSurface?: CanvasSurface;
  private stage?: HTMLElement;
  private focused = false;
  private painted = false;
  private readonly extras: Extras;

  private readonly dismissed = new Set<string>();

  constructor(
    private readonly host: ChromeHost,
    private readonly view: View,
    private readonly bindings: () => Bindings,
  ) {
    this.extras = new Extras(host);
    host.addController(this);
    host.addEventListener('dicom-render', () => {
      if (!this.painted) void this.loaded();
      this.painted = true;
    });
  }

  /** Made on first use, since an element may be constructed where there is no document. */
  get surface(): CanvasSurface {
    return (this.canvasSurface ??= new CanvasSurface(() => {
      // Within the frame of the resize, so that a stretched picture is never seen.
      this.paintNow();
      this.host.requestUpdate();
    }));
  }

  hostConnected(): void {
    this.surface.connect(this.host.ownerDocument.defaultView ?? window);
  }

  hostDisconnected(): void {
    this.surface.disconnect();
    this.focused = false;
  }

  hostUpdated(): void {
    if (!this.view.plane) this.surface.clear();
    if (!this.view.scene || this.view.progress) this.dismissed.clear();
    if (this.stage) return;
    const element = (this.stage = this.host.renderRoot.querySelector<HTMLElement>('.stage')!);
    const { bindings } = this;
    const engage = (): void => element.focus({ preventScroll: true, focusVisible: false });
    new PointerInput(this.view, { element, bindings, engage, engaged: () => this.focused });
  }

  /** Resolves once the code of whatever is switched on has arrived. */
  loaded(): Promise<unknown> {
    return this.extras.load(this.wantedExtras());
  }

  /** A constructed style sheet belongs to one document, so an element that moves to another needs its own there. */
  restyle(): void {
    this.extras.restyle();
  }

  measure(): void {
    if (!this.canvasSurface?.measure()) return;
    this.view.painter.invalidate();
    this.host.requestUpdate();
  }

  paintNow(): void {
    this.measure();
    this.view.painter.paintNow();
  }

  render(): TemplateResult {
    const { host, view, focused } = this;
    const { error, plane, progress, tool } = view;
    const wanted = this.wantedExtras();
    const extra = (name: ExtraName): unknown =>
      wanted.includes(name) ? this.extras.get(name)?.render(view, this.request, host) : nothing;
    const title = view.volumetric
      ? t('This volume cannot be shown')
      : view.sliceCount > 1
        ? t('Image {number} of {count} cannot be shown', { number: view.slice + 1, count: view.sliceCount })
        : t('This image cannot be shown');
    const poster = !plane && !error && host.poster;
    // Their code would compete with the first picture for the connection.
    if (this.painted || view.quiet || error) void this.loaded();
    return html`<div class="sizer"></div>
      <div class="frame" @focusin=${this.onFocus} @focusout=${this.onFocus}>
        <div class="picture">
          <div
            class="stage ${focused && tool !== 'none' ? 'engaged' : ''}"
            part="stage"
            role="img"
            tabindex="0"
            aria-label=${host.alt || t('Medical image')}
            aria-description=${t('Arrow keys scroll, plus and minus zoom, W, A, S and D change the window, and 0 resets.')}
            .style=${`cursor:${(plane && (view.askLayers((layer) => layer.cursor) ?? TOOLS[tool]?.cursor)) ?? 'default'}`}
            @keydown=${this.onKey}
          >
            ${this.surface.canvas}
            ${poster ? html`<img class="poster" part="poster" alt="" loading=${host.loading} src=${poster} />` : nothing}
          </div>
          ${extra('lines')} ${extra('marker')} ${extra('info')} ${renderBadges(view.notices)}
          ${view.waiting && !poster ? html`<div class="pending">${t('Loading…')}</div>` : nothing}
          ${error ? renderError(error, title, () => this.request('retry')) : this.renderNotice()}
          ${progress ? renderProgress(progress) : nothing}
          <slot></slot>
        </div>
        ${extra('controls') ?? html`<div class="reserved"></div>`}
        <div class="spoken" aria-live="polite">${focused ? this.spokenStatus() : nothing}</div>
      </div>`;
  }

  private wantedExtras(): ExtraName[] {
    const { host, view } = this;
    const wanted = {
      controls: host.controls,
      info: host.info || view.probePinned || view.tool === 'probe',
      lines: showsOthers(view) || Object.values(this.bindings()).includes('crosshairs'),
      marker: view.is3d && (host.info || host.controls),
    };
    return (Object.keys(wanted) as ExtraName[]).filter((name) => wanted[name]);
  }

  private renderNotice(): unknown {
    const { controls, info, quiet } = this.host;
    const hushed: string[] = quiet?.toLowerCase().match(/[\w-]+/g) ?? [];
    const wanted = (warning: Warning): boolean =>
      !warning.badge &&
      (warning.misleading || (!hushed.includes(warning.code) && isWorthSaying(warning, controls, info)));
    const shown = this.view.notices.filter(
      (warning) => wanted(warning) && !this.dismissed.has(warning.source + warning.message),
    );
    if (shown.length === 0) return nothing;
    return renderWarnings(
      shown,
      () => {
        for (const warning of shown) this.dismissed.add(warning.source + warning.message);
        this.stage!.focus({ preventScroll: true });
        this.host.requestUpdate();
      },
      () => this.request('retry'),
    );
  }

  private spokenStatus(): string {
    const { view } = this;
    if (!view.plane || view.settings.current.playing) return '';
    const probe = view.pinnedProbe && view.probeAt(view.pinnedProbe);
    const slice =
      view.sliceCount > 1 &&
      t('Slice {number} of {count}', { number: view.scene!.shownSlice + 1, count: view.sliceCount });
    return [probe && formatProbe(probe), slice, describeWindow(view)].filter(Boolean).join(', ');
  }

  private readonly request: (command: string, options?: CommandOptions) => void = (command, options) =>
    emit(this.host, 'command', { command, options });

  private readonly onFocus = ({ type }: FocusEvent): void => {
    this.focused = type === 'focusin';
    this.host.requestUpdate();
  };

  private readonly onKey = (event: KeyboardEvent): void => {
    const { view } = this;
    if (view.askLayers((layer) => layer.key?.(event))) return event.preventDefault();
    const hotkey = view.sliceCount > 0 ? hotkeyFor(this.host.hotkeys, event) : undefined;
    if (hotkey && view.canRun(hotkey.command)) {
      event.preventDefault();
      this.request(hotkey.command, hotkey.options);
    } else if (event.key === 'Escape') this.stage!.blur();
  };
}
