// Contours and measurements. A `Shape` is one annotation as it is stored, a `Measurer` works out its numbers, and the
// `Editor` turns the user's input into edits. display/ shows them in a viewport.

import type { Vec2, Vec3 } from '../../geometry/vector.js';
import type { View } from '../../viewport/view.js';
import { ensureScope } from '../scope-membership.js';
import type { Scope } from '../scope.js';
import { screenBasis, viewPlaneOf, type ViewPlane } from '../view-plane.js';
import { CLICKS, type BuiltType } from './constructions.js';
import type { FreehandOptions, Outcome, StrokeContext } from './freehand.js';
import type { Edit } from './gestures.js';
import { place, type Placed } from './placement.js';
import type { AnnotationType, Shape } from './shape.js';

/** CSS pixels within which a mouse or pen takes a line or a handle. */
export const REACH = 8;

export type Access = 'editable' | 'visible' | 'hidden';

/** What the editing elements of a viewport allow and ask for. */
export interface EditorPolicy {
  /** Whether a drawing tool may be used. */
  offers(tool: string): boolean;
  accessTo(type: AnnotationType): Access;
  freehand(): FreehandOptions;
}

export const builtTypeOf = (tool: string): BuiltType | undefined =>
  tool === 'calibrate' ? 'length' : Object.hasOwn(CLICKS, tool) ? (tool as BuiltType) : undefined;

export const isDrawingTool = (tool: string): boolean => tool === 'freehand-roi' || Boolean(builtTypeOf(tool));

interface Session {
  edit: Edit;
  tool: string;
  /** The plane that it began on. */
  place: string;
  scope: Scope;
}

const placeOf = (viewPlane: ViewPlane | undefined): string =>
  viewPlane ? `${viewPlane.frameOfReference} ${viewPlane.offset} ${viewPlane.normal.join()}` : '';

/** The edit that is under way in one viewport, whether by pointer or by keyboard. */
export class Editor {
  /** What the edit under way would make. */
  preview: Outcome = {};
  /** A line that has been drawn to calibrate by, and waits for its length. */
  calibrationLine?: Shape;
  /** A new arrow or text, which waits for its text. */
  toLabel?: string;
  /** A sentence for the user, such as why a stroke did nothing. */
  hint = '';

  private session?: Session;
  private watchedTool?: string;

  constructor(
    readonly view: View,
    readonly policy: EditorPolicy,
  ) {}

  get scope(): Scope {
    return ensureScope(this.view);
  }

  get edit(): Edit | undefined {
    return this.session?.edit;
  }

  canEdit({ type, locked }: Shape): boolean {
    return !locked && this.policy.accessTo(type) === 'editable';
  }

  /** What is on the slice, with the edit under way in place of what it changes. */
  placedOn(viewPlane: ViewPlane): Placed[] {
    const draft = this.preview.shape ?? this.calibrationLine;
    const placed: Placed[] = [];
    for (const shape of this.scope.shapes) {
      const here = place(shape, viewPlane);
      if (here && shape.id !== draft?.id && this.policy.accessTo(shape.type) !== 'hidden') placed.push(here);
    }
    const drafted = draft && place(draft, viewPlane);
    return drafted ? [...placed, drafted] : placed;
  }

  /** `reach` is in CSS pixels. */
  contextOn(viewPlane: ViewPlane, reach: number = REACH): StrokeContext {
    const snap = (1.25 * reach) / viewPlane.projection().camera.scale;
    return { screen: screenBasis(viewPlane), drawingPlace: viewPlane, snap, options: this.policy.freehand() };
  }

  begin(edit: Edit, tool: string): void {
    this.finish();
    this.session = { edit, tool, place: placeOf(viewPlaneOf(this.view)), scope: this.scope };
    this.calibrationLine = undefined;
    this.say('');
  }

  /** Returns false if the edit is over, as when the slice has changed under it. */
  move(edit: Edit, to: Vec3 | Vec2): boolean {
    this.watch();
    if (edit !== this.edit) return false;
    const point = to.length === 2 ? this.view.canvasToWorld(to) : to;
    if (point) this.preview = edit.to(point);
    this.view.requestUpdate();
    return true;
  }

  /** Commits the edit under way. Edits with the same `run` are undone as one. */
  finish(run?: unknown): void {
    const { session } = this;
    if (!session) return;
    const { shape, refusal = '' } = session.edit.finish();
    this.cancel();
    this.say(refusal);
    if (!shape) return;
    const isNew = !session.scope.shapeList.get(shape.id);
    if (isNew && session.tool === 'calibrate') {
      this.calibrationLine = shape;
      return;
    }
    if (isNew && (shape.type === 'arrow' || shape.type === 'text')) this.toLabel = shape.id;
    session.scope.select(shape.id);
    session.scope.shapeList.edit([shape], [], run);
  }

  cancel(): void {
    this.session = undefined;
    this.preview = {};
    this.view.requestUpdate();
  }

  say(hint: string): void {
    this.hint = hint;
    this.view.requestUpdate();
  }

  /** Keeps what has been drawn so far when the slice, series or tool changes. */
  watch(): void {
    const { session, view } = this;
    const toolChanged = view.tool !== (this.watchedTool ?? view.tool);
    this.watchedTool = view.tool;
    if (session && (toolChanged || session.place !== placeOf(viewPlaneOf(view)))) this.finish();
    if (toolChanged) {
      this.calibrationLine = undefined;
      this.hint = '';
    }
  }
}
