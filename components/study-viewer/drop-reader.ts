import { toDicomError } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import type { ViewerBody } from './viewer-body.js';

const isAnnotationJson = async (file: File): Promise<boolean> =>
  /"format"\s*:\s*"dicom-elements\/annotations"/.test(await file.slice(0, 200).text());

/** Reads dropped files before anything is closed, and then adds them to what a viewer has open, or opens them instead. */
export class DropReader {
  /** The drops so far, which are dealt with in turn. */
  done: Promise<void> = Promise.resolve();

  /** `replace` opens files in place of the study. It resolves to false if the user would rather keep the study. */
  constructor(
    private readonly body: ViewerBody,
    private readonly replace: (files: File[]) => Promise<boolean>,
  ) {}

  take(files: Promise<File[]>): void {
    const { body } = this;
    this.done = Promise.all([files, this.done])
      .then(([all]) => (all.length > 0 ? this.read(all) : undefined))
      .catch((thrown: unknown) => {
        const { code, message, source } = toDicomError(thrown, '', 'loader-failed', 'The files could not be read');
        body.warn({ code, source, message: `${source && `${source}: `}${message}` });
      });
  }

  private async read(files: File[]): Promise<void> {
    const { model, chrome, cells, scope } = this.body;
    const { store } = model;
    await store.task.settled().catch(() => undefined);
    // There is nothing to lose, and the first picture need not wait for the last file.
    if (store.sets.length === 0) {
      await this.replace(files);
      return;
    }
    // The viewport shows why a file is refused.
    if (files.length === 1 && (await isAnnotationJson(files[0])))
      return cells.active.freehandRoi.import(files[0]).catch(() => undefined);

    chrome.say(t('Reading the files…'));
    const pending = await store.read(files).catch((thrown: unknown) => {
      if (scope === this.body.scope) throw thrown;
    });
    // The page has opened another study meanwhile.
    if (!pending) return;
    chrome.say('');
    const patientsShown = cells.all.map(({ viewport }) => viewport.metadata ?? {});
    if (store.belongHere(pending.sets, patientsShown)) return model.addFiles(pending);
    // The files are held until the new list has them, so that they are read only once.
    if (await this.replace(files)) await store.task.settled().catch(() => undefined);
    pending.release();
  }
}
