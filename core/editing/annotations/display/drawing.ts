import { t } from '../../../base/text/translate.js';
import type { Editor } from '../editor.js';
import { measurerOf } from '../measurer.js';
import type { Shape } from '../shape.js';
import type { ViewPlane } from '../../view-plane.js';
import { clamp, type Vec2 } from '../../../geometry/vector.js';
import { projectorOf } from '../../../viewport/projector.js';
import { describe, typeName, withUnit } from './describe.js';
import { handlesAt, sketchOf, type Sketch } from './sketch.js';
import { TextLayout, type Font, type Line, type TextBox } from './text-boxes.js';

/** With more shapes than this on a slice, each has only one line of text until the user points at it. */
const CROWDED = 8;
/** With more than this, they have none. */
const PACKED = 40;

/** Square CSS pixels of viewport for each shape with all its text. */
const ROOM = 30_000;

/** Reported values in a text box. The table has them all. */
const MOST_REPORTED = 4;

/** CSS pixels from the corner of a contour to the grip that moves it. */
const GRIP_OFFSET = 14;

/** All that shows of one shape. */
export interface Item extends Sketch {
  state: 'selected' | 'hovered' | '';
  /** It was drawn on another image at this position. */
  echo: boolean;
  handles: Vec2[];
  grip?: Vec2;
  text?: TextBox;
}

export interface Circumstances {
  hovered?: string;
  /** Undefined leaves the text out. */
  fontOf?: (shape: Shape) => Font;
}

function isEcho({ image }: Shape, { slice, seriesGeometry }: ViewPlane): boolean {
  const place = slice && seriesGeometry.placeOf(slice);
  const others = place?.stack.positions[place.index].slices ?? [];
  return (
    others.length > 1 &&
    others.some(
      (other) =>
        other !== slice &&
        other.metadata.sopInstanceUid === image?.sopInstanceUid &&
        other.frame === (image?.frame ?? 0),
    )
  );
}

function linesOf({ shape, placed, echo, state }: Item, editor: Editor, viewPlane: ViewPlane, crowded: boolean): Line[] {
  const { preview, view } = editor;
  // It is nothing but its text, so that always shows.
  if (shape.type === 'text') return [{ text: shape.label || typeName(shape.type), kind: 'name' }];
  const draft = shape === preview.shape;
  const reading = measurerOf(view).read((draft && preview.closing) || shape, viewPlane.slice, draft);
  const { names, numbers, cautions, reported } = describe(shape, reading);
  const away = Math.max(0, ...placed.dots.map((dot) => dot.away)) * (view.calibration ?? 1);
  const isSlab = view.volumetric && (view.settings.current.mode ?? 'mpr') !== 'mpr';
  const notes = [
    away > 0 && t('Projected, {distance} off this slice', { distance: withUnit(Number(away.toPrecision(2)), 'mm') }),
    placed.partial && t('Runs through other slices'),
    echo && t('Drawn on another image at this position'),
    isSlab && reading.stats.mean !== undefined && t('Values of the middle plane'),
    draft && preview.closing && t('If closed here'),
  ].filter((note) => typeof note === 'string');
  const as = (kind: Line['kind'], texts: string[]): Line[] => texts.map((text) => ({ text, kind }));
  if (crowded && !state)
    return [...as('name', names), ...as('number', numbers)]
      .slice(0, 1)
      .concat(as('caution', notes.slice(0, away ? 1 : 0)));
  const shown = reported.length > MOST_REPORTED ? [...reported.slice(0, MOST_REPORTED - 1), '…'] : reported;
  return [
    ...as('name', names),
    ...as('number', numbers),
    ...as('caution', [...notes, ...cautions]),
    ...as('reported', shown),
  ];
}

/** Works out what a viewport shows of its scope's annotations. */
export function drawingOf(editor: Editor, viewPlane: ViewPlane, { hovered, fontOf }: Circumstances): Item[] {
  const { view, scope, preview, calibrationLine } = editor;
  const size = view.host.size();
  const project = projectorOf(view);
  const active = (preview.shape ?? calibrationLine ?? scope.selected)?.id;
  const items = editor.placedOn(viewPlane).flatMap((placed): Item[] => {
    const sketch = sketchOf(placed, project);
    const { shape, bounds } = sketch;
    if (bounds[2] < 0 || bounds[3] < 0 || bounds[0] > size.width || bounds[1] > size.height) return [];
    const state = shape.id === active ? 'selected' : shape.id === hovered ? 'hovered' : '';
    const open = state && editor.canEdit(shape);
    const corner = [size.width, size.height].map((length, axis) =>
      clamp(bounds[axis] - GRIP_OFFSET, GRIP_OFFSET, length),
    );
    const grip =
      open && state === 'selected' && shape.type === 'freehand' && !editor.edit ? (corner as Vec2) : undefined;
    return [
      {
        ...sketch,
        state,
        echo: isEcho(shape, viewPlane),
        handles: open ? handlesAt(sketch, viewPlane, project) : [],
        grip,
      },
    ];
  });
  if (!fontOf) return items;
  const crowded = items.length > clamp((size.width * size.height) / ROOM, 2, CROWDED);
  const layout = new TextLayout(size, items.length > PACKED ? [] : items);
  // Boxes that the user has placed come first, so that the others make way.
  for (const item of [...items].sort((a, b) => Number(!a.textAt) - Number(!b.textAt))) {
    const lines =
      items.length > PACKED && !item.state && item.shape.type !== 'text'
        ? []
        : linesOf(item, editor, viewPlane, crowded);
    if (lines.length > 0) item.text = layout.add(item, lines, fontOf(item.shape));
  }
  return items;
}
