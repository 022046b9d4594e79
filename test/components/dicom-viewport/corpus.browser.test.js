import { expect } from '@open-wc/testing';
import { describeCorpus, expected, shuffled } from '../../support/corpus.js';
import { failureOf, mount, screenshot, show, textOf, until } from '../../support/viewport.js';

/** The mean red, green and blue of each cell of an 8 by 8 grid. */
function gridMeans({ data, width, height }) {
  const [sums, counts] = [new Array(192).fill(0), new Array(64).fill(0)];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const cell = Math.floor(((y + 0.5) * 8) / height) * 8 + Math.floor(((x + 0.5) * 8) / width);
      counts[cell]++;
      for (let c = 0; c < 3; c++) sums[3 * cell + c] += data[4 * (y * width + x) + c];
    }
  }
  return sums.map((sum, index) => sum / counts[Math.floor(index / 3)]);
}

/** A file's bytes as text, one character each, so that a test can find an attribute without our reader. */
const rawText = async (path) => new TextDecoder('latin1').decode(await (await fetch(`/corpus/${path}`)).arrayBuffer());

/** Instance Number (0020,0013), in explicit or implicit VR. */
const instanceNumberOf = async (path) => Number(/ \0\cS\0(?:IS.\0|.\0\0\0) *(\d+)/s.exec(await rawText(path))[1]);

/** The tag of Pixel Data (7FE0,0010). */
const PIXEL_DATA = '\xe0\x7f\x10\0';

describeCorpus('the corpus', () => {
  describe('images', () => {
    for (const {
      file,
      columns,
      rows,
      frames,
      frame,
      aspect,
      setWindow = [],
      probes = [],
      tolerance,
      picture,
    } of expected.images) {
      it(file, async () => {
        const [width, height] = aspect > 1 ? [600, Math.round(600 / aspect)] : [Math.round(600 * aspect), 600];
        const [windowCenter, windowWidth] = setWindow;
        const viewport = await show(`/corpus/${file}`, { width, height, slice: frame, windowCenter, windowWidth });
        expect(viewport.metadata).to.include({ columns, rows });
        expect(viewport.sliceCount).to.equal(frames);
        expect(viewport.events.warning).to.eql([]);
        for (const [column, row, value] of probes) {
          expect((await viewport.probePixel(column, row)).value).to.be.closeTo(value, tolerance);
        }
        if (!picture) return;
        const means = gridMeans(await screenshot(viewport));
        const worst = Math.max(...picture.match(/../g).map((hex, index) => Math.abs(parseInt(hex, 16) - means[index])));
        expect(worst).to.be.at.most(6);
      });
    }
  });

  describe('series', () => {
    for (const { folder, modality, order, slices, firstCorner, probes } of expected.series) {
      it(folder, async () => {
        const names = folder.endsWith('140') ? [...order, 'DIRFILE'] : order;
        const viewport = await show(shuffled(names).map((name) => `/corpus/${folder}/${name}`));
        expect(viewport.sliceCount).to.equal(slices);
        expect(viewport.events.warning).to.eql([]);
        const { world, unit } = await viewport.probePixel(0, 0);
        world.forEach((mm, axis) => expect(mm).to.be.closeTo(firstCorner[axis], 1e-6));
        if (modality !== 'MR') expect(unit).to.equal(modality === 'CT' ? 'HU' : 'SUVbw');
        for (const [x, y, z, value] of probes) {
          expect((await viewport.probeWorld([x, y, z])).value).to.be.closeTo(
            value,
            1e-5 * Math.max(1, Math.abs(value)),
          );
        }

        const alone = mount();
        const [listed, shown] = [[], []];
        for (const [slice, name] of order.entries()) {
          [alone.src, viewport.slice] = [`/corpus/${folder}/${name}`, slice];
          await Promise.all([alone.settled(), viewport.settled()]);
          listed.push(alone.metadata.position.join());
          shown.push(viewport.metadata.position.join());
        }
        // The corpus lists files along the normal, and a stack runs the way its instance numbers do.
        const [first, last] = await Promise.all(
          [order[0], order.at(-1)].map((name) => instanceNumberOf(`${folder}/${name}`)),
        );
        expect(shown).to.eql(first < last ? listed : listed.reverse());
      });
    }
  });

  describe('SUV', () => {
    for (const { folder, probes } of expected.suv) {
      it(folder, async () => {
        const viewport = await show(`/corpus/${folder}/pet_dro_${folder.split('/')[1]}_slice_{000..019}.dcm`);
        for (const [x, y, z, suv] of probes) {
          const { value, unit } = await viewport.probeWorld([x, y, z]);
          expect(unit).to.equal('SUVbw');
          expect(value).to.be.closeTo(suv, 0.03);
        }
      });
    }
  });

  describe('character sets', () => {
    for (const { file, patientName } of expected.charsets) {
      it(file, async () => {
        const viewport = mount({ src: `/corpus/${file}`, info: true, width: 500 });
        if ((await rawText(file)).includes(PIXEL_DATA)) {
          await viewport.settled();
          expect(viewport.metadata.patientName).to.equal(patientName);
        } else {
          // A file without pixels still says whose it is.
          expect((await failureOf(viewport)).message).to.include('has no image');
        }
        // An error does not wait for the code of the corner text.
        await until(() => textOf(viewport, 'info'));
        expect(textOf(viewport, 'info')).to.include(patientName.replace(/[=^]/g, ' '));
      });
    }
  });

  describe('files with no picture', () => {
    const cases = {
      'ExplVR_LitEndNoMeta.dcm': ['no-image', 'radiotherapy plan'],
      'MR_truncated.dcm': ['truncated', 'cut short'],
      'UN_sequence.dcm': ['no-image', 'no image'],
      'nested_priv_SQ.dcm': ['no-image', 'no image'],
      'rtplan.dcm': ['no-image', 'radiotherapy plan'],
      'waveform_ecg.dcm': ['no-image', 'ECG'],
    };
    for (const [file, [code, words]] of Object.entries(cases)) {
      it(file, async () => {
        const viewport = mount({ src: `/corpus/no-picture/${file}` });
        expect((await failureOf(viewport)).code).to.equal(code);
        expect(viewport.events.error.map((error) => error.code)).to.eql([code]);
        expect(textOf(viewport, 'error')).to.include(words);
      });
    }
  });

  it('opens a DICOMDIR on its largest series', async () => {
    const viewport = await show('/corpus/dicomdir/DICOMDIR');
    expect(viewport.sliceCount).to.equal(7);
    expect(viewport.seriesList.reduce((sum, { sliceCount }) => sum + sliceCount, 0)).to.equal(31);
  });
});
