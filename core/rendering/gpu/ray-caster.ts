import '@kitware/vtk.js/Rendering/OpenGL/Camera.js';
import '@kitware/vtk.js/Rendering/OpenGL/Renderer.js';
import '@kitware/vtk.js/Rendering/OpenGL/Volume.js';
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData.js';
import vtkPiecewiseFunction from '@kitware/vtk.js/Common/DataModel/PiecewiseFunction.js';
import macros from '@kitware/vtk.js/macros.js';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction.js';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer.js';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow.js';
import vtkVolume from '@kitware/vtk.js/Rendering/Core/Volume.js';
import vtkVolumeMapper from '@kitware/vtk.js/Rendering/Core/VolumeMapper.js';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow.js';
import { registerOverride } from '@kitware/vtk.js/Rendering/OpenGL/ViewNodeFactory.js';
import { extend as extendMapper, type MapperApi } from '@kitware/vtk.js/Rendering/OpenGL/VolumeMapper.js';
import { apply, type Affine } from '../../geometry/affine.js';
import { normalOf, pixelToWorld } from '../../geometry/plane.js';
import { addScaled, distance, normalize, scale, subtract, type Vec3 } from '../../geometry/vector.js';
import { PATIENT_AXES } from '../../volume/mpr-positions.js';
import type { TransferFunction } from '../../volume/transfer-functions.js';
import type { RayCast } from '../volume-drawables.js';
import { SOLID_SAMPLER, LabelmapTexture } from './labelmap-texture.js';
import { VOLUME_SAMPLER, type VolumeTextures } from './volume-textures.js';
import { setUniforms, type Gl, type Tile, type Uniforms } from './webgl.js';

/** vtk.js is given a box of eight bytes, so its transfer functions run over the range of a byte. */
const FULL = 255;

const MAX_SAMPLES = 4096;

/** Voxels between samples along a ray: on a GPU, where it is emulated, and in a draft. */
const STEPS = { hardware: 0.6, emulated: 1.25, draft: 2.5 };

/**
 * vtk.js would want its own copy of the voxels, on a regular grid. These edits make its shader read the texture that the
 * planes use, with each slice in its true place.
 */
const EDITS: [from: string, to: string][] = [
  [
    'vec4 getTextureValue(vec3 pos) {',
    `${VOLUME_SAMPLER}${SOLID_SAMPLER}
    uniform mat3 boxToVolume;
    uniform vec3 boxCorner, gradientStep;
    uniform vec2 transferWindow;
    vec4 sharedSample(vec3 pos) {
      vec2 found = sampleVolume(boxCorner + boxToVolume * pos);
      // Beyond the box counts as empty, which gives a cut face a surface to light.
      bool inBox = all(greaterThan(pos, vec3(-1e-3))) && all(lessThan(pos, vec3(1.001)));
      return vec4(inBox && found.y == PRESENT ? (found.x - transferWindow.x) * transferWindow.y : -1.0);
    }
    vec4 getTextureValue(vec3 pos) {`,
  ],
  ['vec4 tmp = rawSampleTexture(pos);', 'vec4 tmp = sharedSample(pos);'],
  ['volume.inverseDimensions[axis]', 'gradientStep[axis]'],
  // Otherwise vtk.js compiles and keeps a shader for each ray length, which changes with each volume and crop.
  ['//VTK::MaximumNumberOfSamples', String(MAX_SAMPLES)],
  // It works out a gradient, six more samples, even where nothing shows. Most of a ray is such space, so step over it.
  [
    'vec4 tColor = getColorAtPos(posVC);',
    `while (stepsTraveled + 2.0 < raySteps && getOpacityFromTexture(sharedSample(posVCtoIS(posVC)).r, 0, 0.5) == 0.0
        && !inLabelmap(posVCtoIS(posVC))) {
      stepsTraveled++;
      posVC += stepVC;
    }
    vec4 tColor = inLabelmap(posVCtoIS(posVC)) ? labelmapColor(posVCtoIS(posVC)) : getColorAtPos(posVC);`,
  ],
];

/** What the mapper that is drawing now sets in its program. */
let setOwnUniforms: (program: WebGLProgram) => void;

function extendSharing(api: MapperApi, model: object, initialValues?: object): void {
  extendMapper(api, model, initialValues);
  const { getShaderTemplate, setMapperShaderParameters } = api;
  api.getShaderTemplate = (shaders, ...rest) => {
    getShaderTemplate(shaders, ...rest);
    for (const [from, to] of EDITS) {
      if (!shaders.Fragment.includes(from)) throw new Error(`vtk.js's shader no longer has "${from}"`);
      shaders.Fragment = shaders.Fragment.replaceAll(from, to);
    }
  };
  api.setMapperShaderParameters = (helper, ...rest) => {
    setMapperShaderParameters(helper, ...rest);
    setOwnUniforms(helper.getProgram().getHandle());
  };
}

registerOverride(
  'vtkVolumeMapper',
  macros.newInstance(extendSharing as never, 'vtkOpenGLVolumeMapper') as () => object,
);

/** All that vtk.js asks of an interactor. Input and drafts are ours. */
const STILL = { isAnimating: () => false, onAnimationFrameRateUpdate: () => ({ unsubscribe: () => undefined }) };

/** Casts rays with vtk.js, in the shared context. One scene is set up afresh for each tile. */
export class RayCaster {
  private readonly window = vtkRenderWindow.newInstance();
  private readonly glWindow: vtkOpenGLRenderWindow;
  private readonly renderer = vtkRenderer.newInstance();
  private readonly mapper = vtkVolumeMapper.newInstance({
    maximumSamplesPerRay: MAX_SAMPLES,
    autoAdjustSampleDistances: false,
  });
  private readonly actor = vtkVolume.newInstance();
  private readonly box = vtkImageData.newInstance();
  private readonly labelmap: LabelmapTexture;
  private transfer?: TransferFunction;

  constructor(
    private readonly gl: Gl,
    private readonly volumes: VolumeTextures,
    private readonly hardware: boolean,
  ) {
    this.glWindow = vtkOpenGLRenderWindow.newInstance({
      canvas: gl.canvas,
      size: [gl.canvas.width, gl.canvas.height],
    } as never);
    this.labelmap = new LabelmapTexture(gl);
    this.window.addView(this.glWindow);
    this.window.addRenderer(this.renderer);
    this.window.setInteractor(STILL as never);
    this.box.setDimensions(2, 2, 2);
    this.box.getPointData().setScalars(vtkDataArray.newInstance({ values: new Uint8Array(8) }));
    this.mapper.setInputData(this.box);
    this.actor.setMapper(this.mapper);
    this.actor.getProperty().set({ shade: true, ambient: 0.3, diffuse: 0.75, specular: 0.25, specularPower: 20 });
    this.renderer.setBackground(0, 0, 0, 0);
    this.renderer.addVolume(this.actor);
    this.renderer.getActiveCamera().setParallelProjection(true);
  }

  /** `toPlane` takes GL's pixels to those of the view's plane, without mirroring. Returns false if the volume did not fit. */
  draw(cast: RayCast, tile: Tile, toPlane: Affine, smooth: boolean, draft: boolean): boolean {
    const { gl, glWindow, renderer } = this;
    const sampler = this.volumes.bind(cast.voxels, smooth);
    if (!sampler) return false;
    const { uniforms, diagonal } = this.placeBox(cast, draft);
    this.useTransfer(cast.transfer);
    this.aim(cast, tile, toPlane, diagonal);

    const { width, height } = gl.canvas;
    glWindow.setSize(width, height);
    renderer.setViewport(
      tile.x / width,
      tile.y / height,
      (tile.x + tile.width) / width,
      (tile.y + tile.height) / height,
    );
    // Our own programs have been in use since, which vtk.js cannot know.
    const { shaderCache } = glWindow.get('shaderCache') as {
      shaderCache: { setLastShaderProgramBound(program: null): void };
    };
    shaderCache.setLastShaderProgramBound(null);
    gl.enable(gl.BLEND);
    setOwnUniforms = (program) => setUniforms(gl, program, { ...sampler, ...uniforms });
    glWindow.traverseAllPasses();
    return true;
  }

  /** Makes vtk.js's volume the crop box, square to the patient. */
  private placeBox(cast: RayCast, draft: boolean): { uniforms: Uniforms; diagonal: number } {
    const { voxels, crop, low, high } = cast;
    const ends = PATIENT_AXES.map((direction, axis) => {
      const [from, to] = voxels.extentAlong(direction);
      const margin = voxels.spacingAlong(direction) / 2;
      return [crop[2 * axis], crop[2 * axis + 1]].map((share) => from - margin + share * (to - from + 2 * margin));
    });
    const corner = ends.map(([from]) => from) as Vec3;
    const size = ends.map(([from, to]) => to - from) as Vec3;
    this.box.setSpacing(scale(size, 0.5));
    this.box.setOrigin(addScaled(corner, size, 0.25));

    const { pixelWidth, pixelHeight } = voxels.plane;
    const voxel = Math.cbrt(pixelWidth * pixelHeight * voxels.gap);
    const diagonal = Math.hypot(...size);
    this.mapper.setSampleDistance(
      Math.max(
        voxel * STEPS[draft ? 'draft' : this.hardware ? 'hardware' : 'emulated'],
        (1.01 * diagonal) / MAX_SAMPLES,
      ),
    );
    const uniforms = {
      ...this.labelmap.bind(cast, corner, size),
      boxCorner: voxels.fromWorld(corner),
      boxToVolume: PATIENT_AXES.flatMap((direction, axis) => voxels.stepOf(scale(direction, size[axis]))),
      gradientStep: size.map((length) => voxel / length),
      transferWindow: [low, 1 / (high - low)],
    };
    return { uniforms, diagonal };
  }

  private useTransfer(transfer: TransferFunction): void {
    if (transfer === this.transfer) return;
    this.transfer = transfer;
    const colors = vtkColorTransferFunction.newInstance();
    const opacity = vtkPiecewiseFunction.newInstance();
    for (const [at, color, alpha] of transfer.stops) {
      const [red, green, blue] = [16, 8, 0].map((shift) => ((color >> shift) & 255) / 255);
      colors.addRGBPoint(at * FULL, red, green, blue);
      opacity.addPoint(at * FULL, alpha);
    }
    this.actor.getProperty().setRGBTransferFunction(0, colors);
    this.actor.getProperty().setScalarOpacity(0, opacity);
  }

  private aim({ plane }: RayCast, { x, y, width, height }: Tile, toPlane: Affine, diagonal: number): void {
    const worldAt = (up: number): Vec3 => pixelToWorld(plane, apply(toPlane, [x + width / 2, y + up * height]));
    const middle = worldAt(0.5);
    const top = worldAt(1);
    // The plane is through the middle of the whole volume, which a cropped box may be well off.
    const away = diagonal + plane.columns * plane.pixelWidth;
    const camera = this.renderer.getActiveCamera();
    camera.setFocalPoint(...middle);
    camera.setPosition(...addScaled(middle, normalOf(plane), -away));
    camera.setViewUp(normalize(subtract(top, middle)));
    camera.setParallelScale(distance(top, middle));
    camera.setClippingRange(away / 100, 2 * away);
  }
}
