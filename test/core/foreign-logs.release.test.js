import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { configureLogging, memoryOutput } from 'dicom-elements/core';
import { rollup } from 'rollup';
import builds from '../../rollup.config.mjs';

/** A module's exports after the package's own build, short of its last steps. */
async function built(source) {
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === 'entry' ? id : null),
    load: (id) => (id === 'entry' ? source : null),
  };
  const plugins = [
    entry,
    ...builds[0].plugins.filter(({ name }) => !['clean', 'minify', 'notices', 'texts'].includes(name)),
  ];
  const bundle = await rollup({ input: 'entry', plugins, treeshake: false, onwarn() {} });
  const { output } = await bundle.generate({ format: 'es' });
  return import(`data:text/javascript;base64,${Buffer.from(output[0].code).toString('base64')}`);
}

describe('the package', () => {
  it('has no call to the console left in dcmjs or vtk.js', () => {
    const chunks = readdirSync('dist/chunks').filter((name) => /^(dcmjs|ray-caster)-.*\.js$/.test(name));
    const calls = chunks.map((name) => readFileSync(`dist/chunks/${name}`, 'utf8').match(/\bconsole[.[]/g));
    assert.deepEqual(calls, [null, null]);
  });

  it('captures what dcmjs and vtk.js log or print, without the values that they quote', async (t) => {
    const { data, derivations, macros, vtkDataArray } = await built(`
      export { data, derivations } from 'dcmjs';
      export { default as macros } from '@kitware/vtk.js/macros.js';
      export { default as vtkDataArray } from '@kitware/vtk.js/Common/Core/DataArray.js';`);
    const printed = ['log', 'warn', 'error'].map((method) => t.mock.method(console, method, () => {}).mock);
    const memory = memoryOutput();
    configureLogging({ levels: { '': 'debug' }, outputs: { '': [memory] } });
    data.DicomMetaDictionary.denaturalizeDataset({ Modality: 'SECRET '.repeat(20) });
    macros.vtkWarningMacro('No input');
    // These two call the console themselves.
    derivations.Segmentation.prototype.bitPackPixelData.call({
      isBitpacked: true,
      dataset: { PixelData: [] },
      assignToDataset() {},
    });
    vtkDataArray.newInstance({ values: [1] });
    assert.deepEqual(
      memory.records.map(({ level, name, message }) => `${level} ${name} ${message}`),
      [
        'warn dcmjs Truncating value … of Modality because it is longer than 16',
        'warn vtk No input',
        'warn dcmjs This.bitPackPixelData has already been called, it should only be called once, when all frames have been added. Exiting.',
        'warn vtk vtkDataArray.newInstance: no dataType provided, converting to Float32Array',
      ],
    );
    assert.deepEqual(
      printed.flatMap(({ calls }) => calls),
      [],
    );
  });
});
