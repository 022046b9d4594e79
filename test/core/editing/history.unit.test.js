import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { History, setAsStep } from '../../../core/editing/history.js';
import { UndoableList } from '../../../core/editing/undoable-list.js';

/** A list of texts such as `a1`, whose key is their letter. Those whose letter is in `away` are of a study that is not shown. */
function listOf(history = new History()) {
  const changes = [];
  const away = new Set();
  const list = new UndoableList(
    history,
    ([key]) => key,
    (change) => changes.push(change),
    (items) => items.some(([key]) => !away.has(key)),
  );
  return { history, list, changes, away, now: () => list.items.join(' ') };
}

describe('the history', () => {
  it('undoes and redoes edits in order, and says what each did', () => {
    const { history, list, changes, now } = listOf();
    list.edit(['a1', 'b1', 'c1']);
    list.edit(['a2'], ['b']);
    history.undo();
    assert.equal(now(), 'a1 b1 c1');
    history.redo();
    assert.equal(now(), 'a2 c1');
    assert.deepEqual(changes.slice(1), [
      { cause: 'edit', added: [], changed: ['a2'], removed: ['b1'] },
      { cause: 'undo', added: ['b1'], changed: ['a1'], removed: [] },
      { cause: 'redo', added: [], changed: ['a2'], removed: ['b1'] },
    ]);
  });

  it('has no step for an edit that changes nothing, and does nothing past its ends', () => {
    const { history, list, changes } = listOf();
    list.edit([], ['a']);
    history.undo();
    history.redo();
    assert.deepEqual([history.canUndo, history.canRedo, changes], [false, false, []]);
  });

  it('forgets what could be redone at a new edit', () => {
    const { history, list, now } = listOf();
    list.edit(['a1']);
    history.undo();
    list.edit(['b1']);
    history.redo();
    assert.deepEqual([history.canRedo, now()], [false, 'b1']);
  });

  it('undoes the steps of one run together, across lists and maps', () => {
    const { history, list, now } = listOf();
    const other = listOf(history);
    const map = new Map([['x', 1]]);
    const run = {};
    list.edit(['a1']);
    list.edit(['a2'], [], run);
    other.list.edit(['b1'], [], run);
    setAsStep(history, map, Object.entries({ x: 2, y: 3 }), run);
    history.undo();
    assert.deepEqual([now(), other.now(), Object.fromEntries(map)], ['a1', '', { x: 1 }]);
    history.redo();
    assert.deepEqual([now(), other.now(), Object.fromEntries(map)], ['a2', 'b1', { x: 2, y: 3 }]);
  });

  it('ends a run at an undo', () => {
    const { history, list, now } = listOf();
    const run = {};
    list.edit(['a1']);
    list.edit(['b1'], [], run);
    history.undo();
    list.edit(['c1'], [], run);
    history.undo();
    assert.equal(now(), 'a1');
  });

  it('leaves alone what was loaded between edits', () => {
    const { history, list, now } = listOf();
    list.edit(['a1']);
    list.load(['b1']);
    history.undo();
    assert.deepEqual([now(), history.canUndo], ['b1', false]);
  });

  it('passes over the edits of a study that is not shown, until it is shown again', () => {
    const { history, list, away, now } = listOf();
    list.edit(['a1']);
    list.edit(['b1']);
    away.add('b');
    history.undo();
    assert.deepEqual([now(), history.canUndo], ['b1', false]);
    away.clear();
    history.undo();
    assert.equal(now(), '');
  });

  it('keeps the last thousand edits', () => {
    const { history, list, now } = listOf();
    for (let count = 1; count <= 1003; count++) list.edit([`a${count}`]);
    while (history.canUndo) history.undo();
    assert.equal(now(), 'a3');
  });
});
