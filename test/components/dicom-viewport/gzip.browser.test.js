import { expect } from '@open-wc/testing';
import { image, join } from '../../support/dicom-writer.js';
import { writeNifti } from '../../support/nifti-writer.js';
import { failureOf, greyGrid, mount, show } from '../../support/viewport.js';

const gzip = async (bytes) =>
  new Uint8Array(
    await new Response(new Blob([bytes]).stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer(),
  );

/** A member with an extra field, as bgzip writes, and a name. */
const withFields = (member) =>
  join([[0x1f, 0x8b, 8, 4 | 8], member.subarray(4, 10), [6, 0, 66, 67, 2, 0, 0, 0], [97, 0], member.subarray(10)]);

/** The bytes in members of this size, and then an empty member. */
function members(bytes, size) {
  const count = Math.ceil(bytes.length / size) + 1;
  return Promise.all(Array.from({ length: count }, (_, at) => gzip(bytes.subarray(at * size, (at + 1) * size))));
}

const VALUES = [0, 85, 170, 255];
const dicom = image(Uint8Array.from(VALUES), { Rows: 2, WindowCenter: 128, WindowWidth: 256 });

describe('gzip of several members', () => {
  it('opens as one DICOM file', async () => {
    const parts = await members(dicom, 100);
    for (const file of [join(parts), join(parts.map(withFields)), join([...parts, new Uint8Array(512)])])
      expect(greyGrid(await show(file), 2, 2)).to.eql(VALUES);
  });

  it('opens as one NIfTI file', async () => {
    const nifti = writeNifti(
      Int16Array.from({ length: 12 }, (_, at) => at * at),
      [2, 2, 3],
    );
    const [plain, packed] = [await show(nifti), await show(join(await members(nifti, 120)))];
    expect(packed.sliceCount).to.equal(3);
    expect(greyGrid(packed, 2, 2)).to.eql(greyGrid(plain, 2, 2));
  });

  it('is refused if a later member is cut short or fails its checksum', async () => {
    const [first, second] = await members(dicom, 200);
    const wrongSum = second.with(-6, second.at(-6) ^ 1);
    for (const rest of [second.subarray(0, 1), second.subarray(0, 30), second.subarray(0, -2), wrongSum]) {
      const error = await failureOf(mount({ sources: [join([first, rest])] }));
      expect(error.code).to.equal('truncated');
      expect(error.message).to.contain('gzip');
    }
  });

  it('is refused if its members come to over 2 GB together', async () => {
    const member = await gzip(new Uint8Array(2 ** 24));
    const error = await failureOf(mount({ sources: [join(Array(129).fill(member))] }));
    expect(error.code).to.equal('too-large');
  });
});
