import { getLogger } from '../../base/logging/logger.js';

const log = getLogger('core.rendering.gpu');

export type Gl = WebGL2RenderingContext;

/** Values by the uniform's name. Its type in the shader says how each is set. */
export type Uniforms = Record<string, number | boolean | number[]>;

/** A part of the shared canvas, in GL's pixels from the bottom left. */
export interface Tile {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** One triangle that covers the viewport. */
const VERTEX_SHADER = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); }`;

export function createProgram(gl: Gl, fragmentShader: string): WebGLProgram {
  const program = gl.createProgram();
  const sources = [VERTEX_SHADER, `#version 300 es\nprecision highp float;\nprecision highp int;\n${fragmentShader}`];
  const shaders = [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].map((type, index) => {
    const shader = gl.createShader(type)!;
    gl.shaderSource(shader, sources[index]);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return shader;
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
    log.error(`A shader did not compile: ${shaders.map((shader) => gl.getShaderInfoLog(shader)).join('')}`);
    throw new Error('a shader did not compile');
  }
  return program;
}

const uniformsOf = new WeakMap<WebGLProgram, Map<string, { location: WebGLUniformLocation | null; type: number }>>();

/** Sets uniforms of the program in use. Those that the compiler dropped are passed over. */
export function setUniforms(gl: Gl, program: WebGLProgram, uniforms: Uniforms): void {
  if (!uniformsOf.has(program)) {
    const count = gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) as number;
    const active = Array.from({ length: count }, (_, index) => gl.getActiveUniform(program, index)!);
    uniformsOf.set(
      program,
      new Map(active.map(({ name, type }) => [name, { location: gl.getUniformLocation(program, name), type }])),
    );
  }
  for (const [name, value] of Object.entries(uniforms)) {
    const { location = null, type } = uniformsOf.get(program)!.get(name) ?? {};
    if (!Array.isArray(value)) gl[type === gl.FLOAT ? 'uniform1f' : 'uniform1i'](location, Number(value));
    else if (type === gl.FLOAT_MAT3) gl.uniformMatrix3fv(location, false, value);
    else if (type === gl.FLOAT_VEC2) gl.uniform2fv(location, value);
    else if (type === gl.FLOAT_VEC3) gl.uniform3fv(location, value);
    else if (type === gl.FLOAT_VEC4) gl.uniform4fv(location, value);
  }
}

/** Binds a texture to a unit, making it first if need be. Shaders fetch texels themselves, so nothing is filtered. */
export function bindTexture(gl: Gl, unit: number, target: number, existing?: WebGLTexture): WebGLTexture {
  const texture = existing ?? gl.createTexture();
  gl.activeTexture(gl.TEXTURE0 + unit);
  gl.bindTexture(target, texture);
  if (!existing)
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(target, filter, gl.NEAREST);
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, false);
  return texture;
}

/** Fills the bound 2D texture with packed colours. */
export function uploadColors(gl: Gl, colors: Uint32Array, width: number): void {
  const bytes = new Uint8Array(colors.buffer, colors.byteOffset, colors.byteLength);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, colors.length / width, 0, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
}

/** The few textures that were used last, by what they were made from. */
export class RecentTextures {
  private entries: { key: unknown[]; texture: WebGLTexture }[] = [];

  constructor(
    private readonly gl: Gl,
    private readonly limit: number,
  ) {}

  /** Binds the texture for `key`, calling `upload` if it has to be filled. */
  bind(unit: number, key: unknown[], upload: () => void): void {
    const { gl } = this;
    const found = this.entries.find(
      (entry) => entry.key.length === key.length && entry.key.every((item, i) => item === key[i]),
    );
    const reused = found ?? this.entries[this.limit - 1];
    const texture = bindTexture(gl, unit, gl.TEXTURE_2D, reused?.texture);
    if (!found) upload();
    this.entries = [{ key, texture }, ...this.entries.filter((entry) => entry !== reused)];
  }

  clear(): void {
    for (const { texture } of this.entries.splice(0)) this.gl.deleteTexture(texture);
  }
}

/** An affine transform as the columns of a `mat3`. */
export const toMat3 = ([a, b, c, d, e, f]: number[]): number[] => [a, b, 0, c, d, 0, e, f, 1];
