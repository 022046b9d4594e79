import { sameItems } from '../../core/base/lists.js';
import { messageOf } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import { warn } from '../shared/warnings.js';

/** Milliseconds without an edit after which the file is written unasked, for a page that reads the form by script. */
const REST = 1000;

/** The rest is longer by so many times the time of the last writing. A large file thus waits for the form to be submitted. */
const REST_FOR_WORK = 30;

/** The forms whose submission waits. Several layers may be in one, and it is submitted once. */
const postponed = new WeakSet<HTMLFormElement>();

let resubmitting: { form: HTMLFormElement; submitter: HTMLElement | null } | undefined;

type Submitter = HTMLButtonElement | HTMLInputElement;

/** Has a form submit a file that takes time to write. A submission waits for it, and until then the form is invalid. */
export class PreparedFormValue {
  private internals?: ElementInternals;
  private form?: HTMLFormElement | null;
  private stopWatching?: AbortController;
  private content: unknown[] = [];
  /** The file of `content`, or why there is none. */
  private written?: File | string;
  /** The writing of that file, until it is done. */
  private pending?: { start(): Promise<void>; stop: AbortController };
  /** Edits that the page has asked for, and that have not been made yet. */
  private readonly edits = new Set<Promise<unknown>>();
  private lastDuration = 0;
  /** The press of a submit button, in this task. */
  private press?: { event: Event; button: Submitter };

  constructor(private readonly host: HTMLElement & { name: string }) {}

  private get isReady(): boolean {
    return !this.pending && this.edits.size === 0;
  }

  /** `write` is called later, if `content` is not what it was last time. */
  update(content: unknown[], write: (signal: AbortSignal) => Promise<File> | undefined): void {
    this.followForm();
    if (sameItems(content, this.content)) return;
    this.content = content;
    this.finish(undefined);
    if (content.length === 0) return;
    const stop = new AbortController();
    const { signal } = stop;
    const run = async (): Promise<void> => {
      const start = performance.now();
      const written = await Promise.resolve(signal).then(write).catch(messageOf);
      if (signal.aborted) return;
      this.lastDuration = performance.now() - start;
      this.finish(written);
    };
    let running: Promise<void> | undefined;
    this.pending = { stop, start: () => (running ??= run()) };
    const timer = setTimeout(() => void this.pending?.start(), REST + REST_FOR_WORK * this.lastDuration);
    signal.addEventListener('abort', () => clearTimeout(timer));
    this.tellForm();
  }

  waitFor(edit: Promise<unknown>): void {
    const made = Promise.allSettled([edit]).then(() => {
      this.edits.delete(made);
      this.tellForm();
    });
    this.edits.add(made);
    this.tellForm();
  }

  /** Resolves once the form has the file, or knows why there is none. */
  async prepare(): Promise<void> {
    while (this.host.name && !this.isReady) await Promise.all(this.edits).then(() => this.pending?.start());
  }

  private finish(written: File | string | undefined): void {
    this.pending?.stop.abort();
    this.pending = undefined;
    this.written = written;
    this.tellForm();
  }

  private tellForm(): void {
    const { written, isReady } = this;
    const waiting = !isReady && this.host.name && t('The file is being prepared. Try again in a moment.');
    const obstacle = waiting || (typeof written === 'string' ? written : '');
    // An old mask must never pass for the new one.
    this.internals?.setFormValue(isReady && written instanceof File ? written : null);
    this.internals?.setValidity({ customError: Boolean(obstacle) }, obstacle);
  }

  private followForm(): void {
    const { host } = this;
    if (host.name) this.internals ??= host.attachInternals();
    const form = host.name && host.isConnected ? this.internals!.form : undefined;
    if (form === this.form) return;
    this.form = form;
    this.stopWatching?.abort();
    this.stopWatching = new AbortController();
    if (form) this.watch(form, this.stopWatching.signal);
  }

  private watch(form: HTMLFormElement, signal: AbortSignal): void {
    const root = form.getRootNode();
    const options = { capture: true, signal };
    const whileWaiting = (type: string, listener: (event: Event) => void): void =>
      root.addEventListener(
        type,
        (event) => this.isReady || this.host.matches(':disabled') || listener(event),
        options,
      );
    const onClick = (event: Event): void => {
      const button = (event.target as Element).closest?.<Submitter>('button, input');
      if (button?.form !== form || !/^(submit|image)$/.test(button.type)) return;
      this.press = { event, button };
      setTimeout(() => (this.press = undefined));
    };
    root.addEventListener('click', onClick, options);
    // The browser checks a form after the press of its button, and before `submit`. Enter presses the button too.
    whileWaiting('invalid', (event) => {
      if (event.target !== this.host) return;
      const { press } = this;
      const isPressed = press?.event.eventPhase === Event.NONE && !press.event.defaultPrevented;
      if (resubmitting?.form === form) this.postpone(event, form, resubmitting.submitter);
      else if (isPressed) this.postpone(event, form, press.button);
      else this.sayTooEarly('checked');
    });
    whileWaiting('submit', (event) => {
      if (event.target === form) this.postpone(event, form, (event as SubmitEvent).submitter);
    });
    whileWaiting('formdata', ({ target }) => {
      if (target === form) this.sayTooEarly('read');
    });
    // The reader may be about to press a button whose script reads the form.
    for (const type of ['pointerover', 'focusin'])
      whileWaiting(type, ({ target }) => {
        if ((target as Element).closest?.('button, input, a')) void this.prepare();
      });
  }

  private sayTooEarly(verb: string): void {
    const message = `The form was ${verb} before it had the file "${this.host.name}". Await the layer's settled() first.`;
    warn(this.host, { code: 'cannot-export', message, source: '' });
    void this.prepare();
  }

  private postpone(event: Event, form: HTMLFormElement, submitter: HTMLElement | null): void {
    event.preventDefault();
    event.stopImmediatePropagation();
    const prepared = this.prepare();
    if (postponed.has(form)) return;
    postponed.add(form);
    void prepared.then(() => {
      // A form takes no submission while it is still busy with the last.
      setTimeout(() => {
        postponed.delete(form);
        // Another layer may still be writing, and then postpones it again.
        resubmitting = { form, submitter };
        form.requestSubmit(submitter);
        resubmitting = undefined;
      });
    });
  }
}
