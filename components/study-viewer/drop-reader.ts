import { toDicomError } from '../../core/base/problem.js';
import { t } from '../../core/base/text/translate.js';
import type { Trial } from './display-set-store.js';
import type { ListedSet } from './study-index.js';
import type { ViewerBody } from './viewer-body.js';

interface Patient {
  patientId?: string | null;
  patientName?: string | null;
}

const plainName = (name: string): string =>
  name
    .replace(/[\s^=]+/g, ' ')
    .trim()
    .toLowerCase();

/** Two sites may give one ID to two people, so names that are given must agree too. */
const isSamePatient = (a: Patient, b: Patient): boolean =>
  Boolean(a.patientId) &&
  a.patientId === b.patientId &&
  (!a.patientName || !b.patientName || plainName(a.patientName) === plainName(b.patientName));

const isAnnotationJson = async (file: File): Promise<boolean> =>
  /"format"\s*:\s*"dicom-elements\/annotations"/.test(await file.slice(0, 200).text());

/** Reads dropped files before anything is closed, and then adds them to what a viewer has open, or opens them instead. */
export class DropReader {
  /** The drops so far, which are dealt with in turn. */
  done: Promise<void> = Promise.resolve();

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
    const { shelf, chrome, grid, scope } = this.body;
    await shelf.task.settled().catch(() => undefined);
    // There is nothing to lose, and the first picture need not wait for the last file.
    if (shelf.sets.length === 0) {
      await this.replace(files);
      return;
    }
    // The viewport shows why a file is refused.
    if (files.length === 1 && (await isAnnotationJson(files[0])))
      return grid.active.viewport
        .querySelector('freehand-roi')!
        .import(files[0])
        .catch(() => undefined);

    chrome.say(t('Reading the files…'));
    const trial = await shelf.read(files).catch((thrown: unknown) => {
      if (scope === this.body.scope) throw thrown;
    });
    // The page has opened another study meanwhile.
    if (!trial) return;
    chrome.say('');
    if (this.belongs(trial.sets)) return this.join(trial);
    // Until then the files stay read.
    if (await this.replace(files)) await shelf.task.settled().catch(() => undefined);
    trial.release();
  }

  /** Pictures that name no patient, such as the icons on a CD, come along with those that do. */
  private belongs(dropped: ListedSet[]): boolean {
    const { shelf, grid } = this.body;
    // A server's list does not name the patient, but its images do.
    const patients: Patient[] = [
      ...shelf.sets.map(({ series }) => series.heading ?? {}),
      ...grid.all.map(({ viewport }) => viewport.metadata ?? {}),
    ];
    const isOpen = ({ series: { study, heading = {} } }: ListedSet): boolean =>
      patients.some((patient) => isSamePatient(patient, heading)) ||
      shelf.sets.some(
        ({ series }) =>
          series.study === study && (series.heading?.patientId ?? heading.patientId) === heading.patientId,
      );
    const named = dropped.filter(({ series }) => series.study);
    if (named.length > 0) return named.every(isOpen);
    return dropped.every((set) => set.series.isMask || shelf.has(set));
  }

  private async join(trial: Trial): Promise<void> {
    const { body } = this;
    const { shelf, chrome } = body;
    const added = await trial.join();
    if (added.length === 0) return chrome.say(t('These files are open already.'));
    const images = added.filter(({ viewport, series }) => viewport === 'image' && series.study);
    const first = images.sort((a, b) => b.count! - a.count!).at(0) ?? added.find(({ series }) => series.study);
    if (first) return body.open(first);
    // Nothing in a NIfTI says whose it is, so it is only offered.
    const [mask] = added;
    const under = [body.grid.active.set, ...shelf.sets].find((set) => shelf.liesOn(mask, set));
    if (under) body.open(under);
    else chrome.say(t('“{label}” lies on none of the images that are open.', { label: mask.label }));
  }
}
