import type { PixelArray } from '../../image/frame.js';
import type { SliceData } from '../../image/volume.js';
import { NUDGE } from '../../volume/slice-samples.js';
import type { VoxelSlice, Voxels, VoxelStore } from '../../volume/voxels.js';
import { bindTexture, type Gl, type Uniforms } from './webgl.js';

/** Above the units that vtk.js hands out from 0, and within the 16 that WebGL 2 promises. */
const VOXEL_UNIT = 14;
const SLICE_TABLE_UNIT = 15;

/**
 * Samples a volume as the CPU's `reslice` does. The texture holds the stored bits in an integer format, which is exact and
 * needs no extension, so each slice is rescaled, placed and interpolated here. `sliceTable` has a column for each slice:
 * offset, shift and texture layer (-1 if missing); then slope, intercept and encoding. Its third row gives a first guess
 * at the slice for an offset.
 */
export const VOLUME_SAMPLER = `
uniform highp usampler2DArray voxelBits;
uniform highp sampler2D sliceTable;
uniform int sliceCount;
uniform vec2 sliceSize;
uniform vec3 sliceSpan;
uniform bool interpolate;

const float OUTSIDE = 0.0, MISSING = 1.0, PRESENT = 2.0;

float storedAt(ivec2 pixel, int layer, float encoding) {
  uint bits = texelFetch(voxelBits, ivec3(pixel, layer), 0).r;
  if (encoding < 0.0) return uintBitsToFloat(bits);
  float value = float(bits);
  return encoding > 0.0 && value >= encoding ? value - 2.0 * encoding : value;
}

float sliceValue(vec2 at, int k, vec4 slice) {
  vec3 rescale = texelFetch(sliceTable, ivec2(k, 1), 0).xyz;
  int layer = int(slice.w);
  at -= slice.yz;
  if (!interpolate) return storedAt(ivec2(at + ${0.5 + NUDGE}), layer, rescale.z) * rescale.x + rescale.y;
  at = clamp(at, vec2(0.0), sliceSize - 1.0);
  ivec2 a = ivec2(at), b = min(a + 1, ivec2(sliceSize) - 1);
  vec2 f = at - vec2(a);
  float top = mix(storedAt(a, layer, rescale.z), storedAt(ivec2(b.x, a.y), layer, rescale.z), f.x);
  float bottom = mix(storedAt(ivec2(a.x, b.y), layer, rescale.z), storedAt(b, layer, rescale.z), f.x);
  return mix(top, bottom, f.y) * rescale.x + rescale.y;
}

// The value, and OUTSIDE, MISSING or PRESENT.
vec2 sampleVolume(vec3 at) {
  float w = at.z + sliceSpan.z;
  if (w < sliceSpan.x || w >= sliceSpan.y) return vec2(0.0, OUTSIDE);
  int bin = min(int((w - sliceSpan.x) / (sliceSpan.y - sliceSpan.x) * float(sliceCount)), sliceCount - 1);
  int k = int(texelFetch(sliceTable, ivec2(bin, 2), 0).x);
  vec4 below = texelFetch(sliceTable, ivec2(k, 0), 0), above = below;
  for (; k + 1 < sliceCount; k++) {
    above = texelFetch(sliceTable, ivec2(k + 1, 0), 0);
    if (above.x > w) break;
    below = above;
  }
  bool upper = w >= (below.x + above.x) / 2.0 && k + 1 < sliceCount;
  vec4 near = upper ? above : below, far = upper ? below : above;
  vec2 inSlice = at.xy - near.yz + ${0.5 + NUDGE};
  if (any(lessThan(inSlice, vec2(0.0))) || any(greaterThanEqual(inSlice, sliceSize))) return vec2(0.0, OUTSIDE);
  if (near.w < 0.0) return vec2(0.0, MISSING);
  float value = sliceValue(at.xy, upper ? k + 1 : k, near);
  float weight = far.x == near.x ? 0.0 : (at.z - near.x) / (far.x - near.x);
  if (interpolate && weight > 1e-5 && far.w >= 0.0) value = mix(value, sliceValue(at.xy, upper ? k : k + 1, far), weight);
  return vec2(value, isnan(value) ? OUTSIDE : PRESENT);
}
`;

interface Resident {
  voxelTexture: WebGLTexture;
  sliceTexture: WebGLTexture;
  /** Bytes a voxel, and the size of a slice, which the texture was made for. */
  format: string;
  /** What each layer of the texture holds. */
  layers: (SliceData | undefined)[];
  /** What the slice table describes. */
  described?: { voxels: Voxels; version: number };
}

/** The shader's `encoding`: -1 for floats, the sign bit's value for signed integers, else 0. */
function encodingOf(pixels: PixelArray, bytes: number): number {
  if (bytes === 4) return -1;
  return pixels instanceof Int16Array || pixels instanceof Int8Array ? 256 ** bytes / 2 : 0;
}

/** The pixels as unsigned integers of the texture's size, without a copy where they already have that size. */
function bitsOf(pixels: PixelArray, bytes: number): ArrayBufferView {
  const sized =
    bytes === 4
      ? pixels instanceof Float32Array
        ? pixels
        : Float32Array.from(pixels)
      : pixels.BYTES_PER_ELEMENT === bytes
        ? pixels
        : Uint16Array.from(pixels);
  const Bits = bytes === 1 ? Uint8Array : bytes === 2 ? Uint16Array : Uint32Array;
  return new Bits(sized.buffer as ArrayBuffer, sized.byteOffset, sized.length);
}

/** One texture for each volume, however many viewports show it, filled in slice by slice as the volume is. */
export class VolumeTextures {
  private readonly resident = new WeakMap<VoxelStore, Resident>();
  private readonly refused = new WeakSet<VoxelStore>();
  private readonly maxSide: number;
  private readonly maxLayers: number;

  constructor(private readonly gl: Gl) {
    this.maxSide = gl.getParameter(gl.MAX_TEXTURE_SIZE) as number;
    this.maxLayers = Math.min(this.maxSide, gl.getParameter(gl.MAX_ARRAY_TEXTURE_LAYERS) as number);
  }

  /** Whether the volume has, or can have, a texture. */
  admits({ plane, store }: Voxels): boolean {
    return (
      Math.max(plane.columns, plane.rows) <= this.maxSide &&
      store.capacity <= this.maxLayers &&
      !this.refused.has(store)
    );
  }

  /** Brings the volume's texture up to date and binds it. Returns the sampler's uniforms, or undefined if memory ran out. */
  bind(voxels: Voxels, interpolate: boolean): Uniforms | undefined {
    const { gl } = this;
    const slices = voxels.known;
    const bytes = Math.min(
      4,
      slices.reduce((most, { data }) => Math.max(most, data?.pixels.BYTES_PER_ELEMENT ?? 1), 1),
    );
    const resident = this.allocate(voxels, bytes);
    if (!resident) return undefined;
    bindTexture(gl, VOXEL_UNIT, gl.TEXTURE_2D_ARRAY, resident.voxelTexture);
    const stale = resident.described?.voxels !== voxels || resident.described.version !== voxels.version;
    const layers = stale && this.upload(resident, voxels, slices, bytes);
    bindTexture(gl, SLICE_TABLE_UNIT, gl.TEXTURE_2D, resident.sliceTexture);
    if (layers) this.describe(voxels, slices, layers, bytes);
    resident.described = { voxels, version: voxels.version };
    const { plane, start, end, gap } = voxels;
    return {
      voxelBits: VOXEL_UNIT,
      sliceTable: SLICE_TABLE_UNIT,
      sliceCount: slices.length,
      sliceSize: [plane.columns, plane.rows],
      sliceSpan: [start, end, interpolate ? 0 : NUDGE * gap],
      interpolate,
    };
  }

  private allocate({ store, plane }: Voxels, bytes: number): Resident | undefined {
    const { gl } = this;
    const format = [bytes, plane.columns, plane.rows].join();
    if (this.resident.get(store)?.format === format) return this.resident.get(store);
    store.onRelease?.();
    const voxelTexture = bindTexture(gl, VOXEL_UNIT, gl.TEXTURE_2D_ARRAY);
    const type = bytes === 1 ? gl.R8UI : bytes === 2 ? gl.R16UI : gl.R32UI;
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, type, plane.columns, plane.rows, store.capacity);
    const sliceTexture = bindTexture(gl, SLICE_TABLE_UNIT, gl.TEXTURE_2D);
    this.resident.set(store, { voxelTexture, sliceTexture, format, layers: [] });
    store.onRelease = () => {
      this.resident.delete(store);
      store.onRelease = undefined;
      for (const texture of [voxelTexture, sliceTexture]) gl.deleteTexture(texture);
    };
    if (gl.getError() !== gl.OUT_OF_MEMORY) return this.resident.get(store);
    store.onRelease();
    this.refused.add(store);
    return undefined;
  }

  /** Uploads the slices that are new, over any that are no longer shown. Returns the layer of each. */
  private upload(
    { layers }: Resident,
    { plane }: Voxels,
    slices: VoxelSlice[],
    bytes: number,
  ): Map<SliceData | undefined, number> {
    const { gl } = this;
    const wanted = new Set(slices.flatMap(({ data }) => data ?? []));
    const layerOf = new Map(layers.map((data, layer) => [data, layer]));
    const type = bytes === 1 ? gl.UNSIGNED_BYTE : bytes === 2 ? gl.UNSIGNED_SHORT : gl.UNSIGNED_INT;
    let free = 0;
    for (const data of wanted) {
      if (layerOf.has(data)) continue;
      while (layers[free] && wanted.has(layers[free]!)) free++;
      layers[free] = data;
      layerOf.set(data, free);
      gl.texSubImage3D(
        gl.TEXTURE_2D_ARRAY,
        0,
        0,
        0,
        free,
        plane.columns,
        plane.rows,
        1,
        gl.RED_INTEGER,
        type,
        bitsOf(data.pixels, bytes),
      );
    }
    return layerOf;
  }

  private describe(
    { start, end }: Voxels,
    slices: VoxelSlice[],
    layerOf: Map<SliceData | undefined, number>,
    bytes: number,
  ): void {
    const { gl } = this;
    const count = slices.length;
    const table = new Float32Array(3 * 4 * count);
    let guess = 0;
    slices.forEach(({ offset, shift, data }, k) => {
      table.set([offset, ...shift, data ? layerOf.get(data)! : -1], 4 * k);
      if (data) table.set([data.slope, data.intercept, encodingOf(data.pixels, bytes)], 4 * (count + k));
      // Slightly before the bin, so that rounding in the shader cannot make the guess too high.
      const binStart = start + ((k - 0.01) / count) * (end - start);
      while (guess + 1 < count && slices[guess + 1].offset <= binStart) guess++;
      table[4 * (2 * count + k)] = guess;
    });
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, count, 3, 0, gl.RGBA, gl.FLOAT, table);
  }
}
