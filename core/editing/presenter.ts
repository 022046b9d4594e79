import type { Vec2 } from '../geometry/vector.js';
import { DomRenderer, element, type Child } from '../viewport/dom/elements.js';
import type { Style } from '../viewport/dom/styles.js';
import type { Controls, Drawing, InputHandler, Layer, Overlay, Picking, Status, ToolGroup } from '../viewport/layer.js';
import type { Picked } from '../viewport/pick.js';
import type { Gesture } from '../viewport/tools/tools.js';
import type { View } from '../viewport/view.js';
import { requestOf, type RequestCommand } from './dom/buttons.js';
import { SpareSurface } from './dom/spare-surface.js';
import { offerHistory } from './history-controls.js';
import { membershipOf } from './scope-membership.js';
import type { Scope } from './scope.js';

/** Something that says what may be edited in a viewport: an editing element, or its counterpart in `createViewport`. */
export interface Member {
  /** Members with an element are kept in the order of the page. */
  readonly element?: Element;
  /** Where to draw, so that the element's styles apply. Undefined unless it is an element inside the viewport. */
  readonly surface?: HTMLElement;
  /** Called before each drawing. */
  viewChanged(): void;
}

const inPageOrder = ({ element: one }: Member, { element: other }: Member): number =>
  one && other && one.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;

/** The layer that shows one kind of a scope's edits in one viewport, and hands the user's input to their editor. */
export abstract class Presenter<Own extends Member> implements Layer, Drawing, InputHandler, Status, Controls, Picking {
  readonly drawing: Drawing = this;
  readonly input: InputHandler = this;
  readonly status: Status = this;
  readonly controls: Controls = this;
  readonly picking: Picking = this;
  readonly overlay: Overlay = { styles: [], render: () => this.spare.holder };
  members: readonly Own[] = [];

  protected readonly request: RequestCommand;

  private readonly spare: SpareSurface;
  private renderers = new Map<HTMLElement, DomRenderer>();
  private stopFollowing?: () => void;

  /** `styles` are those of a surface. */
  constructor(
    protected readonly view: View,
    styles: Style[],
  ) {
    this.request = requestOf(view);
    this.spare = new SpareSurface(styles);
    // A change to the scope updates each of its views, so these two events cover that too.
    view.events.on('update', () => this.update());
    view.events.on('connection-change', () => this.update());
    view.host.element?.addEventListener('focusout', () => this.releaseKeys());
  }

  /** Whether the user can edit anything here, and so has undo and redo. */
  protected abstract get canEdit(): boolean;

  /** Where to draw what belongs to no member in particular. */
  protected get mainSurface(): HTMLElement {
    return this.members.find(({ surface }) => surface)?.surface ?? this.spare.area;
  }

  join(member: Own): void {
    this.members = [...new Set([...this.members, member])].sort(inPageOrder);
    this.view.requestUpdate();
  }

  leave(member: Own): void {
    this.members = this.members.filter((other) => other !== member);
    this.view.requestUpdate();
  }

  abstract grab(at: Vec2, tool: string, event: PointerEvent): Gesture | undefined;
  abstract key(event: KeyboardEvent): boolean;
  abstract paint(context: CanvasRenderingContext2D): void;
  abstract pick(picked: Picked, at: Vec2): void;
  abstract toolGroups(): ToolGroup[];
  abstract loaded(): Promise<void>;

  protected update(): void {
    this.checkEdit();
    for (const member of this.members) member.viewChanged();
    offerHistory(this.view, this, this.canEdit);
    this.spare.keepStyles();
    this.draw();
  }

  /** Ends an edit under way whose slice, series or tool has changed. */
  protected abstract checkEdit(): void;

  protected abstract draw(): void;

  /** Gives the arrow keys back to the viewport. */
  protected abstract releaseKeys(): void;

  /** Calls `follow` with the view's scope, now and at each change. Its result is called when the view leaves that scope. */
  protected followScope(follow: (scope: Scope) => () => void): void {
    const membership = membershipOf(this.view);
    const onChange = (): void => {
      this.stopFollowing?.();
      this.stopFollowing = membership.joined && follow(membership.joined);
    };
    membership.events.on('scope-change', onChange);
    onChange();
  }

  /** Shows the content of each of these surfaces, and empties the surfaces that are no longer among them. */
  protected show(contents: [surface: HTMLElement, content: Child][]): void {
    const before = this.renderers;
    this.renderers = new Map();
    for (const [surface, content] of contents) {
      const renderer = before.get(surface) ?? new DomRenderer(surface);
      this.renderers.set(surface, renderer);
      renderer.render(content);
    }
    for (const [surface, renderer] of before) if (!this.renderers.has(surface)) renderer.render(undefined);
  }

  /** The hint, and a live region that reads out the hint and `more`. The region must be there before its text is. */
  protected renderHint(hint: string, more: string = ''): Child {
    return [
      hint && element('div', { class: 'hint', part: 'hint', 'aria-hidden': 'true' }, hint),
      element('div', { class: 'spoken', 'aria-live': 'polite' }, hint, ' ', more),
    ];
  }
}
