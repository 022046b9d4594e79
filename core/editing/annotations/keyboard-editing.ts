import { t } from '../../base/text/translate.js';
import { flatten } from '../../geometry/plane-basis.js';
import { isSimple } from '../../geometry/polygons/polygon.js';
import { addScaled, distance, type Vec3 } from '../../geometry/vector.js';
import { ARROWS, FINE_STEP, STEP } from '../../viewport/input/cursor-keys.js';
import { projectedOn, screenBasis, stepOn, viewPlaneOf, type ViewPlane } from '../view-plane.js';
import { CLICKS } from './constructions.js';
import { builtTypeOf, isDrawingTool, type Editor } from './editor.js';
import { meanOf, translated } from './figures.js';
import { FlatShape, tidied } from './flat-shape.js';
import { drawStroke, fitsAsHole, type Outcome, type StrokeContext } from './freehand.js';
import { builder, unfinished, type Edit } from './gestures.js';
import { handlesOf } from './hits.js';
import { bringIntoView } from './reveal.js';
import type { Shape } from './shape.js';

const CURSOR_HELP = 'Arrow keys move the cursor, finely with Shift. Enter sets a point, and Escape cancels.';
const CONTOUR_HELP = 'Enter sets a point. C closes the contour, and Enter twice leaves it open.';

/** What the arrow keys move: the whole shape, one of its points, or its text box. */
type Grip = 'whole' | 'text' | number;

/** A shape that is being drawn, with the points that have been set so far. */
interface Drawing {
  edit: Edit;
  clicks: Vec3[];
  closed: boolean;
}

/** Making and adjusting shapes without a pointer. */
export class KeyboardEditing {
  /** Where the next point goes. It keeps its place on the screen when the slice changes. */
  cursor?: Vec3;

  private drawing?: Drawing;
  private adjusting?: { id: string; grip: Grip };

  /** `textOffsetOf` gives where a shape's text box is now, from the shape's centre. */
  constructor(
    private readonly editor: Editor,
    private readonly textOffsetOf: (shape: Shape) => Vec3,
  ) {}

  /** The part of the selected shape that the arrow keys move. */
  get grip(): Grip | undefined {
    return this.adjusting && this.adjusting.id === this.editor.scope.selected?.id ? this.adjusting.grip : undefined;
  }

  /** Gives the arrow keys back to the viewport, keeping what has been drawn. */
  release(): void {
    const { editor, cursor, adjusting, drawing } = this;
    this.cursor = this.adjusting = this.drawing = undefined;
    if (drawing && drawing.edit === editor.edit) editor.finish();
    if (cursor || adjusting) editor.say('');
  }

  /** Returns whether it took the key. */
  handle(event: KeyboardEvent): boolean {
    const { editor } = this;
    const { view } = editor;
    const viewPlane = viewPlaneOf(view);
    if (this.drawing?.edit !== editor.edit) this.drawing = undefined;
    if (!(isDrawingTool(view.tool) && editor.policy.offers(view.tool))) this.cursor = undefined;
    if (event.key === 'Escape') return this.escape();
    // There is no undo in the middle of a stroke.
    if (event.ctrlKey || event.metaKey || event.altKey) return Boolean(editor.edit) && /^[zy]$/i.test(event.key);
    if (!viewPlane) return false;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const arrow = ARROWS[key];
    const { cursor, drawing } = this;
    if (arrow) {
      const by = stepOn(viewPlane, arrow, event.shiftKey ? FINE_STEP : STEP);
      return cursor ? this.moveCursor(addScaled(projectedOn(viewPlane, cursor), by, 1)) : this.nudge(by, viewPlane);
    }
    if (key === 'Enter') {
      if (this.grip === undefined) return this.setPoint(viewPlane);
      this.release();
      return true;
    }
    if (drawing) return Boolean(cursor && this.amend(key, drawing, projectedOn(viewPlane, cursor)));
    if (key === 'm') return this.selectNext(event.shiftKey ? -1 : 1);
    const selected = editor.placedOn(viewPlane).find(({ shape }) => shape === editor.scope.selected);
    if (!selected || !editor.canEdit(selected.shape) || editor.edit) return false;
    const { id, type, points, holes } = selected.shape;
    if (key === 'Delete' || key === 'Backspace') view.run('delete-annotation', { id });
    else if (key === 'F2') editor.toLabel = id;
    else if (key === 'e') {
      const corners =
        type === 'freehand' ? [points, ...holes].flat().map((_, at) => at) : handlesOf(selected, viewPlane);
      this.cycle(id, ['whole', ...corners, 'text'], event.shiftKey ? -1 : 1);
    } else return false;
    view.requestUpdate();
    return true;
  }

  private escape(): boolean {
    const { editor } = this;
    const busy = editor.edit ?? editor.calibrationLine ?? this.cursor ?? this.grip;
    const { selected } = editor.scope;
    if (busy === undefined) editor.scope.select(undefined);
    editor.calibrationLine = undefined;
    editor.cancel();
    this.release();
    editor.say('');
    return busy !== undefined || Boolean(selected);
  }

  private moveCursor(to: Vec3): boolean {
    const { editor, drawing } = this;
    this.cursor = to;
    bringIntoView(editor.view, to);
    if (drawing) editor.move(drawing.edit, to);
    editor.view.requestUpdate();
    return true;
  }

  private setPoint(viewPlane: ViewPlane): boolean {
    const { editor } = this;
    const { view } = editor;
    const { tool } = view;
    if (!isDrawingTool(tool) || !editor.policy.offers(tool)) return false;
    if (!this.cursor) {
      this.cursor = viewPlane.projection().middle;
      editor.say(CURSOR_HELP);
      return true;
    }
    const point = projectedOn(viewPlane, this.cursor);
    const type = builtTypeOf(tool);
    const { edit, clicks } = (this.drawing ??= this.startDrawing(viewPlane));
    const [onFirst, onLast] = [clicks[0], clicks.at(-1)].map((click) => click && distance(click, point) < 1e-6);
    // The second line of a Cobb angle may start where the first ends.
    if ((!onLast || (type === 'cobb' && clicks.length === 2)) && !(onFirst && !type)) clicks.push(point);
    this.drawing.closed = !type && Boolean(onFirst) && clicks.length > 2;
    editor.move(edit, point);
    if (type ? clicks.length === CLICKS[type] : this.drawing.closed || (onLast && clicks.length > 1)) this.release();
    else editor.say(type ? CURSOR_HELP : CONTOUR_HELP);
    return true;
  }

  private startDrawing(viewPlane: ViewPlane): Drawing {
    const { editor } = this;
    const { tool } = editor.view;
    const type = builtTypeOf(tool);
    // Keys put points exactly where they are meant, so nothing snaps and nothing is smoothed.
    const context: StrokeContext = {
      ...editor.contextOn(viewPlane, 0.01),
      options: { alwaysClose: editor.policy.freehand().alwaysClose },
    };
    const { selected } = editor.scope;
    const host = editor
      .placedOn(viewPlane)
      .filter(({ shape }) => shape === selected && shape.type === 'freehand' && editor.canEdit(shape));
    const stroke = drawStroke(
      host.map(({ shape }) => shape),
      selected,
      context,
    );
    const build = type && builder(type, context);
    const make = (points: Vec3[], final: boolean): Outcome => {
      if (!build) return points.length > 1 ? stroke(drawing.closed ? [...points, points[0]] : points, final) : {};
      const shape = build(points.slice(0, CLICKS[type]));
      return final ? (unfinished(shape) ?? { shape: shape && tidied(shape) }) : { shape };
    };
    const drawing: Drawing = {
      clicks: [],
      closed: false,
      edit: {
        to: (point) =>
          make(
            distance(point, drawing.clicks.at(-1) ?? [NaN, 0, 0]) < 1e-6 ? drawing.clicks : [...drawing.clicks, point],
            false,
          ),
        finish: () => (drawing.clicks.length > 0 ? make(drawing.clicks, true) : {}),
      },
    };
    editor.begin(drawing.edit, tool);
    return drawing;
  }

  private amend(key: string, drawing: Drawing, point: Vec3): boolean {
    const { edit, clicks } = drawing;
    if (key === 'Backspace') {
      clicks.pop();
      this.editor.move(edit, point);
    } else if (key === 'c' && this.editor.view.tool === 'freehand-roi') {
      if (clicks.every((click) => distance(click, point) > 1e-6)) clicks.push(point);
      drawing.closed = clicks.length > 2;
      this.release();
    } else return false;
    return true;
  }

  private selectNext(step: number): boolean {
    const { scope, view, policy } = this.editor;
    const shapes = scope.shapes
      .filter(({ type, hidden, points }) => !hidden && points.length > 0 && policy.accessTo(type) !== 'hidden')
      .filter((shape) => scope.showsAny([shape]));
    const at = shapes.findIndex((shape) => shape === scope.selected);
    const next = shapes.at((Math.max(at, step < 0 ? 0 : -1) + step) % shapes.length);
    this.release();
    if (next) view.run('show-annotation', { id: next.id });
    return Boolean(next);
  }

  private cycle(id: string, grips: Grip[], step: number): void {
    const at = grips.findIndex((each) => each === this.grip);
    const grip = at < 0 ? grips[0] : grips[(at + step + grips.length) % grips.length];
    this.cursor = undefined;
    this.adjusting = { id, grip };
    const what =
      grip === 'whole' ? t('the shape') : grip === 'text' ? t('its text') : t('point {number}', { number: grip + 1 });
    this.editor.say(t('Arrow keys move {what}. E takes the next part, and Enter is done.', { what }));
  }

  private nudge(by: Vec3, viewPlane: ViewPlane): boolean {
    const { editor, grip } = this;
    const shape = editor.placedOn(viewPlane).find((placed) => placed.shape === editor.scope.selected)?.shape;
    if (grip === undefined || !shape || !editor.canEdit(shape)) return false;
    const next =
      grip === 'whole'
        ? translated(shape, by)
        : grip === 'text'
          ? { ...shape, textOffset: addScaled(this.textOffsetOf(shape), by, 1) }
          : this.withPointMoved(shape, grip, by, viewPlane);
    if (next) editor.scope.shapeList.edit([next], [], this.adjusting);
    if (next && grip === 'whole') bringIntoView(editor.view, meanOf(next.points));
    return true;
  }

  /** Undefined if a contour would then cross itself or a hole. */
  private withPointMoved(shape: Shape, index: number, by: Vec3, viewPlane: ViewPlane): Shape | undefined {
    const flat = new FlatShape(shape, screenBasis(viewPlane));
    const point = [shape.points, ...shape.holes].flat()[index];
    if (!point) return undefined;
    const to = addScaled(point, by, 1);
    if (shape.type !== 'freehand') return flat.dragged(index, to);
    const moved = flat.rings.flat()[index];
    const rings = flat.rings.map((ring) => ring.map((each) => (each === moved ? flatten(flat.basis, to) : each)));
    const valid = rings.every((ring, at) => isSimple(ring) && (at === 0 || fitsAsHole(rings.slice(0, at), ring)));
    return valid || !shape.closed ? flat.with(rings) : undefined;
  }
}
