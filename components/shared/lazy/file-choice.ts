import { html, nothing, type ReactiveElement } from 'lit';
import { live } from 'lit/directives/live.js';
import { toDicomError, type DicomError } from '../../../core/base/problem.js';
import { t } from '../../../core/base/text/translate.js';
import { listFiles, type ListedFile } from '../../../loaders/sources/file-list.js';
import type { FileInput } from '../../../loaders/sources/read-bytes.js';
import type { SourceOptions } from '../../../loaders/sources/sources.js';
import { ElementTask } from './element-task.js';

/** The files of a source, of which the one that the user has chosen is read. */
export class FileChoice<Value> {
  readonly task: ElementTask<Value>;

  private files: ListedFile[] = [];
  private index = 0;
  private list?: (signal: AbortSignal) => Promise<ListedFile[]>;

  constructor(
    host: ReactiveElement,
    private readonly parse: (bytes: Uint8Array, name: string) => Promise<Value>,
  ) {
    this.task = new ElementTask(host);
  }

  open(inputs: FileInput[], options: SourceOptions): void {
    this.files = [];
    this.index = 0;
    this.list = inputs.length > 0 ? (signal) => listFiles(inputs, options, signal) : undefined;
    this.read();
  }

  readonly read = (): void => {
    const { list, task } = this;
    task.clear();
    if (!list) return;
    task.run(async (signal) => {
      const files = this.files.length > 0 ? this.files : await list(signal);
      signal.throwIfAborted();
      this.files = files;
      const file = files.at(this.index);
      const named = (error: unknown): DicomError =>
        toDicomError(error, file?.name ?? '', 'damaged', 'The file could not be read');
      try {
        return await this.parse((await file?.read(signal)) ?? new Uint8Array(), file?.name ?? '');
      } catch (error) {
        throw named(error);
      }
    });
  };

  /** A menu, if there is a choice. */
  render(): unknown {
    const { files, index } = this;
    if (files.length < 2) return nothing;
    const choose = ({ target }: Event): void => {
      this.index = (target as HTMLSelectElement).selectedIndex;
      this.read();
    };
    const label = (at: number): string => t('File {number} of {count}', { number: at + 1, count: files.length });
    return html`<select part="files" aria-label=${t('File')} @change=${choose}>
      ${files.map((_, at) => html`<option .selected=${live(at === index)}>${label(at)}</option>`)}
    </select>`;
  }
}
