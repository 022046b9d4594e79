import { html, nothing, type TemplateResult } from 'lit';
import { X } from 'lucide';
import { t } from '../../core/base/text/translate.js';
import { chordsOf, spelledOut, type Hotkey, type Hotkeys } from '../../core/viewport/input/hotkeys.js';
import { button } from '../shared/controls/widgets.js';
import type { ViewerBody } from './viewer-body.js';

const actionOf = (hotkey: Hotkey): string => {
  const { command, options = {} } = spelledOut(hotkey);
  return JSON.stringify([command, options]);
};

/** The label of each built-in action, by its default key. */
const labels = (): Record<string, string | undefined> => ({
  arrowup: t('Previous slice'),
  arrowdown: t('Next slice'),
  arrowleft: t('Previous slice; in 3D, turn left'),
  arrowright: t('Next slice; in 3D, turn right'),
  pageup: t('Ten slices back'),
  pagedown: t('Ten slices on'),
  home: t('First slice'),
  end: t('Last slice'),
  'shift+pageup': t('Previous series'),
  'shift+pagedown': t('Next series'),
  ',': t('Previous time point'),
  '.': t('Next time point'),
  space: t('Play or pause'),
  'shift+arrowup': t('Pan up'),
  'shift+arrowdown': t('Pan down'),
  'shift+arrowleft': t('Pan left'),
  'shift+arrowright': t('Pan right'),
  '+': t('Zoom in'),
  '-': t('Zoom out'),
  w: t('Brighter'),
  s: t('Darker'),
  a: t('Narrower window'),
  d: t('Wider window'),
  n: t('Next preset'),
  i: t('Invert'),
  r: t('Rotate clockwise'),
  l: t('Rotate anticlockwise'),
  h: t('Flip horizontally'),
  v: t('Flip vertically'),
  o: t('Overlay planes'),
  p: t('Probe at the centre'),
  c: t('Centre the other planes here'),
  '[': t('Turn the other planes anticlockwise'),
  ']': t('Turn the other planes clockwise'),
  7: t('Measurements'),
  8: t('Segments'),
  9: t('DICOM tags'),
  f: t('Full screen'),
  '?': t('Keyboard shortcuts'),
  0: t('Reset view'),
  1: t('One viewport'),
  2: t('Two viewports'),
  3: t('Three planes and 3D'),
  4: t('Four viewports'),
});

/** These belong to the drawing tools, which come before the hotkeys. */
const fixedKeys = (): [chord: string, label: string][] => [
  ['enter', t('With a drawing tool: place a point, or paint')],
  ['m', t('Next annotation')],
  ['e', t('Adjust the selected annotation')],
  ['delete', t('Delete the selected annotation')],
  ['escape', t('Cancel')],
  ['ctrl+z', t('Undo')],
  ['ctrl+y', t('Redo')],
];

const SYMBOLS: Record<string, string | undefined> = {
  arrowup: '↑',
  arrowdown: '↓',
  arrowleft: '←',
  arrowright: '→',
  pageup: 'Page Up',
  pagedown: 'Page Down',
};

const written = (chord: string): string =>
  chord
    .split(/\+(?=.)/)
    .map((word) => SYMBOLS[word] ?? word[0].toUpperCase() + word.slice(1))
    .join(' + ');

interface Row {
  label: string;
  hotkey: Hotkey;
  chords: string[];
}

/** The dialog that lists a viewer's keys, and lets the user change them. */
export class KeyHelp {
  private shown = false;
  /** The action that is waiting for its new key. */
  private recording?: string;

  constructor(private readonly body: ViewerBody) {}

  private get dialog(): HTMLDialogElement {
    return this.body.host.renderRoot.querySelector('#help')!;
  }

  /** An action whose key has gone to another stays listed, without one. */
  private get rows(): Row[] {
    const { hotkeys, defaultHotkeys, builtInHotkeys } = this.body.keys;
    const { extensions } = this.body;
    const rows = new Map<string, Row>();
    const known = Object.entries(labels()).sort(([a], [b]) => Number(/\d/.test(a)) - Number(/\d/.test(b)));
    for (const [chord, label] of known) {
      const hotkey = builtInHotkeys[chord];
      if (hotkey && label) rows.set(actionOf(hotkey), { label, hotkey, chords: [] });
    }
    for (const hotkey of [...Object.values(defaultHotkeys), ...Object.values(hotkeys)]) {
      if (!hotkey || rows.has(actionOf(hotkey))) continue;
      const { command } = spelledOut(hotkey);
      rows.set(actionOf(hotkey), { label: extensions.command(command)?.label ?? command, hotkey, chords: [] });
    }
    for (const [chord, hotkey] of Object.entries(hotkeys)) if (hotkey) rows.get(actionOf(hotkey))?.chords.push(chord);
    return [...rows.values()];
  }

  async open(): Promise<void> {
    this.set(true);
    await this.body.host.updateComplete;
    this.dialog.showModal();
  }

  render(): TemplateResult {
    const keep = (event: Event): void => event.stopPropagation();
    return html`<dialog
      id="help"
      part="dialog"
      aria-labelledby="help-title"
      @close=${() => this.set(false)}
      @keydown=${keep}
    >
      ${this.shown ? this.renderContent() : nothing}
    </dialog>`;
  }

  private renderContent(): TemplateResult {
    const { host } = this.body;
    return html`<div class="title">
        <h2 id="help-title">${t('Keyboard shortcuts')}</h2>
        <button class="worded" @click=${() => (host.hotkeys = {})}>${t('Restore defaults')}</button>
        ${button({ label: t('Close'), glyph: X, press: () => this.dialog.close() })}
      </div>
      <p>${t('To change a key, choose it and press the new one.')}</p>
      <ul class="keys">
        ${this.rows.map((row) => this.renderRow(row))}
        ${fixedKeys().map(([chord, label]) => html`<li><span>${label}</span><kbd dir="ltr">${written(chord)}</kbd></li>`)}
      </ul>`;
  }

  private renderRow(row: Row): TemplateResult {
    const action = actionOf(row.hotkey);
    const recording = action === this.recording;
    const keys = recording ? t('Press a key') : row.chords.map(written).join('  ') || t('None');
    const onKey = (event: KeyboardEvent): void => {
      if (!recording || ['Tab', 'Shift', 'Control', 'Alt', 'AltGraph', 'Meta'].includes(event.key)) return;
      event.preventDefault();
      if (event.key !== 'Escape') this.rebind(row, event);
      this.set(true);
    };

    return html`<li>
      <span>${row.label}</span>
      <button
        class="worded"
        dir="ltr"
        aria-label="${row.label}: ${keys}"
        aria-pressed=${recording}
        @click=${() => this.set(true, recording ? undefined : action)}
        @keydown=${onKey}
        @blur=${() => recording && this.set(this.shown)}
      >
        <span>${keys}</span>
      </button>
    </li>`;
  }

  private rebind({ hotkey, chords }: Row, event: KeyboardEvent): void {
    const { host } = this.body;
    const ways = chordsOf(event);
    // Shift is part of the hotkey for a letter. For a symbol it depends on the keyboard, so it is left out.
    const chord = /^\p{L}$/u.test(event.key) ? ways[0] : ways.at(-1)!;
    const freed: Hotkeys = Object.fromEntries(chords.map((each) => [each, null]));
    host.hotkeys = { ...host.hotkeys, ...freed, [chord]: hotkey };
  }

  private set(shown: boolean, recording?: string): void {
    this.shown = shown;
    this.recording = recording;
    this.body.host.requestUpdate();
  }
}
