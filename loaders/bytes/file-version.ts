import { fileChanged } from './file-bytes.js';

/** Hosts weaken the tag of a file that they compress, or add the encoding to it. */
const plainTag = (tag: string | null): string | undefined => tag?.replace(/^W\/|-(gzip|br|zstd|df)(?="?$)/g, '');

/**
 * Notices when the answers for one URL are not of one file (RFC 9110 8.8). The browser could be asked to check with
 * If-Range, but that header needs a CORS preflight.
 */
export class FileVersion {
  private readonly seen = new Map<string, string | number>();

  /** Throws if the file has changed. `size` is that of the whole file, where the answer is sure of it. */
  check({ headers }: Response, size?: number): void {
    // Each encoding of a file may have a tag of its own.
    const tagName = `tag ${headers.get('Content-Encoding') ?? ''}`;
    const marks = { [tagName]: plainTag(headers.get('ETag')), date: headers.get('Last-Modified'), size };
    for (const [name, mark] of Object.entries(marks)) {
      if (!mark) continue;
      if ((this.seen.get(name) ?? mark) !== mark) throw fileChanged();
      this.seen.set(name, mark);
    }
  }
}
