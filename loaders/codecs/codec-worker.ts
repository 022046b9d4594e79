import type { DecodedFrame, EncodedFrame } from './decoder.js';
import { DecoderFailure } from './failures.js';
import { fromSent } from './sent-error.js';
import type { WorkerReply, WorkerRequest } from './worker.js';

/** Milliseconds after which a worker counts as hung: many times what the slowest codec takes for this many samples. */
const patienceFor = (samples: number): number => 30_000 + samples / 200;

/** One worker running one codec, a request at a time. */
export class CodecWorker {
  /** False once it has crashed, hung or been stopped. */
  alive = true;
  crashed = false;

  private constructor(private readonly worker: Worker) {}

  /** Rejects if the page does not allow the worker. */
  static async start(url: string, wasm: WebAssembly.Module | undefined): Promise<CodecWorker> {
    const started = new CodecWorker(new Worker(url));
    try {
      await started.ask({ wasm });
      return started;
    } catch (error) {
      started.stop();
      throw error;
    }
  }

  async decode(frame: EncodedFrame): Promise<DecodedFrame> {
    // Posting a view would copy the whole file behind it.
    const bytes = frame.bytes.slice();
    return (await this.ask({ frame: { ...frame, bytes } }, [bytes.buffer]))!;
  }

  stop(): void {
    this.alive = false;
    this.worker.terminate();
  }

  private ask(request: WorkerRequest, transfer: Transferable[] = []): Promise<DecodedFrame | undefined> {
    const { columns = 0, rows = 0, samples = 0 } = 'frame' in request ? request.frame : {};
    let timer: ReturnType<typeof setTimeout>;
    return new Promise<DecodedFrame | undefined>((resolve, reject) => {
      const fail = (why: string, cause?: unknown): void => {
        this.stop();
        reject(new DecoderFailure(why, { cause }));
      };
      timer = setTimeout(() => fail('the decoder did not finish'), patienceFor(columns * rows * samples));
      this.worker.onerror = (event) => {
        event.preventDefault();
        this.crashed = true;
        fail('the decoder crashed', event.message);
      };
      this.worker.onmessage = ({ data }: MessageEvent<WorkerReply>) =>
        data.error === undefined ? resolve(data.frame) : reject(fromSent(data.error));
      this.worker.postMessage(request, transfer);
    }).finally(() => clearTimeout(timer));
  }
}
