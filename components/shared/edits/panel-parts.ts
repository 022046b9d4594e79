import { html, nothing, type TemplateResult } from 'lit';
import { Download, Upload } from 'lucide';
import { toDicomError, type Problem } from '../../../core/base/problem.js';
import { t } from '../../../core/base/text/translate.js';
import { requestOf } from '../../../core/editing/dom/buttons.js';
import { historyButtons } from '../../../core/editing/history-controls.js';
import type { View } from '../../../core/viewport/view.js';
import { icon } from '../controls/icon.js';
import { commandButton } from '../controls/widgets.js';
import { emit } from '../events.js';

export const undoButtons = (view: View | undefined): TemplateResult[] =>
  historyButtons(view).map((each) => commandButton(each, requestOf(view)));

export function importButton(disabled: boolean, take: (file: File) => void): TemplateResult {
  const pick = ({ currentTarget }: Event): void =>
    ((currentTarget as Element).nextElementSibling as HTMLElement).click();
  const onChange = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    const file = input.files?.[0];
    // So that the same file can be picked again.
    input.value = '';
    if (file) take(file);
  };
  return html`<button class="worded" ?disabled=${disabled} @click=${pick}>${icon(Upload)}${t('Import')}</button>
    <input type="file" hidden @change=${onChange} />`;
}

export const exportButton = (format: string, disabled: boolean, press: () => void): TemplateResult =>
  html`<button class="worded" aria-label=${t('Export as {format}', { format })} ?disabled=${disabled} @click=${press}>
    ${icon(Download)}${format}
  </button>`;

/** What a panel has to say of its last import or export. */
export class PanelProblems {
  private messages: string[] = [];

  constructor(private readonly host: HTMLElement & { requestUpdate(): void }) {}

  warn(warnings: Problem[]): void {
    this.show(warnings);
    for (const { code, message, source } of warnings) emit(this.host, 'warning', { code, message, source });
  }

  /** Runs what the user asked for, and shows why if it fails. */
  async attempt(name: string, act: () => Promise<void>): Promise<void> {
    this.show([]);
    try {
      await act();
    } catch (thrown) {
      const { code, message, source } = toDicomError(thrown, name, 'damaged', 'It failed');
      this.show([{ code, message, source }]);
      emit(this.host, 'error', { code, message, source });
    }
  }

  render(): unknown {
    const [first, ...others] = this.messages;
    const more = others.length > 0 ? t('And {count} more.', { count: others.length }) : '';
    return first ? html`<p class="problem" role="alert" dir="auto">${first} ${more}</p>` : nothing;
  }

  private show(problems: Problem[]): void {
    this.messages = problems.map(({ message }) => message);
    this.host.requestUpdate();
  }
}
