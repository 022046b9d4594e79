import type { Affine } from '../../geometry/affine.js';
import { scale } from '../../geometry/vector.js';
import { MISSING_COLORS, SCALE_STEPS } from '../../volume/color-scale.js';
import type { Reformat } from '../volume-drawables.js';
import { VOLUME_SAMPLER, type VolumeTextures } from './volume-textures.js';
import { createProgram, RecentTextures, setUniforms, toMat3, uploadColors, type Gl } from './webgl.js';

const SCALE_WIDTH = Math.sqrt(SCALE_STEPS);

const [STRIPE, BACKGROUND] = MISSING_COLORS.map(
  (packed) => `vec4(vec3(${[0, 8, 16].map((shift) => (packed >> shift) & 255).join()}) / 255.0, 1.0)`,
);

const SHADER = `${VOLUME_SAMPLER}
uniform mat3 toPlane, toVolume;
uniform vec2 planeSize, window;
uniform vec3 slabStep;
uniform int slabCount, slabMode;
uniform sampler2D colors;
out vec4 color;

void main() {
  vec3 pixel = toPlane * vec3(gl_FragCoord.xy, 1.0);
  if (any(lessThan(pixel.xy, vec2(-0.5))) || any(greaterThan(pixel.xy, planeSize - 0.5))) discard;
  vec3 first = toVolume * pixel;
  float value = 0.0, count = 0.0, best = OUTSIDE;
  for (int i = 0; i < slabCount; i++) {
    vec2 found = sampleVolume(first + float(i) * slabStep);
    best = max(best, found.y);
    if (found.y != PRESENT) continue;
    count += 1.0;
    if (count == 1.0) value = found.x;
    else value = slabMode == 0 ? max(value, found.x) : slabMode == 1 ? min(value, found.x) : value + (found.x - value) / count;
  }
  if (best == OUTSIDE) discard;
  int entry = int(clamp((value - window.x) * window.y + 0.5, 0.0, ${SCALE_STEPS - 1}.0));
  color = texelFetch(colors, ivec2(entry % ${SCALE_WIDTH}, entry / ${SCALE_WIDTH}), 0);
  if (best == MISSING) color = int(gl_FragCoord.x - gl_FragCoord.y + 65536.0) / 6 % 2 == 0 ? ${STRIPE} : ${BACKGROUND};
  color.rgb *= color.a;
}`;

/** Draws planes and slabs of volumes. */
export class ReformatProgram {
  private readonly program: WebGLProgram;
  readonly scales: RecentTextures;

  constructor(
    private readonly gl: Gl,
    private readonly volumes: VolumeTextures,
  ) {
    this.program = createProgram(gl, SHADER);
    this.scales = new RecentTextures(gl, 4);
  }

  /** `toPlane` takes GL's pixels to those of the reformat's plane. Returns false if the volume did not fit the GPU. */
  draw({ voxels, plane, slab, colors }: Reformat, toPlane: Affine, smooth: boolean): boolean {
    const { gl, program } = this;
    const sampler = this.volumes.bind(voxels, smooth);
    if (!sampler) return false;
    this.scales.bind(0, [colors], () => uploadColors(gl, colors.colors, SCALE_WIDTH));
    const step = voxels.stepOf(slab.step);
    const first = voxels.fromWorld(plane.origin).map((value, axis) => value + slab.first * step[axis]);
    gl.useProgram(program);
    setUniforms(gl, program, {
      ...sampler,
      toPlane: toMat3(toPlane),
      toVolume: [
        ...voxels.stepOf(scale(plane.right, plane.pixelWidth)),
        ...voxels.stepOf(scale(plane.down, plane.pixelHeight)),
        ...first,
      ],
      planeSize: [plane.columns, plane.rows],
      window: [colors.low, colors.gain],
      slabStep: step,
      slabCount: slab.count,
      slabMode: ['mip', 'minip', 'average'].indexOf(slab.mode),
      colors: 0,
    });
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    return true;
  }
}
