import { html, nothing, type TemplateResult } from 'lit';
import { Download, Redo2, Undo2, Upload } from 'lucide';
import { toDicomError, type Problem } from '../../../core/base/problem.js';
import { t } from '../../../core/base/text/translate.js';
import { ensureScope } from '../../../core/editing/scope-membership.js';
import { icon } from '../controls/icon.js';
import { button, type RequestCommand } from '../controls/widgets.js';
import { emit } from '../events.js';
import type { Viewport } from '../viewport/viewport-link.js';

/** Asks a viewport for a command, as its own controls do. */
export const requestOf =
  (viewport: Viewport | undefined): RequestCommand =>
  (command, options) =>
    viewport && emit(viewport.element, 'command', { command, options });

export function historyButtons(viewport: Viewport | undefined): TemplateResult {
  const history = viewport && ensureScope(viewport.view).history;
  const request = requestOf(viewport);
  return html`${button({ label: t('Undo'), glyph: Undo2, disabled: !history?.canUndo, press: () => request('undo') })}
  ${button({ label: t('Redo'), glyph: Redo2, disabled: !history?.canRedo, press: () => request('redo') })}`;
}

export function importButton(disabled: boolean, take: (file: File) => void): TemplateResult {
  const pick = ({ currentTarget }: Event): void =>
    ((currentTarget as Element).nextElementSibling as HTMLElement).click();
  const onChange = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    const [file] = input.files!;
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

  /** Runs what the reader asked for, and shows why if it fails. */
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
