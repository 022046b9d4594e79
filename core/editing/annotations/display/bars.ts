import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { CircleDot, Ungroup, X } from 'lucide';
import { t } from '../../../base/text/translate.js';
import type { Editor } from '../editor.js';
import { pathLength } from '../figures.js';
import { withHole, withoutHoles } from '../holes.js';
import type { Shape } from '../shape.js';
import { button, type RequestCommand } from '../../../../components/shared/controls/widgets.js';
import { colorInput, deleteButton, hideButton, labelInput, lockButton, type Change } from '../../dom/item-controls.js';
import { typeName } from './describe.js';

export interface BarContext {
  editor: Editor;
  request: RequestCommand;
  /** It goes at the bottom, as the shape is at the top. */
  low: boolean;
  /** Gives the keys back to the picture. */
  done(this: void): void;
}

function holeButton(shape: Shape, { editor: { scope }, done }: BarContext): unknown {
  if (shape.locked) return nothing;
  const finish = (put: Shape[], remove: string[]) => (): void => {
    scope.select(put[0].id);
    scope.shapeList.edit(put, remove);
    done();
  };
  if (shape.holes.length > 0)
    return button({
      label: t('Turn its holes into contours'),
      glyph: Ungroup,
      press: () => finish(withoutHoles(shape), [])(),
    });
  const host = withHole(shape, scope.shapes);
  return host
    ? button({
        label: t('Make it a hole in the contour around it'),
        glyph: CircleDot,
        press: finish([host], [shape.id]),
      })
    : nothing;
}

export function selectionBar(shape: Shape, context: BarContext): unknown {
  const { request, low, done } = context;
  const { id } = shape;
  const change: Change = (changes) => request('update-annotation', { ...changes, id });
  const leaving = (act: () => void) => (): void => {
    act();
    done();
  };
  const bar = html`<div class="bar ${low ? 'low' : ''}" part="bar" role="group" aria-label=${t('Selected annotation')}>
    ${colorInput(shape, change)} ${labelInput(shape, typeName(shape.type), change, { done })}
    ${holeButton(shape, context)}
    ${context.editor.view.layers.parts('controls').map((each) => each.shapeButtons?.(shape as never))}
    ${lockButton(shape, change)} ${hideButton(shape, (changes) => leaving(() => change(changes))())}
    ${deleteButton(
      shape,
      leaving(() => request('delete-annotation', { id })),
    )}
  </div>`;
  // What is being typed for one shape must not pass to the next.
  return keyed(id, bar);
}

/** Asks how long the line that the reader drew really is. */
export function calibrationBar(rod: Shape, { editor, request, low, done }: BarContext): TemplateResult {
  const close = (): void => {
    editor.calibrationLine = undefined;
    editor.say('');
    done();
  };
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    const input = (event.target as HTMLFormElement).querySelector('input')!;
    const text = input.value.replace(/\s*mm\s*$/i, '');
    // "1,000" is a thousand in one language and one in another.
    const length = /^\s*[1-9]\d{0,2},\d{3}\s*$/.test(text) ? NaN : Number(text.replace(',', '.'));
    input.setCustomValidity(length > 0 && length < 1e6 ? '' : t('Enter the length in millimetres, such as 25.4.'));
    if (!input.reportValidity()) return;
    request('calibrate', { factor: length / pathLength(rod.points, false) });
    close();
  };
  const reset = (): void => {
    request('calibrate');
    close();
  };
  const onKey = ({ key }: KeyboardEvent): void => {
    if (key === 'Escape') close();
  };
  const onInput = ({ target }: Event): void => (target as HTMLInputElement).setCustomValidity('');
  return html`<form
    class="bar ${low ? 'low' : ''}"
    part="bar"
    aria-label=${t('Calibrate')}
    @submit=${onSubmit}
    @keydown=${onKey}
  >
    <label>${t('True length in mm')} <input type="text" inputmode="decimal" @input=${onInput} /></label>
    <button class="worded">${t('Calibrate')}</button>
    ${editor.view.calibration ? html`<button type="button" class="worded" @click=${reset}>${t('Use the file’s spacing')}</button>` : nothing}
    ${button({ label: t('Cancel'), glyph: X, press: close })}
  </form>`;
}
