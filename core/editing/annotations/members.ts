import type { View } from '../../viewport/view.js';
import type { Member } from '../presenter.js';
import { ensureScope } from '../scope-membership.js';
import type { ListChange } from '../undoable-list.js';
import type { Access, EditorPolicy } from './editor.js';
import type { FreehandOptions } from './freehand.js';
import { toolOf, type AnnotationOptions } from './options.js';
import type { AnnotationType, Shape } from './shape.js';

/** A `<freehand-roi>` or `<measure-tool>` of a viewport, or what `createViewport` has in their place. */
export interface AnnotationMember extends Member {
  readonly properties: { readOnly: boolean; hidden: unknown; undoView: boolean };
  readonly options: AnnotationOptions;
  shapesChanged(change: ListChange<Shape>): void;
}

/** What the members of one viewport, taken together, allow. */
export class MemberPolicy implements EditorPolicy {
  constructor(
    private readonly view: View,
    private readonly members: () => readonly AnnotationMember[],
  ) {}

  /** The drawing tools on offer. */
  get tools(): string[] {
    const open = this.members().filter(({ properties }) => !properties.readOnly && !properties.hidden);
    return [...new Set(open.flatMap(({ options }) => options.tools))];
  }

  /** The first member stands in for types that none has, such as an ellipse from a report. */
  ownerOf(type: AnnotationType): AnnotationMember | undefined {
    const members = this.members();
    return members.find(({ options }) => options.types.includes(type)) ?? members[0];
  }

  offers(tool: string): boolean {
    return this.tools.includes(tool);
  }

  accessTo(type: AnnotationType): Access {
    const { view } = this;
    const owner = this.ownerOf(type);
    if (!owner) return ensureScope(view).annotationUsers.size > 0 ? 'visible' : 'hidden';
    const { properties, options } = owner;
    if (properties.hidden) return 'hidden';
    const isBound = (): boolean => [view.tool, ...(view.host.boundTools?.() ?? [])].includes(toolOf(type));
    const access = options.unbound === 'editable' || isBound() ? 'editable' : options.unbound;
    return properties.readOnly && access === 'editable' ? 'visible' : access;
  }

  freehand(): FreehandOptions {
    return this.ownerOf('freehand')?.options.freehand ?? {};
  }
}
