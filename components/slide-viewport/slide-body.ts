// `<slide-viewport>`: opens a slide, and shows its `SlideView` (core/slides) in the frame that all viewports share.

import { toDicomError, type DicomError, type Warning } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import type { SlideState } from '../../core/slides/slide-camera.js';
import { SlideView } from '../../core/slides/slide-view.js';
import type { Slide } from '../../core/slides/slide.js';
import { ViewportFrame } from '../../core/viewport/frame/frame.js';
import { infoStyles } from '../../core/viewport/frame/info.styles.js';
import { LoadEvents } from '../../core/viewport/load-events.js';
import { openSlide } from '../../loaders/sources/slides/open-slide.js';
import { controlBarStyles } from '../shared/controls/control-bar.styles.js';
import type { RequestCommand } from '../shared/controls/widgets.js';
import { emit, type CommandRequest } from '../shared/events.js';
import { FileBody } from '../shared/lazy/file-body.js';
import { ElementTask } from '../shared/lazy/element-task.js';
import { LitArea } from '../shared/lit-area.js';
import { warn } from '../shared/warnings.js';
import { renderControls, renderInfo, spokenStatus } from './slide-chrome.js';
import { SlideCorners } from './slide-corners.js';
import { handleSlideKey, listenToPointers } from './slide-input.js';
import type { SlideViewport } from './slide-viewport.js';
import { slideStyles } from './slide.styles.js';

export class SlideBody extends FileBody<SlideViewport> {
  readonly styles = [];

  private readonly task = new ElementTask<Slide>(this.host);
  private readonly controls = new LitArea();
  private readonly corners = new SlideCorners(this.host);
  private madeFrame?: ViewportFrame;
  private view?: SlideView;
  private restored?: SlideViewport['asked'];

  constructor(host: SlideViewport) {
    super(host);
    host.addEventListener('dicom-command', ({ detail }) => this.runCommand(detail));
  }

  get state(): SlideState | undefined {
    this.restore();
    return this.view?.camera.state;
  }

  /** Made on first use, once the element has its shadow root. */
  private get frame(): ViewportFrame {
    if (this.madeFrame) return this.madeFrame;
    this.madeFrame = new ViewportFrame(this.host.renderRoot as ShadowRoot, {
      requestUpdate: () => this.host.requestUpdate(),
      onResize: () => this.view?.update(),
      onKey: (event) => Boolean(this.view && handleSlideKey(this.view, event)),
      onRetry: () => this.request('retry'),
    });
    listenToPointers(this.madeFrame, () => this.view);
    return this.madeFrame;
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
    this.frame.connect();
  }

  override hostDisconnected(): void {
    super.hostDisconnected();
    this.frame.disconnect();
  }

  override hostUpdate(): void {
    super.hostUpdate();
    if (this.task.value !== this.view?.slide) this.show(this.task.value);
    this.restore();
  }

  hostUpdated(): void {
    const { host, view, error } = this;
    const progress = view?.progress;
    const isWorthSaying = ({ badge, misleading }: Warning): boolean =>
      Boolean(badge ?? misleading) || host.controls || host.info;
    this.frame.render({
      label: host.alt || t('Microscope slide'),
      description: t('Arrow keys pan, plus and minus zoom, R and L rotate, and 0 resets.'),
      cursor: view ? 'move' : 'default',
      takesTouch: Boolean(view),
      error: error && { problem: error, title: t('This slide cannot be shown') },
      warnings: this.warnings.filter(isWorthSaying),
      waiting: this.task.busy,
      progress,
      overlays: view && host.info && !error && renderInfo(view, this.corners.linesFor(view.slide)),
      footer: host.controls && this.controls.render(renderControls(!view, this.request)),
      styles: [infoStyles, controlBarStyles, slideStyles],
      status: () => (view && !progress ? spokenStatus(view) : ''),
    });
  }

  /** The frame renders itself. */
  render(): undefined {
    return undefined;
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
      if (view) await this.measured(view).settled();
    } while (this.task.busy || this.task.value !== view?.slide);
    if (this.error) throw this.error;
  }

  private show(slide: Slide | undefined): void {
    this.view?.dispose();
    this.frame.surface.clear();
    this.frame.forgetDismissed();
    this.restored = undefined;
    const view = slide && this.viewOf(slide);
    this.view = view;
    // The canvas has its size once this update is in the page.
    if (view) void this.host.updateComplete.then(() => view === this.view && this.measured(view).update());
  }

  private measured(view: SlideView): SlideView {
    this.frame.surface.measure();
    return view;
  }

  private viewOf(slide: Slide): SlideView {
    const { host } = this;
    const { surface } = this.frame;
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

  private restore(): void {
    const { view, host } = this;
    if (!view || this.restored === host.asked) return;
    this.restored = host.asked;
    const state = host.asked?.state;
    if (state) this.attempt(() => view.restore(state));
  }

  private runCommand(request: CommandRequest | undefined): void {
    this.restore();
    const { command = '', options } = request ?? {};
    const lostFiles = this.task.error ?? this.view?.slide.warnings.some(({ misleading }) => misleading);
    if (command === 'retry' && lostFiles) this.open();
    else this.attempt(() => this.view?.run(command, options ?? {}));
  }

  /** A state or a command from the page may be invalid, which gives a warning. */
  private attempt(change: () => void): void {
    try {
      change();
    } catch (error) {
      warn(this.host, toDicomError(error, '', 'invalid-command', 'The command failed'));
    }
  }

  private readonly request: RequestCommand = (command, options) => emit(this.host, 'command', { command, options });
}
