import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { registerExtension, type Annotation, type Extension } from 'dicom-elements';
import { html, render, type TemplateResult } from 'lit';
import { runModel } from './sample-model.js';
import { LUNG_LESION } from './sample-study/facts.js';
import { CT } from './sample.js';
import { NO_CONTROLS, SHOW_CODE } from './story-parts.js';

const meta: Meta = { title: 'Recipes/Result review', parameters: { ...SHOW_CODE, ...NO_CONTROLS } };

export default meta;

/**
 * A model's mask, heat map and boxes, from typed arrays. The reader accepts or rejects each finding, and adds what the model
 * missed with a tool of the page's own. All decisions are in the annotations' `data`, so undo and sessions hold them.
 */
export const ResultReview: StoryObj = {
  name: 'Result review',
  // An empty extension takes the place of this one when the story is left.
  beforeEach: () => () => void registerExtension({ id: 'review' }),
  render() {
    type Verdict = 'open' | 'accepted' | 'rejected';
    type Review = { name: string; verdict: Verdict; score?: number; segment?: number };
    const COLORS = { open: '#ffe14d', accepted: '#5ee08a', rejected: '#ff6b6b' };

    const missed: Extension = {
      id: 'review',
      tools: [
        {
          name: 'missed-finding',
          label: 'Mark a missed finding',
          icon: 'M5 21V4h13l-3 4 3 4H5',
          end({ viewport, world }) {
            const data: Review = { name: 'Missed finding', verdict: 'accepted' };
            const looks = { label: data.name, color: COLORS.accepted };
            viewport.run('add-annotation', { type: 'point', points: [world], data, ...looks });
          },
        },
      ],
    };

    async function start(screen: Element): Promise<void> {
      const viewport = screen.querySelector('dicom-viewport')!;
      const boxes = screen.querySelector('measure-tool')!;
      const masks = screen.querySelector('segmentation-layer')!;
      const heat = screen.querySelector('image-layer')!;
      const panel = screen.querySelector<HTMLElement>('.review')!;
      let session: Blob | undefined;

      function row({ id, data }: Annotation): TemplateResult {
        const review = data as Review;
        const button = (verdict: Verdict, text: string): TemplateResult => {
          const decide = (): void =>
            boxes.updateAnnotation(id, { color: COLORS[verdict], data: { ...review, verdict } });
          return html`<button aria-pressed=${review.verdict === verdict} @click=${decide}>${text}</button>`;
        };
        return html`<li>
          <button class="name" @click=${() => boxes.showAnnotation(id)}>${review.name}</button>
          <span>${review.score?.toFixed(2)}</span> ${button('accepted', 'Accept')} ${button('rejected', 'Reject')}
        </li>`;
      }

      function show(): void {
        const findings = boxes.annotations.filter(({ data }) => data);
        for (const { segment, verdict } of findings.map(({ data }) => data as Review))
          if (masks.segments.find(({ index }) => index === segment)?.visible === (verdict === 'rejected'))
            void masks.updateSegment(segment!, { visible: verdict !== 'rejected' });
        const save = async (): Promise<void> => {
          session = await viewport.save();
          show();
        };
        const restore = async (): Promise<void> => {
          await viewport.restore(session!);
          show();
        };
        render(
          html`<ul>
              ${findings.map(row)}
            </ul>
            <p>
              <label><input type="checkbox" checked @change=${() => (heat.hidden = !heat.hidden)} /> Heat map</label>
            </p>
            <p>
              <button @click=${save}>Save</button> <button ?disabled=${!session} @click=${restore}>Restore</button>
              <output>${session && `${session.size} bytes saved`}</output>
            </p>`,
          panel,
        );
      }

      await registerExtension(missed);
      const { mask, heatMap, findings } = runModel(await viewport.voxels());
      heat.sources = [heatMap];
      await masks.import(mask);
      for (const { id, label, score, value, corners } of findings) {
        const data: Review = { name: label, verdict: 'open', score, segment: value };
        boxes.addAnnotation({ id, type: 'box', points: corners, label: `${label} ${score}`, color: COLORS.open, data });
      }
      boxes.addEventListener('dicom-annotation-change', show);
      show();
    }

    const onLoad = {
      once: true,
      handleEvent({ currentTarget }: Event): void {
        const screen = currentTarget as Element;
        start(screen).catch((error: Error) => screen.querySelector('.review')!.append(error.message));
      },
    };
    return html`<div class="with-panel" @dicom-load=${onLoad}>
      <dicom-viewport
        src=${CT}
        slice=${LUNG_LESION.ctSlice}
        tool="scroll"
        alt="CT with the findings of a model"
        controls
      >
        <image-layer colormap="#f000 #f00a #ff0" window-center="0.5" window-width="1"></image-layer>
        <segmentation-layer opacity="0"></segmentation-layer>
        <measure-tool type="box point"></measure-tool>
        <viewport-text at="top-left">{PatientID}<br />{SliceThickness} mm</viewport-text>
      </dicom-viewport>
      <section class="review" aria-label="Findings"></section>
    </div>`;
  },
};
