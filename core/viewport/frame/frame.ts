import { sameItems } from '../../base/lists.js';
import type { Problem, Warning } from '../../base/problem.js';
import { t } from '../../base/text/translate.js';
import type { Progress } from '../../series/series-load.js';
import { DomRenderer, element, type Child } from '../dom/elements.js';
import { adoptStyles, type Style } from '../dom/styles.js';
import { CanvasSurface } from './canvas-surface.js';
import { frameStyles } from './frame.styles.js';
import { renderBadges, renderError, renderProgress, renderWarnings } from './messages.js';
import { tokenStyles } from './tokens.styles.js';

/** What a frame shows at one moment. */
export interface FrameContent {
  /** The picture's name and its keys, for those who cannot see it. */
  label: string;
  description: string;
  /** Shown in place of the picture. */
  poster?: { url: string; loading: string };
  cursor: string;
  /** Whether one finger works on the picture once the reader has engaged, and does not scroll the page. */
  takesTouch: boolean;
  error?: { problem: Problem; title: string };
  /** Those with a badge stay on the picture. The others make a notice, which can be dismissed. */
  warnings: Warning[];
  /** What is asked for is on its way. */
  waiting: boolean;
  progress?: Pick<Progress, 'fraction'>;
  overlays: Child;
  footer: Child;
  styles: Style[];
  /** Read out while the frame has focus. */
  status(): string;
}

export interface FrameOwner {
  /** Something that the frame keeps for itself has changed, so it needs rendering. */
  requestUpdate(): void;
  onResize(): void;
  /** Returns whether it took the key. */
  onKey(event: KeyboardEvent): boolean;
  onRetry(): void;
}

const keyOf = ({ source, message }: Warning): string => source + message;

/** The inside of any viewport: a canvas that takes focus, with messages and overlays on it and controls under it. */
export class ViewportFrame {
  readonly surface: CanvasSurface;
  /** The area of the picture, which takes focus and input. */
  readonly stage = document.createElement('div');
  focused = false;

  private readonly renderer: DomRenderer;
  private readonly stageContent = new DomRenderer(this.stage);
  private readonly dismissed = new Set<string>();
  private adopted: unknown[] = [];

  constructor(
    private readonly root: ShadowRoot,
    private readonly owner: FrameOwner,
  ) {
    this.renderer = new DomRenderer(root);
    this.surface = new CanvasSurface(() => owner.onResize());
    Object.assign(this.stage, { className: 'stage', role: 'img', tabIndex: 0, onkeydown: this.onKey });
    this.stage.setAttribute('part', 'stage');
  }

  connect(): void {
    this.surface.connect(this.root.ownerDocument.defaultView ?? window);
  }

  disconnect(): void {
    this.surface.disconnect();
    this.focused = false;
  }

  /** Gives the picture the keys, with no focus ring. */
  engage(): void {
    this.stage.focus({ preventScroll: true, focusVisible: false });
  }

  /** Notices that the reader has dismissed may show again. */
  forgetDismissed(): void {
    this.dismissed.clear();
  }

  render(content: FrameContent): void {
    const { error, progress } = content;
    this.adopt([tokenStyles, frameStyles, ...content.styles]);
    const picture = element(
      'div',
      { class: 'picture' },
      this.renderStage(content),
      content.overlays,
      renderBadges(content.warnings),
      content.waiting && !content.poster && element('div', { class: 'pending' }, t('Loading…')),
      error && renderError(error.problem, error.title, this.retry),
      !error && this.renderNotice(content.warnings),
      progress && renderProgress(progress),
      element('slot'),
    );
    const spoken = element('div', { class: 'spoken', 'aria-live': 'polite' }, this.focused && content.status());
    this.renderer.render([
      element('div', { class: 'sizer' }),
      element(
        'div',
        { class: 'frame', onfocusin: this.onFocus, onfocusout: this.onFocus },
        picture,
        content.footer,
        spoken,
      ),
    ]);
  }

  private adopt(styles: Style[]): void {
    const wanted = [this.root.ownerDocument, ...styles];
    if (sameItems(wanted, this.adopted)) return;
    this.adopted = wanted;
    adoptStyles(this.root.host as HTMLElement, styles);
  }

  private renderStage({ label, description, poster, cursor, takesTouch }: FrameContent): Child {
    const { stage } = this;
    stage.classList.toggle('engaged', this.focused && takesTouch);
    for (const [name, text] of Object.entries({ 'aria-label': label, 'aria-description': description }))
      if (stage.getAttribute(name) !== text) stage.setAttribute(name, text);
    stage.style.cursor = cursor;
    const image =
      poster && element('img', { class: 'poster', part: 'poster', alt: '', loading: poster.loading, src: poster.url });
    this.stageContent.render([this.surface.canvas, image]);
    return stage;
  }

  private renderNotice(warnings: Warning[]): Child {
    const shown = warnings.filter((warning) => !warning.badge && !this.dismissed.has(keyOf(warning)));
    const dismiss = (): void => {
      for (const warning of shown) this.dismissed.add(keyOf(warning));
      this.stage.focus({ preventScroll: true });
      this.owner.requestUpdate();
    };
    return shown.length > 0 && renderWarnings(shown, dismiss, this.retry);
  }

  private readonly retry = (): void => this.owner.onRetry();

  private readonly onFocus = ({ type }: FocusEvent): void => {
    this.focused = type === 'focusin';
    this.owner.requestUpdate();
  };

  private readonly onKey = (event: KeyboardEvent): void => {
    if (this.owner.onKey(event)) event.preventDefault();
    else if (event.key === 'Escape') this.stage.blur();
  };
}
