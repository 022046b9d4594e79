import { onDemand } from '../../../core/base/lazy.js';
import { DicomError } from '../../../core/base/problem.js';
import type { TokenProvider } from '../credentials.js';
import type { SourceItem, SourceTree } from './source-tree.js';

export interface GoogleHealthcareOptions {
  /** Gives an OAuth access token that may list projects and use the Healthcare API. */
  tokenProvider: TokenProvider;
  /** The store to start with: `projects/P/locations/L/datasets/D/dicomStores/S`. */
  store?: string;
  /** In place of `https://healthcare.googleapis.com/v1`. */
  healthcareUrl?: string;
  /** In place of `https://cloudresourcemanager.googleapis.com/v1`. */
  projectsUrl?: string;
}

/** Each is a step of a resource name, and the member that lists it in an answer. */
const COLLECTIONS = ['projects', 'locations', 'datasets', 'dicomStores'];

const MAX_PAGES = 100;

type Listed = Partial<Record<'name' | 'projectId' | 'locationId', string>>;

/** The DICOM stores of Google Cloud Healthcare, by project, location and data set. An item's id is its resource name. */
export function googleHealthcare({
  tokenProvider,
  store,
  healthcareUrl = 'https://healthcare.googleapis.com/v1',
  projectsUrl = 'https://cloudresourcemanager.googleapis.com/v1',
}: GoogleHealthcareOptions): SourceTree {
  let configured = store?.split('/') ?? [];
  const urlOf = (root: string, steps: string[]): string => [root, ...steps.map(encodeURIComponent)].join('/');
  const itemOf = (steps: string[], name: string = steps.at(-1)!): SourceItem => ({
    id: steps.join('/'),
    name,
    ...(steps.length === 2 * COLLECTIONS.length && {
      gateway: { url: `${urlOf(healthcareUrl, steps)}/dicomWeb`, protocol: 'dicomweb', tokenProvider },
    }),
  });

  async function list(parent: string[], signal: AbortSignal): Promise<SourceItem[]> {
    const { Connection, jsonOf, unexpected } = await onDemand(() => import('../connection.js'), 'servers');
    const root = parent.length ? healthcareUrl : projectsUrl;
    const connection = new Connection(root, { settings: () => ({ tokenProvider }) });
    const collection = COLLECTIONS[parent.length / 2];
    const url = urlOf(root, [...parent, collection]);
    const items: SourceItem[] = [];
    for (let page = 0, query = ''; page < MAX_PAGES; page++) {
      const body = jsonOf(await connection.request(url + query, { signal })) as Record<string, unknown> | undefined;
      const listed = body?.[collection] ?? [];
      if (!body || !Array.isArray(listed)) throw unexpected(`a list of ${collection}`, url);
      for (const { name, projectId, locationId } of listed as Listed[]) {
        const own = projectId ?? locationId ?? name?.split('/').at(-1) ?? '';
        items.push(itemOf([...parent, collection, own], projectId && name ? `${name} (${projectId})` : own));
      }
      if (typeof body.nextPageToken !== 'string' || !body.nextPageToken) return items;
      query = `?pageToken=${encodeURIComponent(body.nextPageToken)}`;
    }
    throw new DicomError('too-large', `The list of ${collection} has over ${MAX_PAGES} pages, which is too many.`);
  }

  return {
    levels: ['Project', 'Location', 'Data set', 'DICOM store'],
    initialize: ({ signal }) => list([], signal),
    async choose({ id, gateway }, { signal }) {
      if (!gateway) return list(id.split('/'), signal);
      configured = id.split('/');
      return [];
    },
    configuredItems() {
      if (configured.length === 0) return Promise.resolve([]);
      if (configured.length === 8 && COLLECTIONS.every((name, level) => configured[2 * level] === name))
        return Promise.resolve(COLLECTIONS.map((_, level) => itemOf(configured.slice(0, 2 * level + 2))));
      const message = 'The store must be named as projects/P/locations/L/datasets/D/dicomStores/S.';
      configured = [];
      return Promise.reject(new DicomError('invalid-source', message));
    },
  };
}
