import { normalOf } from '../../geometry/plane.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { RayCast, LabelmapBlock } from '../volume-drawables.js';
import { bindTexture, type Gl, type Uniforms } from './webgl.js';

/** Below those of the volume, and above those that vtk.js hands out. */
const SOLID_UNIT = 13;

/** Colours are multiplied by coverage, which is in alpha. A surface is where that passes a half, lit from the eye. */
export const SOLID_SAMPLER = `
uniform highp sampler3D solidColors;
uniform bool hasSolids;
uniform vec3 solidScale, solidShift, solidStep, eyeDirection;

bool inSolid(vec3 pos) {
  if (!hasSolids) return false;
  vec3 at = pos * solidScale + solidShift;
  return all(greaterThan(at, vec3(0.0))) && all(lessThan(at, vec3(1.0))) && textureLod(solidColors, at, 0.0).a > 0.45;
}

vec4 solidColor(vec3 pos) {
  vec3 at = pos * solidScale + solidShift, slope = vec3(0.0);
  for (int i = 0; i < 27; i++) {
    vec3 towards = vec3(i % 3, i / 3 % 3, i / 9) - 1.0;
    slope += towards * textureLod(solidColors, at + towards * solidStep, 0.0).a;
  }
  vec4 color = textureLod(solidColors, at, 0.0);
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
  bind({ solids, plane }: RayCast, corner: Vec3, size: Vec3): Uniforms {
    const { gl } = this;
    const fresh = !this.texture;
    this.texture = bindTexture(gl, SOLID_UNIT, gl.TEXTURE_3D, this.texture);
    if (fresh || solids !== this.held?.deref() || (!solids && this.held)) this.upload(solids);
    if (!solids) return { solidColors: SOLID_UNIT, hasSolids: false };
    const lengths = solids.size.map((count) => count * solids.texel);
    return {
      solidColors: SOLID_UNIT,
      hasSolids: true,
      solidScale: lengths.map((length, axis) => size[axis] / length),
      solidShift: lengths.map((length, axis) => (corner[axis] - solids.corner[axis]) / length),
      solidStep: lengths.map((length) => solids.smoothing / length),
      eyeDirection: normalOf(plane),
    };
  }

  private upload(solids: LabelmapBlock | undefined): void {
    const { gl } = this;
    const [width, height, depth] = solids?.size ?? [1, 1, 1];
    const colors = new Uint32Array(width * height * depth);
    solids?.fill(colors);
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
    this.held = solids && new WeakRef(solids);
  }
}
