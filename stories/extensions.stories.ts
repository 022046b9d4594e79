import type { Meta, StoryObj } from '@storybook/web-components-vite';
import type { Extension, StudyViewer, Vec3 } from 'dicom-elements';
import { html, render } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { LIVER_LESION, LUNG_LESION } from './sample-study/facts.js';
import { CT } from './sample.js';
import { NO_CONTROLS, SHOW_CODE } from './story-parts.js';

/** An extension is a plain object. `viewer.use()` adds it to one viewer, and `registerExtension()` to the page. */
const meta: Meta = { title: 'Extensions', parameters: { ...SHOW_CODE, ...NO_CONTROLS } };

export default meta;

/** A command with a key and a button, a panel, and a kind of viewport for a display set of its own. */
export const Findings: StoryObj = {
  render() {
    const findings = [
      { label: 'Lung nodule', slice: LUNG_LESION.ctSlice, preset: 'lung' },
      { label: 'Liver lesion', slice: LIVER_LESION.ctSlice, preset: 'liver' },
    ];
    const box = (content?: unknown): HTMLElement => {
      const element = document.createElement('div');
      element.style.cssText = 'display: grid; align-content: start; gap: 8px; padding: 12px';
      render(content, element);
      return element;
    };
    const extension: Extension = {
      id: 'findings',
      commands: [
        {
          name: 'next-finding',
          label: 'Next finding',
          run({ viewport }) {
            const { slice, preset } = findings.find((each) => each.slice > viewport!.slice) ?? findings[0];
            Object.assign(viewport!, { slice, preset });
          },
        },
      ],
      toolbar: [{ id: 'next-finding', label: 'Next finding', command: 'next-finding' }],
      panels: [
        {
          id: 'findings',
          label: 'Findings',
          icon: 'M5 21V4h13l-3 4 3 4H5',
          create: () => box(),
          update(panel, { viewport }) {
            const buttons = findings.map(
              ({ label, ...view }) =>
                html`<button class="worded" ?disabled=${!viewport} @click=${() => Object.assign(viewport!, view)}>
                  ${label}
                </button>`,
            );
            render(buttons, panel);
          },
        },
      ],
      viewports: [
        {
          id: 'summary',
          create: () => box(findings.map(({ label, slice }) => html`<p>${label}, on slice ${slice + 1}</p>`)),
        },
      ],
      sopClassHandlers: [
        {
          id: 'ct-with-summary',
          sopClassUids: ['1.2.840.10008.5.1.4.1.1.2'],
          displaySets: () => [{ viewport: 'image' }, { viewport: 'summary', label: 'Summary of findings' }],
        },
      ],
      customizations: { hotkeys: { g: 'next-finding' }, panel: 'findings' },
    };
    const extend = (viewer?: Element): void => void (viewer as StudyViewer | undefined)?.use(extension);
    return html`<study-viewer src=${CT} ${ref(extend)}></study-viewer>`;
  },
};

/** A tool that counts by clicks, with undo, and a painter that draws its pins. They are in the saved PNG. */
export const ToolAndPainter: StoryObj = {
  name: 'Tool and painter',
  render() {
    const pins: Vec3[] = [];
    const extension: Extension = {
      id: 'counter',
      tools: [
        {
          name: 'count',
          label: 'Count',
          end({ world, record }) {
            pins.push(world);
            record({ undo: () => void pins.pop(), redo: () => void pins.push(world) });
          },
        },
      ],
      painters: [
        {
          id: 'pins',
          draw(context, view) {
            Object.assign(context, { fillStyle: 'cyan', font: 'bold 16px sans-serif', textAlign: 'center' });
            for (const [at, pin] of pins.entries())
              if (view.distance(pin) < 1.5) context.fillText(String(at + 1), ...view.worldToCanvas(pin));
          },
        },
      ],
    };
    const extend = (viewer?: Element): void => void (viewer as StudyViewer | undefined)?.use(extension);
    return html`<study-viewer src=${CT} layout="mpr" ${ref(extend)}></study-viewer>`;
  },
};
