import { Engine } from 'dicom-elements/core';
import { loadSeries } from 'dicom-elements/loaders';

/** Each image of some files with its `values` as a plain array, through the built package and without a browser. */
export async function readAll(...files) {
  const { images, warnings, release } = await loadSeries(files, { engine: new Engine() });
  try {
    const read = images.map(async ({ metadata, values }) => ({ ...metadata, warnings, values: [...(await values())] }));
    return await Promise.all(read);
  } finally {
    release();
  }
}

export const read = async (file) => (await readAll(file))[0];
