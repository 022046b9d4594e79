import type { Meta, StoryObj } from '@storybook/web-components-vite';
import { getEngine } from 'dicom-elements';
import { html } from 'lit';
import { ABDOMEN_SLICE, CHEST_SLICE } from './sample-study/facts.js';
import { CINE, CT, ctFile, LARGE_IMAGE, PET, STUDY_INDEX } from './sample.js';
import { registerSlowLoader, SHOW_CODE } from './story-parts.js';

const meta: Meta = { title: 'Viewports/dicom-viewport/Loading', parameters: { controls: { disable: true } } };

export default meta;

/** A loader returns pixels, or the bytes of any file that `src` could name. */
export const CustomLoader: StoryObj = {
  parameters: SHOW_CODE,
  render() {
    getEngine().registerImageLoader('rings', (url) => {
      const period = Number(url.split(':')[1]);
      const ring = (i: number): number => Math.cos(Math.hypot((i % 256) - 128, (i >> 8) - 128) / period);
      return { columns: 256, rows: 256, pixels: Float32Array.from({ length: 256 * 256 }, (_, i) => ring(i)) };
    });
    return html`<dicom-viewport src="rings:{2..12}" colormap="viridis" alt="Rings" controls info></dicom-viewport>`;
  },
};

/** A provider corrects or completes what files say. This one renames the patient of one file. */
export const MetadataProvider: StoryObj = {
  parameters: SHOW_CODE,
  render() {
    getEngine().addMetadataProvider(({ url }) =>
      url?.endsWith('?teaching') ? { patientName: 'Teaching case 12', patientId: '' } : undefined,
    );
    return html`<dicom-viewport src="${ctFile(ABDOMEN_SLICE)}?teaching" alt="CT of the liver" info></dicom-viewport>`;
  },
};

/** The slice asked for comes first, then its neighbours. Jump ahead while it loads. */
export const SlowLink: StoryObj = {
  tags: ['slow'],
  render() {
    registerSlowLoader();
    return html`<dicom-viewport src="slow:${CT}" slice=${CHEST_SLICE} alt="CT" controls info></dicom-viewport>`;
  },
};

/** A large JPEG 2000 image on a link of 5 Mbit/s. A marked preview shows from its first bytes, and gives no numbers. */
export const Preview: StoryObj = {
  tags: ['slow'],
  render() {
    const bytesPerMillisecond = 625;
    getEngine().registerImageLoader('trickle', async (url, { signal }) => {
      const bytes = new Uint8Array(await (await fetch(url.slice('trickle:'.length), { signal })).arrayBuffer());
      let sent = 0;
      const body = new ReadableStream<Uint8Array>({
        async pull(stream) {
          await new Promise((resolve) => setTimeout(resolve, 100));
          stream.enqueue(bytes.slice(sent, (sent += 100 * bytesPerMillisecond)));
          if (sent >= bytes.length) stream.close();
        },
      });
      return new Response(body, { headers: { 'Content-Length': String(bytes.length) } });
    });
    return html`<dicom-viewport src="trickle:${LARGE_IMAGE}" alt="CT of the chest" info></dicom-viewport>`;
  },
};

/** The first fetches a few slices, and the second none, until you click it. Watch the network panel. */
export const Preload: StoryObj = {
  render: () =>
    html`<div style="display: grid; grid-template-columns: 1fr 1fr; gap: 8px">
      <dicom-viewport src=${CT} slice=${CHEST_SLICE} preload="nearby" alt="CT of the chest" controls></dicom-viewport>
      <dicom-viewport src=${PET} preload="none" alt="PET" controls></dicom-viewport>
    </div>`,
};

/** With a study index, the series list, the order of the slices and their geometry need no image file. */
export const StudyIndex: StoryObj = {
  render: () => html`<study-viewer src=${STUDY_INDEX} preload="nearby" style="height: 560px"></study-viewer>`,
};

/** The largest series is shown. The others are in `seriesList`, and in the controls' series menu. */
export const SeveralSeries: StoryObj = {
  render: () =>
    html`<dicom-viewport
      .sources=${[PET, CINE, CT]}
      slice=${CHEST_SLICE}
      alt="A study"
      controls
      info
    ></dicom-viewport>`,
};
