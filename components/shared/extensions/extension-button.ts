import { html, nothing, type TemplateResult } from 'lit';
import type { IconNode } from 'lucide';
import type { Icon } from '../../../core/study/extension.js';
import { button } from '../controls/widgets.js';

/** A cache: the same path must give the same object, or the icon is drawn again at each rendering. */
const paths = new Map<string, IconNode>();

export function glyphOf(icon: Icon): IconNode {
  if (typeof icon !== 'string') return icon;
  const glyph = paths.get(icon) ?? [['path', { d: icon }]];
  paths.set(icon, glyph);
  return glyph;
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
