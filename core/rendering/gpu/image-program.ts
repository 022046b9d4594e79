import { chain, scaling, translation, type Affine } from '../../geometry/affine.js';
import { clamp } from '../../geometry/vector.js';
import { inputsOf } from '../../image/display-table.js';
import type { CpuRenderer } from '../cpu-renderer.js';
import type { ImageDrawable, Picture } from '../drawable.js';
import { createProgram, RecentTextures, setUniforms, toMat3, uploadColors, type Gl } from './webgl.js';

/** Colours are looked up first and blended after, as on the CPU, which is also right for a palette. */
const SHADER = `
uniform highp usampler2D stored;
uniform sampler2D colors;
uniform mat3 toImage;
uniform vec2 imageSize;
uniform bool lookUp, interpolate;
uniform int taps;
out vec4 color;

vec4 colorAt(ivec2 pixel) {
  pixel = clamp(pixel, ivec2(0), ivec2(imageSize) - 1);
  if (lookUp) {
    uint bits = texelFetch(stored, pixel, 0).r;
    pixel = ivec2(bits & 255u, bits >> 8);
  }
  vec4 found = texelFetch(colors, pixel, 0);
  return vec4(found.rgb * found.a, found.a);
}

vec4 blendAt(vec2 at) {
  ivec2 a = ivec2(floor(at));
  vec2 f = at - floor(at);
  return mix(mix(colorAt(a), colorAt(a + ivec2(1, 0)), f.x), mix(colorAt(a + ivec2(0, 1)), colorAt(a + 1), f.x), f.y);
}

void main() {
  vec2 at = (toImage * vec3(gl_FragCoord.xy, 1.0)).xy;
  if (any(lessThan(at, vec2(-0.5))) || any(greaterThan(at, imageSize - 0.5))) discard;
  color = interpolate ? vec4(0.0) : colorAt(ivec2(floor(at + 0.5)));
  for (int i = 0; interpolate && i < taps * taps; i++) {
    vec2 within = (vec2(i % taps, i / taps) + 0.5) / float(taps) - 0.5;
    color += blendAt(at + mat2(toImage) * within) / float(taps * taps);
  }
}`;

/** Draws acquired images. Plain ones go up as stored values and a table; the rest are coloured by the CPU first. */
export class ImageProgram {
  private readonly program: WebGLProgram;
  private readonly maxSide: number;
  readonly frames: RecentTextures;
  readonly colors: RecentTextures;

  constructor(
    private readonly gl: Gl,
    private readonly cpu: CpuRenderer,
  ) {
    this.program = createProgram(gl, SHADER);
    this.maxSide = gl.getParameter(gl.MAX_TEXTURE_SIZE) as number;
    this.frames = new RecentTextures(gl, 4);
    this.colors = new RecentTextures(gl, 4);
  }

  /** `toPlane` takes GL's pixels to those of the image. */
  draw(image: ImageDrawable, picture: Picture, toPlane: Affine): void {
    const { gl, program } = this;
    const { frame, metadata, appearance } = image;
    const { columns, rows, kind, shutter, overlays } = metadata;
    const plain =
      kind !== 'rgb' && !shutter && !(image.overlays && overlays?.length) && Math.max(columns, rows) <= this.maxSide;
    const table = plain && this.cpu.tables.get(frame.pixels, appearance);
    let toImage = toPlane;
    let imageSize = [columns, rows];
    if (table) {
      const { buffer, byteOffset, length, BYTES_PER_ELEMENT } = frame.pixels;
      const [Bits, format, type] =
        BYTES_PER_ELEMENT === 1 ? [Uint8Array, gl.R8UI, gl.UNSIGNED_BYTE] : [Uint16Array, gl.R16UI, gl.UNSIGNED_SHORT];
      const bits = new Bits(buffer as ArrayBuffer, byteOffset, length);
      this.frames.bind(1, [frame], () =>
        gl.texImage2D(gl.TEXTURE_2D, 0, format, columns, rows, 0, gl.RED_INTEGER, type, bits),
      );
      this.colors.bind(0, [frame.pixels.constructor, ...inputsOf(appearance)], () => uploadColors(gl, table, 256));
    } else {
      const raster = this.cpu.rasterOf(image, picture, this.maxSide);
      if (!raster) return;
      const { left, top, width, height, stepX, stepY } = raster;
      // The sampler that is not used must still have a texture of its kind.
      this.frames.bind(1, [], () =>
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.R8UI, 1, 1, 0, gl.RED_INTEGER, gl.UNSIGNED_BYTE, new Uint8Array(1)),
      );
      this.colors.bind(0, [width, height, ...raster.inputs], () => {
        const colors = new Uint32Array(width * height);
        raster.fill(colors);
        uploadColors(gl, colors, width);
      });
      toImage = chain(
        toPlane,
        translation(0.5 - left, 0.5 - top),
        scaling(1 / stepX, 1 / stepY),
        translation(-0.5, -0.5),
      );
      imageSize = [width, height];
    }
    // When shrinking, several samples of each screen pixel keep fine detail from being skipped.
    const taps = clamp(Math.round(Math.hypot(...toImage.slice(0, 4)) / Math.SQRT2 / 1.5), 1, 4);
    gl.useProgram(program);
    setUniforms(gl, program, {
      stored: 1,
      colors: 0,
      toImage: toMat3(toImage),
      imageSize,
      lookUp: Boolean(table),
      interpolate: picture.smooth,
      taps,
    });
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }
}
