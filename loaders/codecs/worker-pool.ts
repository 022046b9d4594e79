import type { Attachment } from '../../core/base/attachments.js';
import { getLogger } from '../../core/base/logging/logger.js';
import { toDicomError } from '../../core/base/problem.js';
import type { DataStore } from '../../core/data/data-store.js';
import type { Engine } from '../../core/engine/engine.js';
import { CodecWorker } from './codec-worker.js';
import { compiledWasm, mainThreadDecoder, workerUrl } from './codecs.js';
import type { DecodedFrame, EncodedFrame } from './decoder.js';
import type { CodecName } from './identify.js';

const log = getLogger('loaders.codecs');

const MAX_WORKERS = 6;

/** Milliseconds without work after which workers stop, which gives their memory back. */
const IDLE_TIME = 5000;

/** Decodes in workers, or on the main thread where the page allows none. A worker has one codec, and is replaced for another. */
class WorkerPool {
  private readonly size = Math.min(globalThis.navigator?.hardwareConcurrency || 2, MAX_WORKERS);
  private readonly waiting: (() => void)[] = [];
  private idle: { codec: CodecName; worker: CodecWorker }[] = [];
  private busy = 0;
  private workersAllowed = typeof Worker !== 'undefined';
  private hasStartedOne = false;
  private idleTimer?: ReturnType<typeof setTimeout>;

  async decode(codec: CodecName, frame: EncodedFrame, signal: AbortSignal): Promise<DecodedFrame> {
    if (this.busy < this.size) this.busy++;
    else await new Promise<void>((turn) => this.waiting.push(turn));
    let worker: CodecWorker | undefined;
    try {
      signal.throwIfAborted();
      worker = await this.workerFor(codec);
      if (!worker) return (await mainThreadDecoder(codec))(frame);
      try {
        return await worker.decode(frame);
      } catch (error) {
        // A crash may be the worker's own, as when memory is short. A frame that crashes a second worker is the cause.
        if (!worker.crashed) throw error;
        log.info('A worker crashed, so its frame is decoded again', { codec });
        worker = await this.workerFor(codec);
        if (!worker) throw error;
        return await worker.decode(frame);
      }
    } catch (error) {
      if (!(error instanceof Error) || error.name !== 'DecoderFailure') throw error;
      throw toDicomError(error, '', 'decode-failed', 'The image could not be decoded');
    } finally {
      if (worker?.alive) this.rest(codec, worker);
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }

  private async workerFor(codec: CodecName): Promise<CodecWorker | undefined> {
    // A worker can crash between requests too.
    this.idle = this.idle.filter(({ worker }) => worker.alive);
    const at = this.idle.findIndex((other) => other.codec === codec);
    if (at >= 0) return this.idle.splice(at, 1)[0].worker;
    if (!this.workersAllowed) return undefined;
    if (this.busy + this.idle.length > this.size) this.idle.shift()?.worker.stop();
    log.debug('Starting a worker', { codec });
    const [url, wasm] = await Promise.all([workerUrl(codec), compiledWasm(codec)]);
    try {
      const worker = this.workersAllowed ? await CodecWorker.start(url, wasm) : undefined;
      if (worker) this.workersAllowed = this.hasStartedOne = true;
      return worker;
    } catch {
      // Then it was this worker that failed, and the next frame gets another.
      if (this.hasStartedOne) return undefined;
      log.info('Workers are not allowed here, so images decode on the main thread.');
      this.workersAllowed = false;
      return undefined;
    }
  }

  private rest(codec: CodecName, worker: CodecWorker): void {
    this.idle.push({ codec, worker });
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.idle.splice(0).forEach((each) => each.worker.stop()), IDLE_TIME);
  }
}

const POOL: Attachment<DataStore, WorkerPool> = { name: 'codec workers', create: () => new WorkerPool() };

export const poolOf = (engine: Engine): WorkerPool => engine.attachments.get(POOL);
