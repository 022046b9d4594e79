import { droppedFiles } from './dropped-files.js';
import type { StudyViewer } from './study-viewer.js';

const { compare } = new Intl.Collator('en', { numeric: true });

/** Takes the files that the user drops on a viewer or picks. */
export class FileDrop {
  /** Files are being dragged over it. */
  over = false;

  constructor(
    private readonly host: StudyViewer,
    private readonly receiver: { accepts(): boolean; take(files: Promise<File[]>): void },
  ) {
    const hasFiles = ({ dataTransfer }: DragEvent): boolean =>
      receiver.accepts() && Boolean(dataTransfer?.types.includes('Files'));
    host.addEventListener('dragover', (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      this.setOver(true);
    });
    host.addEventListener(
      'dragleave',
      ({ relatedTarget }) => host.contains(relatedTarget as Node | null) || this.setOver(false),
    );
    host.addEventListener('drop', (event) => {
      this.setOver(false);
      if (!hasFiles(event)) return;
      event.preventDefault();
      this.take(droppedFiles(event.dataTransfer!));
    });
  }

  pick(folder: boolean): void {
    const input = this.host.ownerDocument.createElement('input');
    Object.assign(input, { type: 'file', multiple: true, webkitdirectory: folder });
    input.addEventListener('change', () => this.take(Promise.resolve([...input.files!])));
    input.click();
  }

  private take(files: Promise<File[]>): void {
    // Pictures that carry no position or number are shown in the order given.
    this.receiver.take(files.then((all) => all.sort((a, b) => compare(a.name, b.name))));
  }

  private setOver(over: boolean): void {
    if (over !== this.over) this.host.requestUpdate();
    this.over = over;
  }
}
