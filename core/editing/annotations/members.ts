import type { Warning } from '../../base/problem.js';
import type { Access, EditorPolicy } from './editor.js';
import type { FreehandOptions } from './freehand.js';
import type { AnnotationType, Shape } from './shape.js';
import { ensureScope } from '../scope-membership.js';
import type { ListChange } from '../undoable-list.js';
import type { Viewport } from '../../../components/shared/viewport/viewport-link.js';
import { toolOf, type ElementOptions } from './options.js';

/** A `<freehand-roi>` or `<measure-tool>` of a viewport. */
export interface Member {
  readonly host: HTMLElement & { readOnly: boolean; undoView: boolean };
  readonly options: ElementOptions;
  /** Where its shapes are drawn, so that its styles apply. Undefined if it is outside the viewport. */
  readonly surface: HTMLElement | undefined;
  readonly problems: Warning[];
  viewChanged(): void;
  shapesChanged(change: ListChange<Shape>): void;
}

/** What the annotation elements of one viewport, taken together, allow. */
export class Members implements EditorPolicy {
  /** In the order of the page. */
  all: Member[] = [];

  constructor(private readonly viewport: Viewport) {}

  /** The drawing tools on offer. */
  get tools(): string[] {
    return [...new Set(this.all.flatMap(({ host, options }) => (host.readOnly || host.hidden ? [] : options.tools)))];
  }

  add(member: Member): void {
    const order = (a: Member, b: Member): number =>
      a.host.compareDocumentPosition(b.host) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
    this.all = [...new Set([...this.all, member])].sort(order);
  }

  delete(member: Member): void {
    this.all = this.all.filter((other) => other !== member);
  }

  /** The first element stands in for kinds that none has, such as an ellipse from a report. */
  ownerOf(type: AnnotationType): Member | undefined {
    return this.all.find(({ options }) => options.kinds.includes(type)) ?? this.all[0];
  }

  offers(tool: string): boolean {
    return this.tools.includes(tool);
  }

  accessTo(type: AnnotationType): Access {
    const owner = this.ownerOf(type);
    if (!owner) return ensureScope(this.viewport.view).annotationUsers.size > 0 ? 'visible' : 'hidden';
    const { host, options } = owner;
    const { element, view } = this.viewport;
    const isBound = (): boolean => [view.tool, ...Object.values(element.bindings)].includes(toolOf(type));
    const access = host.hidden ? 'hidden' : options.unbound === 'editable' || isBound() ? 'editable' : options.unbound;
    return host.readOnly && access === 'editable' ? 'visible' : access;
  }

  freehand(): FreehandOptions {
    return this.ownerOf('freehand')?.options.freehand ?? {};
  }
}
