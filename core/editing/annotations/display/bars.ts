import { CircleDot, Ungroup, X } from 'lucide';
import { t } from '../../../base/text/translate.js';
import { element, type Child } from '../../../viewport/dom/elements.js';
import { commandButton, iconButton, type RequestCommand } from '../../dom/buttons.js';
import { colorInput, deleteButton, hideButton, labelInput, lockButton, type Change } from '../../dom/item-controls.js';
import type { Editor } from '../editor.js';
import { pathLength } from '../figures.js';
import { withHole, withoutHoles } from '../holes.js';
import type { Shape } from '../shape.js';
import { typeName } from './describe.js';

export interface BarContext {
  editor: Editor;
  request: RequestCommand;
  /** The bar goes at the bottom, because the shape is at the top. */
  low: boolean;
  /** Gives the keys back to the picture. */
  done(this: void): void;
}

function holeButton(shape: Shape, { editor: { scope }, done }: BarContext): Child {
  if (shape.locked) return undefined;
  const replace = (put: Shape[], remove: string[]): void => {
    scope.select(put[0].id);
    scope.shapeList.edit(put, remove);
    done();
  };
  if (shape.holes.length > 0) {
    const label = t('Turn its holes into contours');
    return iconButton({ label, icon: Ungroup, press: () => replace(withoutHoles(shape), []) });
  }
  const outer = withHole(shape, scope.shapes);
  const label = t('Make it a hole in the contour around it');
  return outer && iconButton({ label, icon: CircleDot, press: () => replace([outer], [shape.id]) });
}

export function selectionBar(shape: Shape, context: BarContext): Child {
  const { editor, request, low, done } = context;
  const { id } = shape;
  const change: Change = (changes) => request('update-annotation', { ...changes, id });
  // After these commands the bar is gone, and the focus would be lost with it.
  const requestAndLeave: RequestCommand = (command, options) => {
    request(command, options);
    done();
  };
  const ofLayers = editor.view.layers.parts('controls').flatMap((each) => each.annotationButtons?.(id) ?? []);
  return element(
    'div',
    // With a key, what is being typed for one shape does not pass to the next.
    { key: id, class: low ? 'bar low' : 'bar', part: 'bar', role: 'group', 'aria-label': t('Selected annotation') },
    colorInput(shape, change),
    labelInput(shape, typeName(shape.type), change, { done }),
    holeButton(shape, context),
    ofLayers.map((button) => commandButton(button, requestAndLeave)),
    lockButton(shape, change),
    hideButton(shape, (changes) => requestAndLeave('update-annotation', { ...changes, id })),
    deleteButton(shape, () => requestAndLeave('delete-annotation', { id })),
  );
}

/** NaN unless the text is a number of millimetres that can be read in only one way. */
function parseLength(typed: string): number {
  const text = typed.replace(/\s*mm\s*$/i, '');
  // "1,000" is a thousand in one language and one in another.
  return /^\s*[1-9]\d{0,2},\d{3}\s*$/.test(text) ? NaN : Number(text.replace(',', '.'));
}

/** Asks how long the line that the user drew really is. */
export function calibrationBar(line: Shape, { editor, request, low, done }: BarContext): Child {
  const close = (): void => {
    editor.calibrationLine = undefined;
    editor.say('');
    done();
  };
  const onsubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    const input = (event.target as HTMLFormElement).elements[0] as HTMLInputElement;
    const length = parseLength(input.value);
    input.setCustomValidity(length > 0 && length < 1e6 ? '' : t('Enter the length in millimetres, such as 25.4.'));
    if (!input.reportValidity()) return;
    request('calibrate', { factor: length / pathLength(line.points, false) });
    close();
  };
  const reset = (): void => {
    request('calibrate');
    close();
  };
  const onkeydown = ({ key }: KeyboardEvent): void => {
    if (key === 'Escape') close();
  };
  const oninput = ({ target }: Event): void => (target as HTMLInputElement).setCustomValidity('');
  return element(
    'form',
    { class: low ? 'bar low' : 'bar', part: 'bar', 'aria-label': t('Calibrate'), onsubmit, onkeydown },
    element('label', {}, t('True length in mm'), element('input', { type: 'text', inputmode: 'decimal', oninput })),
    element('button', { class: 'worded' }, t('Calibrate')),
    editor.view.calibration !== undefined &&
      element('button', { type: 'button', class: 'worded', onclick: reset }, t('Use the file’s spacing')),
    iconButton({ label: t('Cancel'), icon: X, press: close }),
  );
}
