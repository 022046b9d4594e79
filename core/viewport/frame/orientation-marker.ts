import { applyToDirection } from '../../geometry/affine.js';
import { normalOf } from '../../geometry/plane.js';
import { cross, dot, type Vec2, type Vec3 } from '../../geometry/vector.js';
import { element, type Child } from '../dom/elements.js';
import { css } from '../dom/styles.js';
import type { Feature } from '../features.js';
import type { View } from '../view.js';

const markerStyles = css`
  .marker {
    position: absolute;
    right: 6px;
    bottom: 58px;
    width: min(64px, 20cqmin);
    height: auto;
    stroke-width: 0.06;
    pointer-events: none;
  }

  .marker rect {
    fill: #2b2f36;
    stroke: #abafb5;
  }

  .marker text {
    fill: var(--_mark);
    stroke: none;
    font-size: 14px;
    font-weight: 600;
    text-anchor: middle;
  }
`;

const FEET: Vec3 = [0, 0, -1];

/** The letter of each face, the way it faces, and the way that is down in its letter. */
const FACES: [letter: string, outwards: Vec3, down: Vec3][] = [
  ['L', [1, 0, 0], FEET],
  ['R', [-1, 0, 0], FEET],
  ['P', [0, 1, 0], FEET],
  ['A', [0, -1, 0], FEET],
  ['H', [0, 0, 1], [0, -1, 0]],
  ['F', [0, 0, -1], [0, 1, 0]],
];

/** A cube that turns with a 3D view, lettered with the patient's sides. */
function renderMarker(view: View): Child {
  const { plane, camera, scene } = view;
  const { info, controls } = view.presentation;
  if (!plane || !camera || !scene?.sides || !view.is3d || !(info || controls)) return undefined;
  const onScreen = (vector: Vec3): Vec2 =>
    applyToDirection(camera.turn, [dot(vector, plane.right), dot(vector, plane.down)]);
  const faces = FACES.filter(([, outwards]) => dot(outwards, normalOf(plane)) < -0.01).map(
    ([letter, outwards, down]) => {
      const matrix = [cross(outwards, down), down, outwards].flatMap(onScreen).join();
      const face = element('rect', { x: -1, y: -1, width: 2, height: 2 });
      return element(
        'g',
        { transform: `matrix(${matrix})` },
        face,
        element('text', { y: 5, transform: 'scale(0.1)' }, letter),
      );
    },
  );
  return element(
    'svg',
    { class: 'marker', part: 'marker', viewBox: '-1.8 -1.8 3.6 3.6', 'aria-hidden': 'true' },
    faces,
  );
}

export const feature: Feature = {
  layers: {
    'orientation-marker': (view) => ({ overlay: { styles: [markerStyles], render: () => renderMarker(view) } }),
  },
};
