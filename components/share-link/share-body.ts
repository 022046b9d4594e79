// `<share-link>`: the button and its dialog. `capture` and `make-link` turn what is on screen into a link. `arrival`,
// `open-link` and `restore` apply a link in the page's address, whether or not the page has a `<share-link>`.

import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { Copy, QrCode, Share2, X } from 'lucide';
import { onDemand } from '../../core/base/lazy.js';
import { toDicomError } from '../../core/base/problem.js';
import { language, t } from '../../core/base/text/translate.js';
import { widgetStyles } from '../../core/viewport/dom/widget.styles.js';
import { tokenStyles } from '../../core/viewport/frame/tokens.styles.js';
import { secondsOf } from '../../loaders/servers/share/duration.js';
import type { LinkType } from '../../loaders/servers/share/mint.js';
import { icon } from '../shared/controls/icon.js';
import { button } from '../shared/controls/widgets.js';
import { emit } from '../shared/events.js';
import type { Body } from '../shared/lazy/lazy-element.js';
import { annotationsOf, serverStudyOf } from './capture.js';
import { expiryChoices } from './expiry-choices.js';
import { DEFAULT_EXPIRY, makeLink, typeOf, viewportsOf, type MadeLink } from './make-link.js';
import type { ShareLink, ShareOptions } from './share-link.js';
import { shareStyles } from './share.styles.js';

/** Characters past which some mail and chat programs cut a link. */
const AWKWARD_LENGTH = 2000;

/** The dialog, from one opening to the next. */
interface Form {
  type: LinkType;
  onServer: boolean;
  mayGrant: boolean;
  hasAnnotations: boolean;
  offered: number;
  /** 0 for a link that gives no access. */
  seconds: number;
  annotations: boolean;
  /** What the last press of the button has led to. Any change of the options drops it. */
  outcome?: { made?: MadeLink; error?: string; status?: string; code?: HTMLCanvasElement };
}

export class ShareBody implements Body {
  readonly styles = [tokenStyles, widgetStyles, shareStyles];

  private form?: Form;

  constructor(private readonly host: ShareLink) {}

  private get dialog(): HTMLDialogElement {
    return this.host.renderRoot.querySelector('dialog')!;
  }

  async create(options?: ShareOptions): Promise<string> {
    return (await this.make(options ?? {})).url;
  }

  hostDisconnected(): void {
    // A modal dialog that is moved would stay open, and no longer be modal.
    if (this.form) this.dialog.close();
  }

  render(): unknown {
    const { form } = this;
    // If this element is inside a viewport, the dialog's keys must not reach the viewport.
    const keep = (event: Event): void => event.stopPropagation();
    return html`<button part="button" class="worded" aria-haspopup="dialog" @click=${this.open}>
        ${icon(Share2)}${t('Share')}
      </button>
      <dialog part="dialog" aria-labelledby="title" @close=${this.onClose} @keydown=${keep}>
        <div class="content">
          <div class="row">
            <h2 id="title">${t('Share this view')}</h2>
            ${button({ label: t('Close'), glyph: X, press: () => this.dialog.close() })}
          </div>
          ${form ? [this.renderOptions(form), this.renderOutcome(form)] : nothing}
        </div>
      </dialog>`;
  }

  private async make(options: ShareOptions): Promise<MadeLink> {
    const { host } = this;
    try {
      const made = await makeLink(host, options);
      for (const message of made.omissions) emit(host, 'warning', { code: 'link-incomplete', message, source: '' });
      emit(host, 'share', { expires: made.expires?.toISOString() ?? null });
      return made;
    } catch (thrown) {
      const error = toDicomError(thrown, '', 'cannot-share', 'The link could not be made');
      emit(host, 'error', { code: error.code, message: error.message, source: error.source });
      throw error;
    }
  }

  private readonly open = async (): Promise<void> => {
    const { host } = this;
    const targets = viewportsOf(host);
    const serverStudy = serverStudyOf(targets);
    const hasAnnotations = targets.some(({ view }) => annotationsOf([view]).count > 0);
    const form: Form = {
      type: 'view',
      onServer: Boolean(serverStudy),
      mayGrant: false,
      hasAnnotations,
      offered: 0,
      seconds: 0,
      annotations: true,
    };
    try {
      form.type = typeOf(host.type);
      form.offered = secondsOf(String(host.expiresIn ?? '').trim() || DEFAULT_EXPIRY);
      form.mayGrant = form.onServer && form.type !== 'view';
      form.seconds = form.mayGrant ? form.offered : 0;
    } catch (error) {
      form.outcome = { error: (error as Error).message };
    }
    this.form = form;
    this.update(form, {});
    await host.updateComplete;
    this.dialog.showModal();
    this.dialog.querySelector<HTMLElement>('select, .main')?.focus();
    // If the page names a token service, the gateway's permissions do not apply.
    const allowed =
      form.mayGrant && !host.service ? await serverStudy?.gateway.permissions().catch(() => undefined) : undefined;
    if (allowed?.share === false && !form.outcome) this.update(form, { mayGrant: false, seconds: 0 });
  };

  private readonly onClose = (): void => {
    this.form = undefined;
    this.host.requestUpdate();
  };

  private update<Part extends object>(part: Part, changes: Partial<Part>): void {
    Object.assign(part, changes);
    this.host.requestUpdate();
  }

  private async submit(form: Form): Promise<void> {
    if (form.outcome?.status) return;
    const outcome: Form['outcome'] = { status: t('Making the link…') };
    this.update(form, { outcome });
    const { seconds, annotations } = form;
    const type = seconds ? form.type : 'view';
    try {
      const made = await this.make({ type, annotations, expiresIn: seconds || undefined });
      this.update(outcome, { made, status: undefined });
      await this.host.updateComplete;
      if (form.outcome === outcome) this.dialog.querySelector<HTMLElement>('.main')?.focus();
    } catch (error) {
      this.update(outcome, { error: (error as Error).message, status: undefined });
    }
  }

  private renderOptions(form: Form): unknown {
    const { type, onServer, mayGrant, offered, seconds } = form;
    const ours = !seconds || type === 'page';
    const onAccess = ({ target }: Event): void =>
      this.update(form, { seconds: Number((target as HTMLSelectElement).value), outcome: undefined });
    const onAnnotations = ({ target }: Event): void =>
      this.update(form, { annotations: (target as HTMLInputElement).checked, outcome: undefined });
    const choices = mayGrant ? [...expiryChoices(offered), [0, t('Only people who already have access')] as const] : [];
    const about = !onServer
      ? t('The link holds this view, and gives no access to the images.')
      : !seconds
        ? t('The link holds this view. It opens only for people who already have access to the study.')
        : ours
          ? t("The link opens this view, and lets anyone read the whole study, with the patient's details.")
          : t("The link opens the whole study in another viewer, with the patient's details but without this view.");
    return html`${
        mayGrant
          ? html`<label class="field">
              ${t('Who can open the link')}
              <select @change=${onAccess}>
                ${choices.map(([value, label]) => html`<option value=${value} .selected=${live(value === seconds)}>${label}</option>`)}
              </select>
            </label>`
          : nothing
      }
      ${
        ours && form.hasAnnotations
          ? html`<label class="row">
              <input type="checkbox" .checked=${live(form.annotations)} @change=${onAnnotations} />
              ${t('Include annotations')}
            </label>`
          : nothing
      }
      <p>${about}</p>`;
  }

  private renderOutcome(form: Form): unknown {
    const { outcome } = form;
    return html`${
        outcome?.made
          ? this.renderLink(outcome, outcome.made)
          : html`<div class="row">
              <button class="worded main" @click=${() => this.submit(form)}>${t('Create link')}</button>
            </div>`
      }
      <p class="problem" role="alert">${outcome?.error ?? nothing}</p>
      <p role="status">${outcome?.status ?? nothing}</p>`;
  }

  private renderLink(outcome: NonNullable<Form['outcome']>, { url, expires, omissions }: MadeLink): unknown {
    const say = (status: string): void => this.update(outcome, { status });
    const copy = async (): Promise<void> => {
      try {
        await navigator.clipboard.writeText(url);
        say(t('The link is copied.'));
      } catch {
        this.dialog.querySelector<HTMLInputElement>('[readonly]')?.select();
        say(t('The browser would not copy the link. It is selected, so copy it yourself.'));
      }
    };
    const send = (): Promise<void> =>
      navigator.share({ url }).catch(({ name }: Error) => {
        if (name !== 'AbortError') say(t('The browser could not pass the link on. Copy it instead.'));
      });
    const toggleCode = async (): Promise<void> => {
      if (outcome.code) return this.update(outcome, { code: undefined });
      try {
        const code = (await onDemand(() => import('./qr-code.js'), 'QR codes')).qrCode(url);
        this.update(outcome, {
          code,
          status: code ? '' : t('The link is too long for a QR code. Leave the annotations out.'),
        });
      } catch (error) {
        say((error as Error).message);
      }
    };
    const long =
      url.length > AWKWARD_LENGTH ? [t('This link is long, and some mail and chat programs may cut it.')] : [];
    const until = expires?.toLocaleString(language.tag, { dateStyle: 'medium', timeStyle: 'short' });
    return html`<label class="field">
        ${until ? t('Link, valid until {date}', { date: until }) : t('Link')}
        <input
          readonly
          dir="ltr"
          .value=${url}
          @focus=${({ target }: Event) => (target as HTMLInputElement).select()}
        />
      </label>
      ${[...omissions, ...long].map((message) => html`<p class="problem">${message}</p>`)}
      <div class="row">
        <button class="worded main" @click=${copy}>${icon(Copy)}${t('Copy link')}</button>
        ${'share' in navigator ? html`<button class="worded" @click=${send}>${icon(Share2)}${t('Send with an app')}</button>` : nothing}
        <button class="worded" aria-expanded=${Boolean(outcome.code)} @click=${toggleCode}>
          ${icon(QrCode)}${t('QR code')}
        </button>
      </div>
      ${outcome.code ? html`<div class="code" role="img" aria-label=${t('QR code of the link')}>${outcome.code}</div>` : nothing}`;
  }
}
