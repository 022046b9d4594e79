import { html, nothing, type TemplateResult } from 'lit';
import { toDicomError, type DicomError, type Warning } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import type { SlideState } from '../../core/slides/slide-camera.js';
import { SlideView } from '../../core/slides/slide-view.js';
import type { Slide } from '../../core/slides/slide.js';
import { CanvasSurface } from '../../core/viewport/frame/canvas-surface.js';
import { viewportStyles } from '../../core/viewport/frame/frame.styles.js';
import { infoStyles } from '../../core/viewport/frame/info.styles.js';
import { renderBadges, renderError, renderProgress, renderWarnings } from '../../core/viewport/frame/messages.js';
import { LoadEvents } from '../../core/viewport/load-events.js';
import { openSlide } from '../../loaders/sources/slides/open-slide.js';
import { controlBarStyles } from '../shared/controls/control-bar.styles.js';
import type { RequestCommand } from '../shared/controls/widgets.js';
import { emit, type CommandRequest } from '../shared/events.js';
import { FileBody } from '../shared/lazy/file-body.js';
import { Task } from '../shared/lazy/task.js';
import { tokens } from '../shared/tokens.styles.js';
import { warn } from '../shared/warnings.js';
import { renderControls, renderInfo, spokenStatus } from './slide-chrome.js';
import { handleSlideKey, listenToPointers } from './slide-input.js';
import type { SlideViewport } from './slide-viewport.js';
import { slideStyles } from './slide.styles.js';

const keyOf = ({ source, message }: Warning): string => source + message;

/** The workings of `<slide-viewport>`. */
export class SlideBody extends FileBody<SlideViewport> {
  readonly styles = [tokens, viewportStyles, infoStyles, controlBarStyles, slideStyles];

  private readonly task = new Task<Slide>(this.host);
  private readonly surface = new CanvasSurface(() => this.view?.update());
  private readonly dismissed = new Set<string>();
  private view?: SlideView;
  private stage?: HTMLElement;
  private focused = false;
  private restored?: SlideViewport['asked'];

  constructor(host: SlideViewport) {
    super(host);
    host.addEventListener('dicom-command', ({ detail }) => this.runCommand(detail));
  }

  get state(): SlideState | undefined {
    this.restore();
    return this.view?.camera.state;
  }

  private get error(): DicomError | undefined {
    return this.task.error ?? (this.view?.allFailed ? this.view.failure : undefined);
  }

  private get warnings(): Warning[] {
    if (!this.view) return [];
    const { slide, failure, camera } = this.view;
    const all = [...slide.warnings];
    if (failure && !this.error) {
      const message = t('Part of the view is missing or blurred. {reason}', { reason: failure.message });
      all.unshift({ code: failure.code, source: failure.source, message, misleading: true });
    }
    if (camera.confined) {
      const message = t('This slide has no level that is coarse enough to show all of it at once.');
      all.push({ code: 'partial-slide', source: '', message, badge: t('No overview') });
    }
    return all;
  }

  override hostConnected(): void {
    super.hostConnected();
    this.surface.connect(this.host.ownerDocument.defaultView ?? window);
  }

  override hostDisconnected(): void {
    super.hostDisconnected();
    this.surface.disconnect();
    this.focused = false;
  }

  override hostUpdate(): void {
    super.hostUpdate();
    if (this.task.value !== this.view?.slide) this.show(this.task.value);
    this.restore();
  }

  hostUpdated(): void {
    if (this.stage) return;
    const element = (this.stage = this.host.renderRoot.querySelector<HTMLElement>('.stage')!);
    const engage = (): void => element.focus({ preventScroll: true, focusVisible: false });
    listenToPointers({ element, engage, engaged: () => this.focused }, () => this.view);
  }

  render(): TemplateResult {
    const { host, view, error, focused } = this;
    const progress = view?.progress;
    return html`<div class="sizer"></div>
      <div class="frame" @focusin=${this.onFocus} @focusout=${this.onFocus}>
        <div class="picture">
          <div
            class="stage ${focused && view ? 'engaged' : ''}"
            part="stage"
            role="img"
            tabindex="0"
            aria-label=${host.alt || t('Microscope slide')}
            aria-description=${t('Arrow keys pan, plus and minus zoom, R and L rotate, and 0 resets.')}
            .style=${`cursor:${view ? 'move' : 'default'}`}
            @keydown=${this.onKey}
          >
            ${this.surface.canvas}
          </div>
          ${view && host.info && !error ? renderInfo(view) : nothing} ${renderBadges(this.warnings)}
          ${this.task.busy ? html`<div class="pending">${t('Loading…')}</div>` : nothing}
          ${error ? renderError(error, t('This slide cannot be shown'), () => this.request('retry')) : this.renderNotice()}
          ${progress ? renderProgress(progress) : nothing}
          <slot></slot>
        </div>
        ${host.controls ? renderControls(!view, this.request) : nothing}
        <div class="spoken" aria-live="polite">${focused && view && !progress ? spokenStatus(view) : nothing}</div>
      </div>`;
  }

  protected open(): void {
    const { inputs, options, task } = this;
    task.clear();
    if (inputs.length > 0) task.run((signal) => openSlide(inputs, options, signal, this.host.series?.trim()));
  }

  protected async loaded(): Promise<void> {
    let view: SlideView | undefined;
    do {
      await this.task.settled();
      if (this.host.isConnected) await this.host.updateComplete;
      this.hostUpdate();
      view = this.view;
      if (view) await this.measure().settled();
    } while (this.task.busy || this.task.value !== view?.slide);
    if (this.error) throw this.error;
  }

  private show(slide: Slide | undefined): void {
    this.view?.dispose();
    this.surface.clear();
    this.dismissed.clear();
    this.restored = undefined;
    const view = (this.view = slide && this.viewOf(slide));
    // The canvas has its size once this update is in the page.
    if (view) void this.host.updateComplete.then(() => view === this.view && this.measure().update());
  }

  private measure(): SlideView {
    this.surface.measure();
    return this.view!;
  }

  private viewOf(slide: Slide): SlideView {
    const { host, surface } = this;
    const loadEvents = new LoadEvents((type, detail) => emit(host, type, detail as never));
    let whole = false;
    const onUpdate = (painted: boolean): void => {
      host.requestUpdate();
      if (!painted) return;
      const { progress, counts, camera } = view;
      const { zoom, state } = camera;
      loadEvents.ifChanged('view-change', {
        slice: 0,
        sliceCount: 1,
        windowCenter: null,
        windowWidth: null,
        zoom,
        state,
      });
      loadEvents.ifChanged('progress', counts);
      // Until the last tile has failed, it is not known whether that is an error or a warning.
      if (!progress) loadEvents.problems(this.error, this.warnings);
      emit(host, 'render', { slice: 0, renderer: 'cpu' });
      if (whole || progress || this.error) return;
      whole = true;
      emit(host, 'load', { series: slide.identity.seriesUid ?? '', sliceCount: 1 });
    };
    const view = new SlideView(this.options.engine, slide, {
      size: () => surface.size,
      canvas: () => surface.prepare(),
      onUpdate,
    });
    return view;
  }

  private renderNotice(): unknown {
    const { controls, info } = this.host;
    const shown = this.warnings.filter(
      (warning) => !warning.badge && (warning.misleading || controls || info) && !this.dismissed.has(keyOf(warning)),
    );
    if (shown.length === 0) return nothing;
    const dismiss = (): void => {
      for (const warning of shown) this.dismissed.add(keyOf(warning));
      this.stage!.focus({ preventScroll: true });
      this.host.requestUpdate();
    };
    return renderWarnings(shown, dismiss, () => this.request('retry'));
  }

  private restore(): void {
    const { view, host } = this;
    if (!view || this.restored === host.asked) return;
    const state = (this.restored = host.asked)?.state;
    if (state) this.attempt(() => view.restore(state));
  }

  private runCommand(request: CommandRequest | undefined): void {
    this.restore();
    const { command = '', options } = request ?? {};
    const lostFiles = this.task.error ?? this.view?.slide.warnings.some(({ misleading }) => misleading);
    if (command === 'retry' && lostFiles) this.open();
    else this.attempt(() => this.view?.run(command, options ?? {}));
  }

  /** What the page asks for may be nonsense. */
  private attempt(change: () => void): void {
    try {
      change();
    } catch (error) {
      warn(this.host, toDicomError(error, '', 'invalid-command', 'The command failed'));
    }
  }

  private readonly request: RequestCommand = (command, options) => emit(this.host, 'command', { command, options });

  private readonly onFocus = ({ type }: FocusEvent): void => {
    this.focused = type === 'focusin';
    this.host.requestUpdate();
  };

  private readonly onKey = (event: KeyboardEvent): void => {
    if (this.view && handleSlideKey(this.view, event)) event.preventDefault();
    else if (event.key === 'Escape') this.stage!.blur();
  };
}
