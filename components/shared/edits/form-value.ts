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
