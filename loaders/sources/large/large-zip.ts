import { Inflate } from 'fflate';
import { DicomError, throwIfFault } from '../../../core/base/problem.js';
import type { ReadContext, Source, SourceList } from '../../../core/data/source.js';
import { Blocks, SMALL_PART } from '../../bytes/blocks.js';
import { concatenate } from '../../bytes/bytes.js';
import { withHeld, type FileBytes, type OpenedFile } from '../../bytes/file-bytes.js';
import { archivedFile, DEFLATED, type ArchivedFile, type ZipEntry } from '../../bytes/zip-entry.js';
import { entryAt } from '../../bytes/zip-stream.js';
import { readDirectory, zipCutShort } from '../../bytes/zip.js';
import { dicomStart } from '../../dicom/part10.js';
import { filesIn } from '../listed-files.js';
import type { SourceOptions } from '../sources.js';
import { RemoteFile } from './remote-file.js';

/** Bytes of an entry that are enough to tell whether it is DICOM. */
const OPENING = 1024;

let streamCount = 0;

const sourcesOf = (archived: ArchivedFile[], parent: Source, options: SourceOptions): Source[] =>
  (filesIn({ archived }, parent, options) as SourceList).sources();

function isDicom(opening: Uint8Array, { method }: ZipEntry): boolean {
  const parts = method === DEFLATED ? [] : [opening];
  try {
    if (method === DEFLATED) new Inflate((part) => parts.push(part)).push(opening);
  } catch (error) {
    throwIfFault(error);
    // Whoever reads the entry hears that it is damaged.
  }
  return dicomStart(concatenate(parts)) !== undefined;
}

/**
 * An archive that streams in is listed in several goes, each of which ends with a source for the rest. DICOM files are
 * listed as they come. Other files wait for the directory, since only their names give their order.
 */
class StreamedZip {
  /** The CRC of each entry that has been listed, by its offset. */
  private readonly listed = new Map<number, number>();
  /** The goes differ from one download to the next, so their sources must not share ids. */
  private readonly id = ++streamCount;

  constructor(
    private readonly file: RemoteFile,
    private readonly parent: Source,
    private readonly options: SourceOptions,
  ) {}

  async listFrom(start: number, context: ReadContext): Promise<SourceList> {
    const { file, parent, options } = this;
    const { entries: arrived, next } = await this.arrivedFrom(start, context);
    const entries = arrived.length > 0 ? arrived : await this.remaining(start, context);
    for (const { offset, crc } of arrived) this.listed.set(offset, crc);
    const id = `${parent.id}\n${this.id} ${start}`;
    const files = entries.map((entry) => archivedFile(file, entry));
    const sources = sourcesOf(files, { ...parent, id }, options);
    if (next > start) sources.push({ id, name: parent.name, continues: true, read: (own) => this.listFrom(next, own) });
    return { sources: () => sources };
  }

  /** Waits for one DICOM file, and takes the others that have come with it. None means that the directory is next. */
  private async arrivedFrom(start: number, context: ReadContext): Promise<{ entries: ZipEntry[]; next: number }> {
    const { file } = this;
    const entries: ZipEntry[] = [];
    // Once there is something to list, the archive is taken to end where the download has got to.
    const read: FileBytes['read'] = (from, to) =>
      file.read(from, entries.length > 0 ? Math.min(to, file.arrived) : to, context);
    let next = start;
    while (!file.complete) {
      const entry = await entryAt({ read }, next, context);
      if (!entry || (await read(entry.end - 1, entry.end, context)).length === 0) break;
      const opening = await file.read(entry.start, Math.min(entry.end, entry.start + OPENING), context);
      if (entry.path && isDicom(opening, entry)) entries.push(entry);
      next = entry.end;
    }
    return { entries, next: entries.length > 0 ? next : start };
  }

  private async remaining(start: number, context: ReadContext): Promise<ZipEntry[]> {
    await this.file.finish(context);
    const [entries] = await readDirectory(this.file, context);
    const rest = entries.filter(({ offset, crc }) => offset >= start || this.listed.get(offset) !== crc);
    const earlier = [...this.listed.keys()].filter((offset) => offset < start);
    if (entries.length - rest.length !== earlier.length) throw zipCutShort();
    return rest;
  }
}

/** The files of a large archive. `head` is what has been read of its start. */
export async function readLargeZip(
  file: OpenedFile,
  head: Uint8Array,
  parent: Source,
  options: SourceOptions,
  context: ReadContext & { lifetime: AbortSignal },
): Promise<SourceList> {
  try {
    if (file.size && !file.streaming) {
      const [entries, archive] = await readDirectory(withHeld(file, head), context);
      const hasSmallFiles = file.size / entries.length < SMALL_PART;
      const parts = hasSmallFiles ? new Blocks(archive, options.engine.cache, context.lifetime) : archive;
      const files = entries.map((entry) => archivedFile(parts, entry));
      return { sources: () => sourcesOf(files, parent, options) };
    }
  } catch (error) {
    // The directory is sought at the wrong place if the size was that of a compressed answer.
    const mayBeSize = file instanceof RemoteFile && !file.sizeIsSure && error instanceof DicomError;
    if (!mayBeSize || error.code !== 'truncated') throw error;
  }
  const remote = file as RemoteFile;
  remote.stream();
  return new StreamedZip(remote, parent, options).listFrom(0, context);
}
