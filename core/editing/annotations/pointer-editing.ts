import { subtract, type Vec2, type Vec3 } from '../../geometry/vector.js';
import type { Gesture } from '../../viewport/tools/tools.js';
import { viewPlaneOf, type ViewPlane } from '../view-plane.js';
import { builtTypeOf, isDrawingTool, REACH, type Editor } from './editor.js';
import { isSpot, meanOf } from './figures.js';
import { drawStroke, extendStroke, redrawStroke, type Outcome, type Stroke, type StrokeContext } from './freehand.js';
import {
  abandoned,
  builder,
  draggingHandle,
  draggingText,
  moving,
  pointwise,
  stroking,
  unfinished,
  type Edit,
} from './gestures.js';
import { hitAt, type Hit } from './hits.js';
import type { Shape } from './shape.js';

/** CSS pixels within which a finger takes a line or a handle. */
const FINGER_REACH = 16;

/** CSS pixels between the points of a stroke. */
const STROKE_STEP = 1.5;

/** The text box or grip at a canvas point, with its centre. Only what draws them knows where they are. */
export type FindPart = (at: Vec2) => (Hit & { center: Vec2 }) | undefined;

/** Drawing and editing by mouse, pen and touch. */
export class PointerEditing {
  /** An angle whose second arm follows the pointer until the next press. */
  private awaited?: Edit;
  /** A Cobb angle that has its first line. `resume` starts the second at a point. */
  private paused?: { edit: Edit; resume(at: Vec3): Gesture };

  constructor(
    private readonly editor: Editor,
    private readonly findPart: FindPart,
  ) {}

  /** What a press at a canvas point would take. */
  hit(at: Vec2, tool: string, reach: number = REACH): (Hit & { center?: Vec2 }) | undefined {
    const { editor } = this;
    const viewPlane = viewPlaneOf(editor.view);
    if (
      !viewPlane ||
      tool === 'none' ||
      tool === 'calibrate' ||
      editor.view.layers.ask('input', (input) => input.owns?.(tool))
    )
      return undefined;
    const placed = editor.placedOn(viewPlane).filter(({ shape }) => editor.policy.accessTo(shape.type) === 'editable');
    const onShape = hitAt(editor.view, viewPlane, placed, at, reach);
    const part = this.findPart(at);
    const takesPart = part && editor.policy.accessTo(part.shape.type) === 'editable';
    const hit = takesPart && (part.part === 'grip' || onShape?.part !== 'handle') ? part : onShape;
    // Another tool's line is in the way of a new shape. Its handles and text can still be taken.
    const own = hit && (hit.shape.type === 'freehand' ? tool === 'freehand-roi' : tool === hit.shape.type);
    const inTheWay = hit && isDrawingTool(tool) && !own && hit.shape !== editor.scope.selected && hit.part !== 'text';
    return inTheWay ? { ...hit, part: 'inside' } : hit;
  }

  hover(at: Vec2 | undefined): void {
    if (at && this.awaited && this.awaited === this.editor.edit) this.editor.move(this.awaited, at);
  }

  grab(at: Vec2, tool: string, event: PointerEvent): Gesture | undefined {
    const { editor } = this;
    const { scope } = editor;
    const viewPlane = viewPlaneOf(editor.view);
    const draws = isDrawingTool(tool) && editor.policy.offers(tool);
    const plain = event.button === 0 && !event.shiftKey && !event.ctrlKey;
    if (!viewPlane || !(draws || plain)) return undefined;
    const { paused } = this;
    this.paused = undefined;
    if (paused && paused.edit === editor.edit) return paused.resume(viewPlane.projection().toWorld(at));
    if (this.awaited && this.awaited === editor.edit) {
      const edit = this.awaited;
      this.awaited = undefined;
      editor.move(edit, at);
      return this.gestureOf(edit);
    }

    editor.finish();
    const reach = event.pointerType === 'touch' ? FINGER_REACH : REACH;
    const context = editor.contextOn(viewPlane, reach);
    const start = viewPlane.projection().toWorld(at);
    const hit = this.hit(at, tool, reach);
    const taken = hit && (hit.part !== 'inside' || event.altKey) ? hit : undefined;
    const onShape = taken && this.editOf(taken, start, tool, event.altKey, viewPlane, context);
    if (onShape) {
      scope.select(taken.shape.id);
      editor.begin(onShape, '');
      return this.gestureOf(onShape);
    }
    if (!draws) {
      scope.select(taken?.shape.id);
      return undefined;
    }
    return this.draw(tool, start, viewPlane, context, () => scope.select(hit?.shape.id));
  }

  private editOf(
    hit: Hit & { center?: Vec2 },
    start: Vec3,
    tool: string,
    whole: boolean,
    viewPlane: ViewPlane,
    context: StrokeContext,
  ): Edit | undefined {
    const { shape, part, index } = hit;
    const { editor } = this;
    if (part === 'text' && hit.center && shape.type !== 'text') {
      const center = viewPlane.projection().toWorld(hit.center);
      return draggingText(shape, subtract(center, meanOf(shape.points)), start);
    }
    if (!editor.canEdit(shape)) return undefined;
    if (whole || part === 'grip') return moving(shape, start);
    const redrawable = shape.type === 'freehand' && (shape.normal || shape.points.length === 2);
    if (part === 'handle' && shape.type !== 'freehand') return draggingHandle(shape, index, start, context);
    if (!redrawable || (part === 'line' && tool !== 'freehand-roi')) return moving(shape, start);
    const stroke = part === 'handle' ? extendStroke(shape, index === 0, context) : redrawStroke(shape, index, context);
    return this.strokeOf(stroke, start, viewPlane);
  }

  private strokeOf(stroke: Stroke, start: Vec3, viewPlane: ViewPlane): Edit {
    return stroking(stroke, start, STROKE_STEP / viewPlane.projection().camera.scale);
  }

  private draw(tool: string, start: Vec3, viewPlane: ViewPlane, context: StrokeContext, onClick: () => void): Gesture {
    const { editor } = this;
    const type = builtTypeOf(tool);
    if (!type) {
      const isOpenToEdit = (shape: Shape): boolean => shape.type === 'freehand' && editor.canEdit(shape);
      const editable = editor
        .placedOn(viewPlane)
        .flatMap(({ shape, partial }) => (isOpenToEdit(shape) && !partial ? [shape] : []));
      const edit = this.strokeOf(drawStroke(editable, editor.scope.selected, context), start, viewPlane);
      editor.begin(edit, tool);
      return this.gestureOf(edit, onClick);
    }

    const build = builder(type, context);
    const clicks = [start];
    let last = start;
    const building = pointwise((to) => build([...clicks, (last = to)]));
    const finish = (): Outcome => {
      const outcome = building.finish();
      // A second arm that only follows the pointer has not been placed.
      return this.awaited === edit ? abandoned(type) : (unfinished(outcome.shape) ?? outcome);
    };
    const edit: Edit = { ...building, finish };
    editor.begin(edit, tool);
    if (isSpot(type)) editor.move(edit, start);
    const gesture = this.gestureOf(edit, isSpot(type) ? undefined : onClick);
    if (type !== 'angle' && type !== 'cobb') return gesture;
    const awaitEnd = (hint: string): void => {
      this.awaited = edit;
      editor.say(hint);
    };
    const resume = (at: Vec3): Gesture => {
      clicks.push(at);
      editor.move(edit, at);
      const end = (cancelled: boolean): void => {
        if (cancelled || edit !== editor.edit || !unfinished(editor.preview.shape)) gesture.end(cancelled);
        else awaitEnd('Now click or tap where the second line ends.');
      };
      return { ...gesture, end };
    };
    const end = (cancelled: boolean): void => {
      if (cancelled || edit !== editor.edit || !editor.preview.shape) return gesture.end(cancelled);
      clicks.push(last);
      if (type === 'angle') return awaitEnd('Now click or tap where the second arm ends.');
      this.paused = { edit, resume };
      editor.say('Now drag the second line.');
    };
    return { ...gesture, end };
  }

  private gestureOf(edit: Edit, onClick?: () => void): Required<Gesture> {
    const { editor } = this;
    let moved = false;
    return {
      move: ({ to }) => {
        moved = editor.move(edit, to) || moved;
      },
      end(cancelled) {
        if (edit !== editor.edit) return;
        if (cancelled) return editor.cancel();
        editor.finish();
        if (!moved) onClick?.();
      },
    };
  }
}
