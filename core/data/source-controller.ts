import { sameItems } from '../base/lists.js';
import type { DataStore } from './data-store.js';
import type { DescribedUrl } from './volume-loader.js';

/** How to reach sources. */
export interface SourceAccess {
  engine: DataStore;
  credentials: RequestCredentials;
  /** What relative URLs are relative to. */
  base?: string;
  /** Its key changes with the gateway, its server and its user, but not when a token is renewed. */
  gateway?: { key: string };
}

/** The properties that give an element or a viewport its source. */
export interface SourceProperties<Input> {
  sources?: Iterable<Input> | null;
  src?: string | URL | null;
}

/** A lone URL or Blob is taken as a list of one, and a FileList as the list that it is. */
export function listOfSources<Input>(sources: Iterable<Input> | null | undefined): Input[] {
  const isList = typeof sources === 'object' && sources && Symbol.iterator in sources && !ArrayBuffer.isView(sources);
  if (isList) return [...sources];
  return sources ? [sources as Input] : [];
}

/** The `sources`, else the `src`. */
export function inputsOf<Input>({ sources, src }: SourceProperties<Input>): (Input | string)[] {
  const given = listOfSources(sources);
  const url = String(src ?? '').trim();
  if (given.length === 0) return url ? [url] : [];
  return given.map((input) => (input instanceof URL ? input.href : input));
}

/** A framework may pass a new but equal object at each render. */
const comparable = (input: unknown): unknown => (isDescribed(input) ? JSON.stringify(input) : input);

export const sameInputs = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  sameItems(a.map(comparable), b.map(comparable));

/** Made once: a new error's stack would keep its callers in memory, and with them what was loaded. */
const SUPERSEDED = new DOMException('Another source is wanted.', 'AbortError');

/** Tells when what is to be loaded has changed, and ends the work on what was wanted before. */
export class SourceController {
  private wanted: unknown[] = [];
  private lifetime = new AbortController();

  /** Aborts when something else is wanted. */
  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  /** Returns whether this differs from last time. `more` is whatever else the loading depends on. */
  follow(inputs: readonly unknown[], access?: SourceAccess, ...more: unknown[]): boolean {
    const way = access ? [access.engine, access.credentials, access.gateway?.key] : [];
    const wanted = inputs.length > 0 ? [...inputs, ...way, ...more] : [];
    if (sameInputs(wanted, this.wanted)) return false;
    this.restart();
    this.wanted = wanted;
    return true;
  }

  /** The next `follow` of any inputs is a change, as when the reader tries again. */
  restart(): void {
    this.lifetime.abort(SUPERSEDED);
    this.lifetime = new AbortController();
    this.wanted = [undefined];
  }
}

export const isDescribed = (item: unknown): item is DescribedUrl =>
  typeof (item as DescribedUrl | null)?.url === 'string';
