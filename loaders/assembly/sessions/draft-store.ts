// The drafts of this site in this browser, in IndexedDB.

const DATABASE = 'dicom-elements';
const STORE = 'drafts';

/** The unsaved edits of one study, as one page left them. */
export interface Draft {
  /** The study's key, then the id of the page that wrote it. */
  key: [study: string, page: string];
  /** Milliseconds since 1970. */
  savedAt: number;
  /** A session file. Safari's private mode cannot store a Blob. */
  bytes: ArrayBuffer;
}

function open(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE, { keyPath: 'key' });
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('IndexedDB could not be opened'));
  });
}

/** Resolves once the change is on disk. The database is not held open, so that the page can delete it. */
async function inStore<Result>(
  mode: IDBTransactionMode,
  act: (store: IDBObjectStore) => IDBRequest<Result>,
): Promise<Result> {
  const database = await open();
  try {
    return await new Promise((resolve, reject) => {
      const transaction = database.transaction(STORE, mode);
      const request = act(transaction.objectStore(STORE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error ?? new Error('The browser refused it'));
    });
  } finally {
    database.close();
  }
}

export const draftsOf = (study: string): Promise<Draft[]> =>
  inStore('readonly', (store) => store.getAll(IDBKeyRange.bound([study], [study, []])) as IDBRequest<Draft[]>);

export const putDraft = (draft: Draft): Promise<unknown> => inStore('readwrite', (store) => store.put(draft));

export const deleteDraft = (key: Draft['key']): Promise<unknown> => inStore('readwrite', (store) => store.delete(key));

export const deleteAllDrafts = (): Promise<unknown> => inStore('readwrite', (store) => store.clear());
