// A fault in our code is named as one, and is never blamed on the file or the connection.
import assert from 'node:assert/strict';
import { afterEach, beforeEach, describe, it, mock } from 'node:test';
import { inspect } from 'node:util';
import { Engine } from 'dicom-elements/core';
import { loadSeries } from 'dicom-elements/loaders';
import { onDemand } from '../../core/base/lazy.js';
import { DicomError, toDicomError } from '../../core/base/problem.js';
import { fromSent, toSent } from '../../loaders/codecs/sent-error.js';
import { DataSet } from '../../loaders/dicom/data-set.js';
import { ctSeries } from '../support/dicom-writer.js';

const fault = new TypeError("Cannot read properties of undefined (reading 'rows')");
const fail = () => {
  throw fault;
};
const failureOf = (promise) => promise.then(assert.fail, (error) => error);

let logged;
beforeEach(() => (logged = mock.method(console, 'error', () => undefined).mock));
afterEach(() => mock.restoreAll());

describe('a fault', () => {
  it('in a parser is ours, keeps its cause, and is logged once with its stack', async () => {
    mock.method(DataSet.prototype, 'number', fail);
    const error = await failureOf(loadSeries(ctSeries(1)[0], { engine: new Engine() }));
    assert.deepEqual([error.code, error.cause], ['internal-error', fault]);
    assert.match(error.message, /^This is a fault in dicom-elements/);
    assert.equal(logged.callCount(), 1);
    assert.match(logged.calls[0].arguments[2].stack, /faults\.unit\.test\.js:\d+/);
  });

  it("in the page's loader or provider is not ours", async () => {
    const [withLoader, withProvider] = [new Engine(), new Engine()];
    withLoader.registerImageLoader('mine', fail);
    withProvider.addMetadataProvider(fail);
    for (const [input, engine] of [
      ['mine:1', withLoader],
      [ctSeries(1)[0], withProvider],
    ]) {
      const error = await failureOf(loadSeries(input, { engine }));
      assert.deepEqual([error.code, error.cause], ['loader-failed', fault]);
    }
    assert.equal(logged.callCount(), 0);
  });

  it('in a worker is still a fault on the other side, and damage is still damage', () => {
    const across = (thrown) => toDicomError(fromSent(structuredClone(toSent(thrown))), '', 'decode-failed', 'Damaged');
    const ours = across(fault);
    assert.deepEqual([ours.code, ours.cause.stack], ['internal-error', fault.stack]);
    const damage = across(new Error('the data is damaged', { cause: new WebAssembly.RuntimeError('unreachable') }));
    assert.deepEqual([damage.code, damage.cause.cause.message], ['decode-failed', 'unreachable']);
  });

  it('in code that has arrived is not tried again', async () => {
    const start = mock.fn(fail);
    const error = await failureOf(onDemand(start, 'tests'));
    assert.deepEqual([error.code, error.cause, start.mock.callCount()], ['internal-error', fault, 1]);
  });
});

it('a lack of memory is no fault', () => {
  const thrown = new RangeError('Array buffer allocation failed');
  assert.equal(toDicomError(thrown, '', 'damaged', 'Damaged').code, 'too-large');
});

it('a failed import is tried three times, and keeps its cause', async () => {
  const cause = new TypeError('Failed to fetch dynamically imported module: a.js');
  const start = mock.fn(() => Promise.reject(cause));
  const error = await failureOf(onDemand(start, 'tests'));
  assert.deepEqual([error.code, error.cause, start.mock.callCount()], ['code-unavailable', cause, 3]);
});

it('a cause that quotes a token is kept without it', () => {
  const cause = new TypeError('Failed to parse URL from https://me:hunter2@pacs.example/a?token=hunter2');
  const printed = inspect(new DicomError('network', 'No answer.', '', { cause }));
  assert.match(printed, /Failed to parse URL/);
  assert.doesNotMatch(printed, /hunter2/);
});
