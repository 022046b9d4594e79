import { sameItems } from '../../core/base/lists.js';
import type { Problem } from '../../core/base/problem.js';
import type { SourceInput } from '../../core/data/volume-loader.js';
import type { DataSource } from '../../core/study/extension.js';
import { pageScriptsHaveRun, WEB_SCHEMES, type SourceOptions } from '../../loaders/sources/sources.js';
import { boundsMeet } from '../../loaders/sources/studies/label-volumes.js';
import type { Extensions } from '../shared/extensions/page-extensions.js';
import { Task } from '../shared/lazy/task.js';
import { mergeSets } from './merge-sets.js';
import { Catalogue, type ListedSet, type Subject } from './study-index.js';
import type { StudyViewer } from './study-viewer.js';

export const NOTHING: Subject = { inputs: [], study: '' };

export const isNothing = ({ inputs, study }: Subject): boolean => inputs.length === 0 && !study;

interface Observer {
  /** The subject's files are known, though not yet read. */
  onFiles(subject: Subject): Promise<void>;
  onSets(): void;
  onProblem(problem: Problem): void;
}

/** Files that have been read, and are not yet on a shelf. */
export interface Trial {
  sets: ListedSet[];
  /** Puts them on it. Resolves to the sets that are new or have grown. */
  join(): Promise<ListedSet[]>;
  release(): void;
}

/** The display sets of what a viewer has open, and of the files that have been added to it. */
export class Shelf {
  sets: ListedSet[] = [];
  readonly task: Task<void>;

  private subject = NOTHING;
  private options?: SourceOptions;
  private lifetime = new AbortController();
  private catalogues: Catalogue[] = [];
  private handlers: unknown[] = [];
  private asked?: DataSource;

  constructor(
    host: StudyViewer,
    private readonly extensions: Extensions,
    private readonly observer: Observer,
  ) {
    this.task = new Task(host);
  }

  get empty(): boolean {
    return isNothing(this.subject);
  }

  /** The scheme of a lone address, and what follows it. */
  private get address(): string[] {
    const [address, other] = this.subject.inputs;
    return (typeof address === 'string' && !other && /^([\w.+-]+):(.*)$/.exec(address)?.slice(1)) || [];
  }

  private get dataSource(): DataSource | undefined {
    return this.extensions.list('dataSources').find(({ id }) => id.toLowerCase() === this.address[0]?.toLowerCase());
  }

  /** Whether a mask or a report is about some images: those that it names, or failing those any in its frame of reference. */
  liesOn(
    { overlay, series: { refersTo, hasGraphics, isMask, bounds } }: ListedSet,
    images: ListedSet | undefined,
  ): boolean {
    if (images?.viewport !== 'image' || !(overlay === 'mask' || (overlay === 'annotations' && hasGraphics)))
      return false;
    // A NIfTI names no images, so its place decides.
    if (isMask) return !images.series.isMask && boundsMeet(bounds!, images.series.bounds ?? bounds!);
    const isNamed = ({ viewport, series }: ListedSet): boolean =>
      viewport === 'image' && series.knownAs.some((uid) => refersTo.has(uid));
    return isNamed(images) || (refersTo.has(images.series.frameOfReferenceUid!) && !this.sets.some(isNamed));
  }

  open(subject: Subject, options: SourceOptions): void {
    const previous = this.lifetime;
    this.subject = subject;
    this.options = options;
    this.lifetime = new AbortController();
    this.catalogues = [];
    this.sets = [];
    previous.abort();
    this.asked = undefined;
    this.task.clear();
    if (!this.empty) this.list();
  }

  /** Lists anew, and goes on showing what it has until then. */
  reread(): void {
    if (this.empty) return;
    const [first, ...added] = this.catalogues;
    this.catalogues = first ? [this.catalogueOf(first.subject), ...added] : [];
    this.list();
  }

  extensionsChanged(): void {
    if (this.dataSource !== this.asked) return this.open(this.subject, this.options!);
    if (!this.empty && (this.task.error ?? !sameItems(this.extensions.list('sopClassHandlers'), this.handlers)))
      this.list();
  }

  /** Whether every file of a set from elsewhere is here. A server is taken to have the whole of its series. */
  has({ series: { uid, knownAs } }: ListedSet): boolean {
    const alike = this.sets.filter(({ series }) => series.uid === uid);
    const known = new Set(alike.flatMap(({ series }) => series.knownAs));
    return alike.some(({ series }) => !series.among) || knownAs.every((key) => known.has(key));
  }

  /** Reads files, and changes nothing. It rejects if they hold nothing to list. */
  async read(inputs: SourceInput[]): Promise<Trial> {
    const { lifetime } = this;
    const own = new AbortController();
    const release = (): void => own.abort();
    const catalogue = new Catalogue({ inputs, study: '' }, this.options!, own.signal);
    const join = async (): Promise<ListedSet[]> => {
      const before = new Map(this.sets.map(({ id, count }) => [id, count]));
      if (sets.every((set) => this.has(set)) || lifetime.signal.aborted) {
        release();
        return [];
      }
      lifetime.signal.addEventListener('abort', release);
      this.catalogues.push(catalogue);
      this.list();
      await this.task.settled();
      return this.sets.filter(({ id, count }) => !before.has(id) || before.get(id) !== count);
    };
    let sets: ListedSet[];
    try {
      sets = await catalogue.displaySets(this.extensions.list('sopClassHandlers'), () => undefined);
      lifetime.signal.throwIfAborted();
    } catch (thrown) {
      release();
      throw thrown;
    }
    return { sets, join, release };
  }

  private catalogueOf(subject: Subject): Catalogue {
    return new Catalogue(subject, this.options!, this.lifetime.signal);
  }

  private list(): void {
    const { extensions, observer } = this;
    this.task.run(async (signal) => {
      await Promise.all(extensions.layers.map(({ ready }) => ready));
      signal.throwIfAborted();
      if (this.catalogues.length === 0) {
        const subject = await this.resolve(signal);
        signal.throwIfAborted();
        this.catalogues = [this.catalogueOf(subject)];
        await observer.onFiles(subject);
        signal.throwIfAborted();
      }
      const handlers = (this.handlers = extensions.list('sopClassHandlers'));
      const lists = await Promise.all(
        this.catalogues.map((each) => each.displaySets(handlers, (problem) => observer.onProblem(problem))),
      );
      const sets = await mergeSets(lists);
      signal.throwIfAborted();
      this.sets = sets;
      observer.onSets();
    });
  }

  /** Asks the data source that the address names, if any. */
  private async resolve(signal: AbortSignal): Promise<Subject> {
    const [scheme, rest] = this.address;
    // The script that registers it may come after the one that defines the elements.
    if (scheme && !WEB_SCHEMES.includes(scheme)) await pageScriptsHaveRun();
    const source = (this.asked = this.dataSource);
    if (!source) return this.subject;
    const inputs = await source.open(rest, { signal });
    if (!Array.isArray(inputs)) throw new Error(`the data source "${source.id}" must return a list of files`);
    return { inputs, study: '' };
  }
}
