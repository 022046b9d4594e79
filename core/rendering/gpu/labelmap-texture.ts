import { normalOf } from '../../geometry/plane.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { RayCast, LabelmapBlock } from '../volume-drawables.js';
import { bindTexture, type Gl, type Uniforms } from './webgl.js';

/** Below those of the volume, and above those that vtk.js hands out. */
const LABELMAP_UNIT = 13;

/** Colours are multiplied by coverage, which is in alpha. A surface is where that passes a half, lit from the eye. */
export const SOLID_SAMPLER = `
uniform highp sampler3D labelmapColors;
uniform bool hasLabelmap;
uniform vec3 labelmapScale, labelmapShift, labelmapStep, eyeDirection;

bool inLabelmap(vec3 pos) {
  if (!hasLabelmap) return false;
  vec3 at = pos * labelmapScale + labelmapShift;
  return all(greaterThan(at, vec3(0.0))) && all(lessThan(at, vec3(1.0))) && textureLod(labelmapColors, at, 0.0).a > 0.45;
}

vec4 labelmapColor(vec3 pos) {
  vec3 at = pos * labelmapScale + labelmapShift, slope = vec3(0.0);
  for (int i = 0; i < 27; i++) {
    vec3 towards = vec3(i % 3, i / 3 % 3, i / 9) - 1.0;
    slope += towards * textureLod(labelmapColors, at + towards * labelmapStep, 0.0).a;
  }
  vec4 color = textureLod(labelmapColors, at, 0.0);
  float facing = length(slope) < 0.01 ? 1.0 : abs(dot(normalize(slope), eyeDirection));
  return vec4(color.rgb / color.a * (0.35 + 0.65 * facing), 1.0);
}
`;

/** The one 3D texture for the segments of whichever viewport is being drawn. */
export class LabelmapTexture {
  private texture?: WebGLTexture;
  private held?: WeakRef<LabelmapBlock>;

  constructor(private readonly gl: Gl) {}

  /** `corner` and `size` are those of the box that rays run through. */
  bind({ labelmap, plane }: RayCast, corner: Vec3, size: Vec3): Uniforms {
    const { gl } = this;
    const fresh = !this.texture;
    this.texture = bindTexture(gl, LABELMAP_UNIT, gl.TEXTURE_3D, this.texture);
    if (fresh || labelmap !== this.held?.deref() || (!labelmap && this.held)) this.upload(labelmap);
    if (!labelmap) return { labelmapColors: LABELMAP_UNIT, hasLabelmap: false };
    const lengths = labelmap.size.map((count) => count * labelmap.texel);
    return {
      labelmapColors: LABELMAP_UNIT,
      hasLabelmap: true,
      labelmapScale: lengths.map((length, axis) => size[axis] / length),
      labelmapShift: lengths.map((length, axis) => (corner[axis] - labelmap.corner[axis]) / length),
      labelmapStep: lengths.map((length) => labelmap.smoothing / length),
      eyeDirection: normalOf(plane),
    };
  }

  private upload(labelmap: LabelmapBlock | undefined): void {
    const { gl } = this;
    const [width, height, depth] = labelmap?.size ?? [1, 1, 1];
    const colors = new Uint32Array(width * height * depth);
    labelmap?.fill(colors);
    gl.texImage3D(
      gl.TEXTURE_3D,
      0,
      gl.RGBA8,
      width,
      height,
      depth,
      0,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      new Uint8Array(colors.buffer),
    );
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_3D, filter, gl.LINEAR);
    for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R])
      gl.texParameteri(gl.TEXTURE_3D, wrap, gl.CLAMP_TO_EDGE);
    this.held = labelmap && new WeakRef(labelmap);
  }
}
