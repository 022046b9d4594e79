import type { Attachment } from '../base/attachments.js';
import type { DicomError } from '../base/problem.js';
import type { DataStore } from './data-store.js';

/** Milliseconds after a request has failed within which another is taken to have been waiting behind it. */
const QUEUED = 50;

/** Notices that a host has gone silent. Otherwise each file of a series would wait out the time-out in its turn. */
class Host {
  heardAt = -Infinity;

  private silence?: { at: number; error: DicomError };

  /** Throws the time-out if a request that was queued at this time has been waiting behind it. */
  checkSilence(queuedAt: number): void {
    const { silence } = this;
    if (silence && silence.at > Math.max(queuedAt - QUEUED, this.heardAt)) throw silence.error;
  }

  noteFailure(thrown: unknown, timeout: number): void {
    const at = performance.now();
    const error = thrown as DicomError;
    if (error?.code === 'timeout' && at - this.heardAt > timeout / 2) this.silence = { at, error };
  }
}

const HOSTS: Attachment<DataStore, Record<string, Host>> = { name: 'hosts', create: () => ({}) };

/** The host of a source with this name. A source that is not on the web has one of its own. */
export function hostOf(dataStore: DataStore, name: string): Host {
  const origin = /^https?:\/\/[^/]+/.exec(name)?.[0];
  return origin ? (dataStore.attachments.get(HOSTS)[origin] ??= new Host()) : new Host();
}
