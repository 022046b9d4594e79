// Small files that rebuild faults which users of other viewers have reported. The corpus gives the right values.
import { expect } from '@open-wc/testing';
import { describeCorpus } from '../support/corpus.js';
import { colorAtWorld, show } from '../support/viewport.js';

const response = await fetch('/corpus/reported/cases.json');
const cases = response.ok ? await response.json() : [];

/** It needs a stack that shows one volume at a time, which the elements do not have. */
const UNSUPPORTED = ['enhanced-shuffled-stack'];

function expectProbe(probe, { value, unit }) {
  expect(probe?.value).to.be.closeTo(value, 1e-5 * Math.max(1, Math.abs(value)));
  if (unit !== undefined) expect(probe.unit).to.equal(unit);
}

const CHECKS = {
  set: (element, { properties }) => Object.assign(element, properties).settled(),
  property: (element, { path, equals }) => expect(element[path], path).to.eql(equals),
  pixel: async (element, check) => expectProbe(await element.probePixel(...check.at), check),
  point: async (element, check) => expectProbe(await element.probeWorld(check.at), check),
  async screen(element, { pixel, rgb, tolerance }) {
    const color = colorAtWorld(element, (await element.probePixel(...pixel)).world);
    rgb.forEach((level, channel) => expect(color[channel], `${color} at ${pixel}`).to.be.closeTo(level, tolerance));
  },
};

describeCorpus('reported cases', () => {
  for (const { id, element: tag, files, checks, orWarning = [] } of cases) {
    if (UNSUPPORTED.includes(id)) continue;
    it(id, async () => {
      const element = await show(
        files.map((file) => `/corpus/reported/${file}`),
        { tag },
      );
      for (const check of checks) await CHECKS[check.check](element, check);
      // A case accepts the warning in place of the values. The elements give both.
      expect(element.events.warning.map(({ code }) => code)).to.include.members(orWarning);
    });
  }
});
