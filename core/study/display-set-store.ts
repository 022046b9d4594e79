import { Emitter } from '../base/emitter.js';
import { sameItems } from '../base/lists.js';
import { fromPageCode, type Problem } from '../base/problem.js';
import { Task } from '../base/task.js';
import type { SourceInput } from '../data/volume-loader.js';
import { isEmptySource, type ListedSet, type Patient, type StudySource } from './display-set.js';
import type { DataSource, SopClassHandler } from './extension.js';
import { mergeSets } from './merge-sets.js';
import { references } from './references.js';
import { groupByStudy, isSamePatient, type Study } from './studies.js';
import { indexSoFar, indexStudy, type StudyReader } from './study-index.js';

/** What the store needs of an extension registry. */
export interface StudyExtensions {
  allReady(): Promise<unknown>;
  list(name: 'dataSources'): DataSource[];
  list(name: 'sopClassHandlers'): SopClassHandler[];
}

/** A study source, and the means to read it. */
export interface OpenRequest {
  source: StudySource;
  /** When this aborts, the files are released. */
  signal: AbortSignal;
  createReader(source: StudySource, signal: AbortSignal): StudyReader;
  /** Awaited before the data source for a URL scheme is looked up, since a page may register it late. */
  schemeReady?(scheme: string): Promise<unknown> | undefined;
  /** Awaited once the files are known and before they are listed, so that the first picture need not wait. */
  preview?(source: StudySource): Promise<void>;
}

/** Files that have been read, and are not yet in the store. */
export interface PendingFiles {
  sets: ListedSet[];
  /** Adds them to the store. Resolves to the display sets that are new or have grown. */
  add(): Promise<ListedSet[]>;
  release(): void;
}

/** The state of one opening of a source. */
interface Opened {
  request: OpenRequest;
  /** Aborts when the source is opened again, as well as when its request ends. */
  reopened: AbortController;
  signal: AbortSignal;
  /** Undefined until any data source has answered. */
  main?: { source: StudySource; reader: StudyReader };
  /** One for each batch of files that was added. */
  added: StudyReader[];
  /** The extensions that the list was made with. */
  dataSource?: DataSource;
  handlers: SopClassHandler[];
}

/** The least milliseconds between two lists of a source whose headers are still being read. */
const PARTIAL_PAUSE = 250;

/** The scheme of a lone URL, and what follows the colon. */
function addressOf({ inputs }: StudySource): { scheme: string; rest: string } | undefined {
  const match = inputs.length === 1 && typeof inputs[0] === 'string' && /^([\w.+-]+):(.*)$/.exec(inputs[0]);
  return match ? { scheme: match[1], rest: match[2] } : undefined;
}

/** The display sets of what a viewer has open, and of the files that have been added to it. */
export class DisplaySetStore {
  /** `list` is sent when a source has been listed, and `partial` when more of its series have been found. */
  readonly events = new Emitter<{ list: void; partial: void; warning: Problem }>();
  readonly task = new Task<void>();
  sets: readonly ListedSet[] = [];
  /** The same display sets, grouped. */
  studies: readonly Study[] = [];

  /** The display sets are those found so far. Others may come, and they may grow. */
  partial = false;

  private opened?: Opened;

  constructor(private readonly extensions: StudyExtensions) {}

  /** No source is open. */
  get empty(): boolean {
    return !this.opened;
  }

  find(id: unknown): ListedSet | undefined {
    return this.sets.find((set) => set.id === id);
  }

  /** Whether a mask or a report references some images. */
  references(derived: ListedSet, images: ListedSet | undefined): boolean {
    return references(derived, images, this.sets);
  }

  /** Whether every file of a display set from elsewhere is here. A server is taken to have the whole of its series. */
  has({ series: { uid, knownAs } }: ListedSet): boolean {
    const alike = this.sets.filter(({ series }) => series.uid === uid);
    const known = new Set(alike.flatMap(({ series }) => series.knownAs));
    return alike.some(({ series }) => !series.among) || knownAs.every((key) => known.has(key));
  }

  /**
   * Whether other display sets belong with those that are open, by patient or by study. Pictures that name no study,
   * such as the icons on a CD, come along with those that do. `shown` are the patients of the images on screen, since a
   * server's list does not name its patient.
   */
  belongHere(others: readonly ListedSet[], shown: readonly Patient[]): boolean {
    const patients = [...this.studies.map(({ patient }) => patient), ...shown];
    const isOpen = ({ series: { study, heading = {} } }: ListedSet): boolean =>
      patients.some((patient) => isSamePatient(patient, heading)) ||
      this.sets.some(
        ({ series }) =>
          series.study === study && (series.heading?.patientId ?? heading.patientId) === heading.patientId,
      );
    const named = others.filter(({ series }) => series.study);
    if (named.length > 0) return named.every(isOpen);
    return others.every((set) => set.series.isMask || this.has(set));
  }

  /** Drops what is open, and lists the source of the request. */
  open(request: OpenRequest): void {
    this.opened?.reopened.abort();
    this.opened = undefined;
    this.setSets([]);
    this.task.clear();
    if (isEmptySource(request.source)) return;
    const reopened = new AbortController();
    const signal = AbortSignal.any([request.signal, reopened.signal]);
    this.opened = { request, reopened, signal, added: [], handlers: [] };
    this.list(this.opened);
  }

  /** Lists the source again. The display sets stay until the new list has come. */
  reread(): void {
    const { opened } = this;
    if (!opened) return;
    if (opened.main) opened.main.reader = opened.request.createReader(opened.main.source, opened.signal);
    this.list(opened);
  }

  /** Call it when an extension has been registered. */
  extensionsChanged(): void {
    const { opened, task, extensions } = this;
    if (!opened) return;
    if (this.dataSourceFor(opened.request.source) !== opened.dataSource) this.open(opened.request);
    else if (task.error || !sameItems(extensions.list('sopClassHandlers'), opened.handlers)) this.list(opened);
  }

  /** Reads more files, and changes nothing yet. It rejects if they hold nothing to list. */
  async read(inputs: SourceInput[]): Promise<PendingFiles> {
    const { opened } = this;
    if (!opened) throw new Error('No source is open to add files to');
    // These files outlive the open source, since they may be opened in its place.
    const hold = new AbortController();
    const release = (): void => hold.abort();
    const reader = opened.request.createReader({ inputs, study: '' }, hold.signal);
    let sets: ListedSet[];
    try {
      sets = await indexStudy(reader, this.extensions.list('sopClassHandlers'), () => undefined);
      opened.signal.throwIfAborted();
    } catch (thrown) {
      release();
      throw thrown;
    }
    const add = async (): Promise<ListedSet[]> => {
      if (opened.signal.aborted || sets.every((set) => this.has(set))) {
        release();
        return [];
      }
      const before = new Map(this.sets.map(({ id, count }) => [id, count]));
      opened.signal.addEventListener('abort', release);
      opened.added.push(reader);
      this.list(opened);
      await this.task.settled();
      return this.sets.filter(({ id, count }) => before.get(id) !== count);
    };
    return { sets, add, release };
  }

  private setSets(sets: ListedSet[], partial: boolean = false): void {
    this.partial = partial;
    this.sets = sets;
    this.studies = groupByStudy(sets);
  }

  private dataSourceFor(source: StudySource): DataSource | undefined {
    const scheme = addressOf(source)?.scheme.toLowerCase();
    return this.extensions.list('dataSources').find(({ id }) => id.toLowerCase() === scheme);
  }

  private list(opened: Opened): void {
    const { request } = opened;
    const warn = (problem: Problem): void => this.events.emit('warning', problem);
    this.task.run(async (signal) => {
      await this.extensions.allReady();
      signal.throwIfAborted();
      if (!opened.main) {
        const source = await this.resolve(opened, signal);
        signal.throwIfAborted();
        opened.main = { source, reader: request.createReader(source, opened.signal) };
        await request.preview?.(source);
        signal.throwIfAborted();
      }
      opened.handlers = this.extensions.list('sopClassHandlers');
      const readers = [opened.main.reader, ...opened.added];
      const listing = Promise.all(readers.map((reader) => indexStudy(reader, opened.handlers, warn)));
      const isFirst = this.partial || this.sets.length === 0;
      const stop = isFirst ? this.listSoFar(opened.main.reader, opened.handlers, signal) : undefined;
      const sets = await mergeSets(await listing.finally(stop));
      signal.throwIfAborted();
      this.setSets(sets);
      this.events.emit('list');
    });
  }

  /** Lists the series as their headers come. Returns a function that stops it. */
  private listSoFar(reader: StudyReader, handlers: SopClassHandler[], signal: AbortSignal): () => void {
    let stopped = false;
    const list = async (): Promise<void> => {
      const start = performance.now();
      const sets = await indexSoFar(reader, handlers);
      if (stopped || signal.aborted) return;
      if (sets.length > 0) {
        this.setSets(sets, true);
        this.events.emit('partial');
      }
      // A long list takes long to make, and must leave time for the files.
      timer = setTimeout(() => void list(), PARTIAL_PAUSE + 10 * (performance.now() - start));
    };
    let timer = setTimeout(() => void list(), PARTIAL_PAUSE);
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }

  /** If the source is the address of an extension's data source, that gives the files. */
  private async resolve(opened: Opened, signal: AbortSignal): Promise<StudySource> {
    const { request } = opened;
    const address = addressOf(request.source);
    if (!address) return request.source;
    await request.schemeReady?.(address.scheme);
    const dataSource = this.dataSourceFor(request.source);
    opened.dataSource = dataSource;
    if (!dataSource) return request.source;
    let inputs: SourceInput[];
    try {
      inputs = await dataSource.open(address.rest, { signal });
    } catch (error) {
      throw fromPageCode(error, 'loader-failed', 'Loading failed');
    }
    if (!Array.isArray(inputs)) throw new Error(`the data source "${dataSource.id}" must return a list of files`);
    return { inputs, study: '' };
  }
}
