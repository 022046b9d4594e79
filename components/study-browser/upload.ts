import { toDicomError, type DicomError } from '../../core/base/problem.js';
import { isZip, readZip } from '../../loaders/formats/zip-file.js';
import { CLUTTER } from '../../loaders/sources/sources.js';
import type { OrthancGateway } from '../orthanc-gateway/orthanc-gateway.js';

const AT_ONCE = 3;

/** A DICOMDIR only lists the files beside it. */
const isWanted = (path: string): boolean => !CLUTTER.test(path) && !/(^|\/)DICOMDIR$/i.test(path);

export interface Item {
  name: string;
  read(signal: AbortSignal): Promise<Blob | Uint8Array>;
  /** How much of it has been sent, from 0 to 1. */
  sent: number;
  stored?: boolean;
  error?: DicomError;
}

async function itemsOf(file: File): Promise<Item[]> {
  const name = file.webkitRelativePath || file.name;
  try {
    const zipped = isZip(new Uint8Array(await file.slice(0, 256).arrayBuffer()));
    const content = zipped ? await readZip(file) : undefined;
    if (!content || !('archived' in content)) return [{ name, read: () => Promise.resolve(file), sent: 0 }];
    return content.archived.map((each) => ({
      name: `${name}/${each.path}`,
      read: (signal) => each.read(signal),
      sent: 0,
    }));
  } catch (error) {
    return [{ name, read: () => Promise.reject(error as Error), sent: 0 }];
  }
}

/** Files, and the files in ZIPs, on their way to one server. */
export class Upload {
  items: Item[] = [];

  private controller?: AbortController;
  private readonly server: string;

  constructor(
    private readonly gateway: OrthancGateway,
    private readonly onChange: (failure?: DicomError) => void,
  ) {
    this.server = gateway.access.key;
  }

  get running(): boolean {
    return Boolean(this.controller);
  }

  get fraction(): number {
    return this.items.reduce((sum, { sent }) => sum + sent, 0) / this.items.length || 0;
  }

  async add(files: File[]): Promise<void> {
    for (const file of files) this.items.push(...(await itemsOf(file)).filter(({ name }) => isWanted(name)));
  }

  /** Sends whatever is not stored yet. */
  async send(): Promise<void> {
    const { signal } = (this.controller = new AbortController());
    const waiting = this.items.filter(({ stored }) => !stored);
    for (const item of waiting) Object.assign(item, { sent: 0, error: undefined });
    this.onChange();
    const next = async (): Promise<void> => {
      for (let item; !signal.aborted && (item = waiting.shift());) await this.store(item, signal);
    };
    await Promise.all(Array.from({ length: AT_ONCE }, next));
    this.controller = undefined;
    this.onChange();
  }

  cancel(): void {
    this.controller?.abort();
  }

  private async store(item: Item, signal: AbortSignal): Promise<void> {
    const onProgress = (fraction: number): void => {
      item.sent = fraction;
      this.onChange();
    };
    try {
      const file = await item.read(signal);
      // If the gateway now points to another server, the file must not go there.
      if (this.gateway.access.key !== this.server) return this.cancel();
      await this.gateway.store(file, { signal, onProgress });
      item.stored = true;
    } catch (thrown) {
      if (signal.aborted) return;
      item.error = Object.assign(toDicomError(thrown, '', 'not-stored', 'The file was not stored'), {
        source: item.name,
      });
    }
    item.sent = 1;
    this.onChange(item.error);
  }
}
