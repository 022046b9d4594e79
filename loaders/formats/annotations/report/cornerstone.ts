// Cornerstone3D, and so OHIF, imports a measurement group only if its Tracking Identifier begins with the name of a tool.
// It takes the label from a comment, and the points from under the first number.

import type { AnnotationType, Shape } from '../../../../core/editing/annotations/shape.js';

const TOOLS: Partial<Record<AnnotationType, string>> = {
  freehand: 'PlanarFreehandROI',
  length: 'Length',
  angle: 'Angle',
  cobb: 'CobbAngle',
  axes: 'Bidirectional',
  ellipse: 'EllipticalROI',
  rectangle: 'RectangleROI',
  point: 'Probe',
  arrow: 'ArrowAnnotate',
  text: 'ArrowAnnotate',
};

/** Undefined if it has no tool for a shape. It gives a text an arrow, which it can do only on an image. */
export function toolFor({ type, points }: Shape, onImage: boolean): string | undefined {
  return (type === 'point' && points.length > 1) || (type === 'text' && !onImage) ? undefined : TOOLS[type];
}

/** The name follows, for the readers that show this text. */
export const trackingIdentifierFor = (tool: string, name: string): string =>
  `Cornerstone3DTools@^0.1.0:${tool}:${name}`;

export const toolIn = (trackingIdentifier: string): string | undefined =>
  /^cornerstone\w*@[^:]*:(\w+)/i.exec(trackingIdentifier)?.[1];
