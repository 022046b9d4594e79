import { damaged, DecoderFailure } from './failures.js';

/** The class that each of the Cornerstone codec packages exposes under a name of its own. */
interface NativeDecoder {
  getEncodedBuffer(length: number): Uint8Array;
  decode(): void;
  getFrameInfo(): { width: number; height: number; bitsPerSample: number; componentCount: number };
  getDecodedBuffer(): Uint8Array | Uint8ClampedArray;
  delete(): void;
}

interface EmscriptenOptions {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
  wasmBinary: Uint8Array;
  locateFile(name: string): string;
  print(line: string): void;
  printErr(line: string): void;
}

type Runtime<Name extends string> = Record<Name, new () => NativeDecoder>;

/** Turns the options object into the runtime, and resolves to it. */
export type EmscriptenFactory<Name extends string> = (options: EmscriptenOptions) => Promise<Runtime<Name>>;

export interface WasmCodec<Name extends string> {
  /** The format's name in messages. */
  format: string;
  factory: EmscriptenFactory<Name>;
  className: Name;
  /** Matches a printed line that means the output is not to be trusted, though nothing was thrown. */
  complaint?: RegExp;
}

export interface WasmFrame {
  data: Uint8Array | Uint16Array;
  columns: number;
  rows: number;
  samples: number;
  precision: number;
}

/** Decodes the codestream that the parts make when joined. */
export type WasmDecode = (parts: Uint8Array[]) => WasmFrame;

export async function loadWasmCodec<Name extends string>(
  { format, factory, className, complaint }: WasmCodec<Name>,
  wasm: WebAssembly.Module | undefined,
): Promise<WasmDecode> {
  if (!wasm) throw new Error(`the ${format} decoder needs its WebAssembly module`);
  const cannotStart = (cause: unknown): Error => new DecoderFailure(`the ${format} decoder could not start`, { cause });
  let firstComplaint: string | undefined;
  let runtime: Partial<Runtime<Name>> = {};

  const listen = (line: string): void => {
    if (complaint?.test(line)) firstComplaint ??= line;
  };

  // Instantiating synchronously fills `runtime` before this returns, so that `decode` can restart without waiting.
  const start = async (): Promise<void> => {
    const options: EmscriptenOptions = {
      instantiateWasm: (imports, receive) => receive(new WebAssembly.Instance(wasm, imports)),
      // Without a binary to fall back on, Emscripten would go and fetch one after a failed instantiation.
      wasmBinary: new Uint8Array(0),
      locateFile: (name) => name,
      print: listen,
      printErr: listen,
    };
    runtime = options as Partial<Runtime<Name>>;
    await factory(options);
  };

  await start().catch((cause: unknown) => {
    throw cannotStart(cause);
  });

  return (parts) => {
    if (!runtime[className]) start().catch(() => undefined);
    const Decoder = runtime[className];
    if (!Decoder) throw cannotStart(undefined);
    firstComplaint = undefined;
    try {
      const decoder = new Decoder();
      const frame = run(decoder, parts);
      decoder.delete();
      if (firstComplaint !== undefined) throw new Error(firstComplaint);
      return frame;
    } catch (cause) {
      // A C++ exception or a trap skips destructors and leaves the stack pointer low. Dropping the instance frees all.
      runtime = {};
      // Damage can make Emscripten's script throw a RangeError, but never one of these.
      if (cause instanceof TypeError || cause instanceof ReferenceError) throw cause;
      throw damaged(format, firstComplaint ?? cause);
    }
  };
}

function run(decoder: NativeDecoder, parts: Uint8Array[]): WasmFrame {
  const input = decoder.getEncodedBuffer(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    input.set(part, at);
    at += part.length;
  }
  decoder.decode();

  const { width: columns, height: rows, componentCount: samples, bitsPerSample: precision } = decoder.getFrameInfo();
  const output = decoder.getDecodedBuffer();
  const { buffer } = output.slice();
  const data = precision > 8 ? new Uint16Array(buffer) : new Uint8Array(buffer);
  if (data.length === 0 || data.length !== columns * rows * samples) throw new Error('the output is incomplete');
  return { data, columns, rows, samples, precision };
}
