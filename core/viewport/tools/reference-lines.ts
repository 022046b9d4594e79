import { normalOf } from '../../geometry/plane.js';
import { addScaled, dot, subtract, type Vec2 } from '../../geometry/vector.js';
import { element, type Child } from '../dom/elements.js';
import { css } from '../dom/styles.js';
import { showsOthers } from '../sync-group.js';
import type { View } from '../view.js';
import { crosshairsOf, type Crossing } from './crosshairs.js';

export const lineStyles = css`
  .lines {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    stroke-width: 1;
    pointer-events: none;
  }

  .lines circle {
    fill: currentColor;
    stroke: #000;
  }

  .lines .edge {
    stroke-dasharray: 4 5;
  }
`;

/** By the patient axis that a plane is nearest to being across: sagittal, coronal and axial. */
const COLORS = ['#ffd24d', '#5fe08a', '#ff7a70'];

/** CSS pixels left clear around the centre of the crosshairs, so that what is there can be seen. */
const CLEARANCE = 10;

function colorOf({ plane }: Crossing): string {
  const parts = normalOf(plane).map(Math.abs);
  return COLORS[parts.indexOf(Math.max(...parts))];
}

/** Lines where the planes of linked viewports cross this one, and for the crosshairs tool, handles that turn them. */
export function renderLines(view: View): Child {
  const crosshairs = showsOthers(view) && crosshairsOf(view);
  if (!crosshairs) return undefined;
  const { projection, crossings, center, handles } = crosshairs;
  const active = view.tool === 'crosshairs';
  const { width, height } = projection.size;
  const { scale } = projection.camera;
  const normal = normalOf(projection.plane);

  const lines = crossings.map((crossing): Child => {
    const { point, direction, other } = crossing;
    const middle = dot(subtract(center, point), direction);
    const far = Math.abs(middle) + (width + height) / scale;
    const near = active && crossings.length > 1 ? CLEARANCE / scale : 0;
    const path = (sideways: number): string => {
      const across = normalOf(crossing.plane);
      const flat = addScaled(across, normal, -dot(across, normal));
      const start = addScaled(point, flat, sideways / dot(flat, across));
      const at = (along: number): Vec2 => projection.toCanvas(addScaled(start, direction, middle + along));
      return [-1, 1].map((side) => `M${at(side * near).join()}L${at(side * far).join()}`).join('');
    };
    const { mode = 'mpr', slab } = other.volumetric ? other.settings.current : {};
    const edges = mode !== 'mpr' && slab ? path(-slab / 2) + path(slab / 2) : '';
    const grips = active ? handles.filter((handle) => handle.crossing === crossing) : [];
    const circles = grips.map(({ at: [cx, cy] }) => element('circle', { cx, cy, r: 4.5 }));
    return element(
      'g',
      { color: colorOf(crossing) },
      element('path', { d: path(0) }),
      element('path', { class: 'edge', d: edges }),
      circles,
    );
  });
  return element('svg', { class: 'lines', part: 'lines', 'aria-hidden': 'true' }, lines);
}
