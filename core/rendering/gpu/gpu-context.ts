import type { Affine } from '../../geometry/affine.js';
import type { CpuRenderer } from '../cpu-renderer.js';
import type { Drawable, Picture } from '../drawable.js';
import { ImageProgram } from './image-program.js';
import type { RayCaster } from './ray-caster.js';
import { ReformatProgram } from './reformat-program.js';
import { VolumeTextures } from './volume-textures.js';
import type { Gl, Tile } from './webgl.js';

/** All that lives in a WebGL context, and is made anew when that is lost. */
export class GpuContext {
  readonly volumes: VolumeTextures;
  private images?: ImageProgram;
  private reformats?: ReformatProgram;
  private rays?: RayCaster;

  constructor(
    readonly gl: Gl,
    private readonly cpu: CpuRenderer,
    private readonly createRayCaster: (volumes: VolumeTextures) => RayCaster,
  ) {
    this.volumes = new VolumeTextures(gl);
  }

  /** Returns false if the drawable's volume did not fit the GPU's memory. */
  draw(drawable: Drawable, picture: Picture, tile: Tile, toPlane: Affine): boolean {
    const { gl, volumes } = this;
    if (drawable.kind === 'rays') {
      this.rays ??= this.createRayCaster(volumes);
      return this.rays.draw(drawable, tile, toPlane, picture.smooth, picture.draft);
    }
    gl.bindVertexArray(null);
    gl.disable(gl.BLEND);
    gl.disable(gl.DEPTH_TEST);
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(tile.x, tile.y, tile.width, tile.height);
    gl.viewport(tile.x, tile.y, tile.width, tile.height);
    gl.clearColor(0, 0, 0, 0);
    gl.clear(gl.COLOR_BUFFER_BIT);
    if (drawable.kind === 'reformat')
      return (this.reformats ??= new ReformatProgram(gl, volumes)).draw(drawable, toPlane, picture.smooth);
    (this.images ??= new ImageProgram(gl, this.cpu)).draw(drawable, picture, toPlane);
    return true;
  }

  /** Frees what was kept from the last pictures. A volume's texture goes with the volume. */
  release(): void {
    for (const textures of [this.images?.frames, this.images?.colors, this.reformats?.scales]) textures?.clear();
  }
}
