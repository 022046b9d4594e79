import assert from 'node:assert/strict';
import { it } from 'node:test';
import { splitNumbers, toNumber } from '../../core/base/text/typed-values.js';

it('a number may have a decimal comma, unless that could mark thousands', () => {
  assert.deepEqual([' 2,5 ', '-0,125', '1,50', '1e3'].map(toNumber), [2.5, -0.125, 1.5, 1000]);
  for (const text of ['1,500', ' -1,000 ', '1,000.5', '1,2,3', ' ']) assert.ok(Number.isNaN(toNumber(text)), text);
});

it('a pair is read however it is divided', () => {
  for (const text of [
    '10 2.5',
    '10,2.5',
    ' 10 , 2.5 ',
    '10, 2.5,',
    '10 ,2.5',
    '10;2,5',
    '10,0 2,5',
    '10,0, 2,5',
    '10\\2.5',
  ])
    assert.deepEqual(splitNumbers(text, 2).map(toNumber), [10, 2.5], text);
  assert.equal(splitNumbers('1,2,3', 2).length, 3);
  assert.deepEqual(splitNumbers('1,0,0 0,1,0', 6).map(toNumber), [1, 0, 0, 0, 1, 0]);
});
