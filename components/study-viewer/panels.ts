import { sameItems } from '../../core/base/lists.js';
import type { Problem } from '../../core/base/problem.js';
import { extensionProblem } from '../../core/study/extension-registry.js';
import type { Panel } from '../../core/study/extension.js';
import type { ExtensionTarget } from '../shared/extensions/register.js';

type ViewerPanel = Panel<ExtensionTarget>;

/** A viewer's panels. One that has been closed keeps its element, out of the page. */
export class Panels {
  all: ViewerPanel[] = [];
  open?: ViewerPanel;
  /** The open one's element, or why it has none. */
  content?: HTMLElement | string;

  private readonly made = new WeakMap<ViewerPanel, HTMLElement | string>();
  private shown: unknown[] = [];

  constructor(private readonly onProblem: (problem: Problem) => void) {}

  update(all: ViewerPanel[], id: string, target: ExtensionTarget): void {
    const open = all.find((each) => each.id.toLowerCase() === id.trim().toLowerCase());
    const now = [open, target.element, target.displaySet];
    this.all = all;
    this.open = open;
    if (sameItems(now, this.shown)) return;
    this.shown = now;
    if (open) {
      try {
        const element = this.made.get(open) ?? checkedElement(open.create(target));
        this.made.set(open, element);
        if (typeof element !== 'string') open.update?.(element, target);
      } catch (thrown) {
        const problem = extensionProblem('panel', open.id, thrown);
        this.made.set(open, problem.message);
        this.onProblem(problem);
      }
    }
    this.content = open && this.made.get(open);
  }
}

export function checkedElement(made: unknown): HTMLElement {
  if ((made as Node | null)?.nodeType === Node.ELEMENT_NODE) return made as HTMLElement;
  throw new Error('its "create" must return an element');
}
