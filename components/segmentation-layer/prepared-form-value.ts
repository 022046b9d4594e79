import { sameItems } from '../../core/base/lists.js';
import { messageOf } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import { warn } from '../shared/warnings.js';

/** Milliseconds without an edit after which the file is written unasked, for a page that reads the form by script. */
const REST = 1000;

/** The rest is longer by so many times the time of the last writing. A large file thus waits for the form to be submitted. */
const REST_FOR_WORK = 30;

type Submitter = HTMLButtonElement | HTMLInputElement;

/** Has a form submit a file that takes time to write. A submission waits for it, and until then the form is invalid. */
export class PreparedFormValue {
  private internals?: ElementInternals;
  private content: unknown[] = [];
  /** The file of `content`, until it has been written. */
  private pending?: { start(): Promise<void>; stop: AbortController };
  private lastDuration = 0;
  private isSubmitting = false;

  constructor(private readonly host: HTMLElement & { name: string }) {}

  /** `write` is called later, if `content` is not what it was last time. */
  update(content: unknown[], write: (signal: AbortSignal) => Promise<File> | undefined): void {
    if (sameItems(content, this.content)) return;
    this.content = content;
    const internals = (this.internals ??= this.host.attachInternals());
    this.end();
    // An old mask must never pass for the new one.
    internals.setFormValue(null);
    if (content.length === 0) return internals.setValidity({});
    internals.setValidity({ customError: true }, t('The file is being prepared. Try again in a moment.'));

    const stop = new AbortController();
    const { signal } = stop;
    const run = async (): Promise<void> => {
      const start = performance.now();
      try {
        const file = await write(signal);
        if (signal.aborted) return;
        internals.setFormValue(file ?? null);
        internals.setValidity({});
      } catch (error) {
        if (signal.aborted) return;
        internals.setValidity({ customError: true }, messageOf(error));
      }
      this.lastDuration = performance.now() - start;
      this.end();
    };
    let running: Promise<void> | undefined;
    this.pending = { stop, start: () => (running ??= run()) };
    const timer = setTimeout(() => void this.pending?.start(), REST + REST_FOR_WORK * this.lastDuration);
    signal.addEventListener('abort', () => clearTimeout(timer));
    this.watchForm(signal);
  }

  /** Resolves once the form has the file, or knows why there is none. */
  async prepare(): Promise<void> {
    while (this.pending) await this.pending.start();
  }

  private end(): void {
    this.pending?.stop.abort();
    this.pending = undefined;
  }

  private watchForm(signal: AbortSignal): void {
    const { host } = this;
    const isOwn = (form: unknown): boolean =>
      Boolean(form) && form === this.internals!.form && !host.matches(':disabled');
    const listen = (type: string, listener: (event: Event) => void): void =>
      host.getRootNode().addEventListener(type, listener, { capture: true, signal });
    // The browser checks a form before it sends `submit`, so the press of the button is what must wait. Enter presses it too.
    listen('click', (event) => {
      const button = (event.target as Element).closest?.<Submitter>('button, input');
      if (button && /^(submit|image)$/.test(button.type) && isOwn(button.form))
        this.postpone(event, () => button.click());
    });
    listen('submit', (event) => {
      const form = event.target as HTMLFormElement;
      if (isOwn(form)) this.postpone(event, () => form.requestSubmit((event as SubmitEvent).submitter));
    });
    // The reader may be about to press a button whose script reads the form.
    for (const type of ['pointerover', 'focusin'])
      listen(type, ({ target }) => {
        if ((target as Element).closest?.('button, input, a')) void this.prepare();
      });
    listen('formdata', ({ target }) => {
      if (!isOwn(target)) return;
      const message = `The form was read before the file "${host.name}" was ready, and lacks it. Await settled() first.`;
      warn(host, { code: 'cannot-export', message, source: '' });
      void this.prepare();
    });
    host.addEventListener('invalid', () => void this.prepare(), { signal });
  }

  private postpone(event: Event, again: () => void): void {
    event.preventDefault();
    event.stopImmediatePropagation();
    if (this.isSubmitting) return;
    this.isSubmitting = true;
    void this.prepare().then(() => {
      this.isSubmitting = false;
      again();
    });
  }
}
