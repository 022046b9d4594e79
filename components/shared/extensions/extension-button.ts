import { html, nothing, type TemplateResult } from 'lit';
import type { IconNode } from 'lucide';
import type { Icon } from '../../../core/study/extension.js';
import { button } from '../controls/widgets.js';

const paths = new Map<string, IconNode>();

function glyphOf(icon: Icon): IconNode {
  if (typeof icon !== 'string') return icon;
  if (!paths.has(icon)) paths.set(icon, [['path', { d: icon }]]);
  return paths.get(icon)!;
}

/** A button with an extension's icon, or failing that its label. */
export function extensionButton(
  { label, icon }: { label: string; icon?: Icon },
  state: { press: () => void; pressed?: boolean; disabled?: boolean },
): TemplateResult {
  if (icon) return button({ label, glyph: glyphOf(icon), ...state });
  return html`<button
    type="button"
    class="worded"
    aria-pressed=${state.pressed ?? nothing}
    ?disabled=${state.disabled}
    @click=${state.press}
  >
    ${label}
  </button>`;
}
