import type { CreateDecoder, Decode, DecodedFrame, EncodedFrame } from './decoder.js';
import { toSent, type SentError } from './sent-error.js';

/** The first message starts the codec, and each later one is a frame. Each gets one reply. */
export type WorkerRequest = { wasm: WebAssembly.Module | undefined } | { frame: EncodedFrame };

export interface WorkerReply {
  frame?: DecodedFrame;
  error?: SentError;
}

/** The whole of a worker's script: the build calls this with one codec. */
export function serve(createDecoder: CreateDecoder): void {
  let decode: Decode;
  const handle = async (request: WorkerRequest): Promise<WorkerReply> => {
    if ('frame' in request) return { frame: decode(request.frame) };
    decode = await createDecoder(request.wasm);
    return {};
  };
  self.onmessage = ({ data }: MessageEvent<WorkerRequest>) => {
    void handle(data)
      .catch((error: unknown): WorkerReply => ({ error: toSent(error) }))
      .then((reply) => self.postMessage(reply, { transfer: reply.frame ? [reply.frame.data.buffer] : [] }));
  };
}
