import { sameItems } from '../../../core/base/lists.js';
import { messageOf } from '../../../core/base/problem.js';
import { t } from '../../../core/base/text/translate.js';

/** Has a form submit what an element holds, as a file. */
export class FormValue {
  private internals?: ElementInternals;
  private form?: HTMLFormElement | null;

  /** `file` is asked for at the moment of submitting, so it cannot wait for anything. */
  constructor(
    private readonly host: HTMLElement & { name: string },
    private readonly file: () => File | undefined,
  ) {}

  /** Call it when the element is added, removed or updated. */
  update(): void {
    const { host } = this;
    const form = host.name && host.isConnected ? (this.internals ??= host.attachInternals()).form : undefined;
    if (form === this.form) return;
    this.form?.removeEventListener('formdata', this.onFormData);
    form?.addEventListener('formdata', this.onFormData);
    this.form = form;
  }

  private readonly onFormData = ({ formData }: FormDataEvent): void => {
    const file = this.host.matches(':disabled') ? undefined : this.file();
    if (file) formData.append(this.host.name, file);
  };
}

/** The same for a file that takes time to write. The form cannot be submitted until it is ready. */
export class PreparedFormValue {
  prepared?: Promise<void>;

  private internals?: ElementInternals;
  private content: unknown[] = [];

  constructor(private readonly host: HTMLElement & { name: string }) {}

  /** `write` is called if `content` is not what it was last time. */
  update(content: unknown[], write: () => Promise<File> | undefined): void {
    if (sameItems(content, this.content)) return;
    this.content = content;
    const internals = (this.internals ??= this.host.attachInternals());
    const isCurrent = (): boolean => this.content === content;
    const block = (reason: string): void => internals.setValidity({ customError: true }, reason);
    const prepare = async (): Promise<void> => {
      // Several edits in one go are written once.
      await new Promise((resolve) => setTimeout(resolve));
      const file = isCurrent() ? await write() : undefined;
      if (!isCurrent()) return;
      internals.setFormValue(file ?? null);
      internals.setValidity({});
    };
    block(t('The file is being prepared. Try again in a moment.'));
    this.prepared = prepare().catch((error: unknown) => {
      if (isCurrent()) block(messageOf(error));
    });
  }
}
