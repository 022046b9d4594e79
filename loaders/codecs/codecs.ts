// codecs/ decodes compressed frames: JPEG, JPEG-LS, JPEG 2000, JPEG XL and RLE. Each codec is fetched on first use, and
// runs in a worker where the page allows one.

import { onDemand } from '../../core/base/lazy.js';
import { DicomError, throwIfFault } from '../../core/base/problem.js';
import type { CreateDecoder, Decode } from './decoder.js';
import type { CodecName } from './identify.js';
import { trustedUrlOf } from './trusted-url.js';

type Lazy<Value> = () => Promise<{ default: Value }>;

/**
 * Worker scripts and wasm binaries are carried inside JavaScript chunks. Dynamic import is the one way of finding a file
 * that works alike from another origin and through every bundler.
 */
const CODECS: Record<CodecName, { main: Lazy<CreateDecoder>; worker: Lazy<string>; wasm?: Lazy<string> }> = {
  rle: { main: () => import('codec:rle/rle'), worker: () => import('worker:rle/rle') },
  'jpeg-8bit': {
    main: () => import('codec:jpeg/jpeg-8bit'),
    worker: () => import('worker:jpeg/jpeg-8bit'),
    wasm: () => import('wasm:@cornerstonejs/codec-libjpeg-turbo-8bit/decodewasm'),
  },
  'jpeg-12bit': { main: () => import('codec:jpeg/jpeg-12bit'), worker: () => import('worker:jpeg/jpeg-12bit') },
  'jpeg-lossless': {
    main: () => import('codec:jpeg/jpeg-lossless'),
    worker: () => import('worker:jpeg/jpeg-lossless'),
  },
  'jpeg-ls': {
    main: () => import('codec:jpeg-ls/jpeg-ls'),
    worker: () => import('worker:jpeg-ls/jpeg-ls'),
    wasm: () => import('wasm:@cornerstonejs/codec-charls/decodewasm'),
  },
  'jpeg-2000': {
    main: () => import('codec:jpeg-2000/jpeg-2000'),
    worker: () => import('worker:jpeg-2000/jpeg-2000'),
    wasm: () => import('wasm:@cornerstonejs/codec-openjpeg/decodewasm'),
  },
  'jpeg-xl': {
    main: () => import('codec:jpeg-xl/jpeg-xl'),
    worker: () => import('worker:jpeg-xl/jpeg-xl'),
    wasm: () => import('wasm:@cornerstonejs/codec-libjxl/decodewasm'),
  },
};

/** Remembers what `load` gives for each codec, unless it fails. */
function once<Value>(load: (codec: CodecName) => Promise<Value>): (codec: CodecName) => Promise<Value> {
  const results = new Map<CodecName, Promise<Value>>();
  return (codec) => {
    if (!results.has(codec)) {
      results.set(codec, load(codec));
      results.get(codec)!.catch(() => results.delete(codec));
    }
    return results.get(codec)!;
  };
}

const fetchPart = async <Value>(part: Lazy<Value>, codec: CodecName): Promise<Value> =>
  (await onDemand(part, `the ${codec} decoder`)).default;

/** Compiled once, and handed to every worker. */
export const compiledWasm = once(async (codec): Promise<WebAssembly.Module | undefined> => {
  const { wasm } = CODECS[codec];
  if (!wasm) return undefined;
  const text = atob(await fetchPart(wasm, codec));
  const gzipped = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) gzipped[i] = text.charCodeAt(i);
  const binary = await new Response(
    new Blob([gzipped]).stream().pipeThrough(new DecompressionStream('gzip')),
  ).arrayBuffer();
  try {
    return await WebAssembly.compile(binary);
  } catch (cause) {
    throwIfFault(cause);
    throw new DicomError(
      'code-unavailable',
      "This image needs WebAssembly, which is blocked here. Add 'wasm-unsafe-eval' to script-src in the page's Content-Security-Policy.",
      '',
      { cause },
    );
  }
});

export const workerUrl = once(async (codec) => trustedUrlOf(await fetchPart(CODECS[codec].worker, codec)));

export const mainThreadDecoder = once(async (codec): Promise<Decode> => {
  const [createDecoder, wasm] = await Promise.all([fetchPart(CODECS[codec].main, codec), compiledWasm(codec)]);
  return createDecoder(wasm);
});
