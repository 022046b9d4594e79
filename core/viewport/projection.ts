import { apply } from '../geometry/affine.js';
import type { Camera, CanvasSize } from '../geometry/camera.js';
import { pixelToWorld, worldToPixel, type Plane } from '../geometry/plane.js';
import type { Vec2, Vec3 } from '../geometry/vector.js';
import { cameraOf } from './camera.js';
import type { Scene } from './scenes/scene.js';
import type { Settings } from './settings.js';

/** How a view maps the patient to its canvas at one moment. A view has one only while it shows a picture. */
export class Projection {
  readonly camera: Camera;

  constructor(
    readonly scene: Scene,
    readonly plane: Plane,
    readonly size: CanvasSize,
    settings: Settings,
  ) {
    this.camera = cameraOf(settings, plane, size);
  }

  /** The patient point in the middle of the canvas. */
  get middle(): Vec3 {
    return this.toWorld([this.size.width / 2, this.size.height / 2]);
  }

  /** From millimetres to CSS pixels. A point off the plane lands where it is nearest to the plane. */
  toCanvas(point: Vec3): Vec2 {
    return apply(this.camera.toCanvas, worldToPixel(this.plane, point));
  }

  /** From CSS pixels to the plane's own columns and rows. */
  toPixel(point: Vec2): Vec2 {
    return apply(this.camera.toPixel, point);
  }

  toWorld(point: Vec2): Vec3 {
    return pixelToWorld(this.plane, this.toPixel(point));
  }
}
