export interface FrameSize {
  columns: number;
  rows: number;
}

/** One compressed frame, with what the DICOM header claims about it. */
export interface EncodedFrame {
  bytes: Uint8Array;
  columns: number;
  rows: number;
  samples: number;
  bitsAllocated: number;
  /** Whether the header calls the samples Y, Cb and Cr. It decides only where the codestream does not say. */
  ybr: boolean;
  /** The least that the codestream may hold, where that is less than the header says, as at the edge of a slide. */
  needed?: FrameSize;
}

/** A frame as its codestream describes it, which may contradict the header. */
export interface DecodedFrame {
  /** Interleaved samples that own their buffer. Signed samples are two's complement, extended to the array's width. */
  data: Uint8Array | Uint16Array | Uint32Array;
  columns: number;
  rows: number;
  samples: number;
  /** Bits a sample. */
  precision: number;
  /** Only JPEG 2000 can say so. */
  signed: boolean;
  /** True when the three samples are known to be red, green and blue, whatever the header says. */
  rgb: boolean;
}

/** Throws an `Error` whose message says what is wrong with the codestream. Never returns a partly decoded frame. */
export type Decode = (frame: EncodedFrame) => DecodedFrame;

/** The default export of each codec's module. `wasm` is the compiled binary, for a codec that has one. */
export type CreateDecoder = (wasm?: WebAssembly.Module) => Promise<Decode>;
