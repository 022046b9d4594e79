import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { extentsOf, ownersOf, slicesAt } from './slice-owners.js';

const SERIES = [
  { name: 'even slices', offsets: [0, 2, 4, 6], extents: '0:-1..1 1:1..3 2:3..5 3:5..7' },
  { name: 'descending slices', offsets: [6, 4, 2, 0], extents: '3:-1..1 2:1..3 1:3..5 0:5..7' },
  {
    name: 'uneven slices',
    offsets: [0, 1, 2, 5, 8],
    extents: '0:-0.5..0.5 1:0.5..1.5 2:1.5..3.5 3:3.5..6.5 4:6.5..9.5',
  },
  {
    name: 'a tilted gantry',
    offsets: [0, 2, 4],
    metadata: { shear: 0.4, orientation: [1, 0, 0, 0, 0.8, -0.6] },
    extents: '0:-1..1 1:1..3 2:3..5',
  },
  {
    name: 'overlapping slices',
    offsets: [0, 1, 2],
    metadata: { sliceThickness: 3 },
    extents: '0:-0.5..0.5 1:0.5..1.5 2:1.5..2.5',
  },
  {
    name: 'thin slices far apart',
    offsets: [0, 10, 20],
    metadata: { sliceThickness: 1 },
    extents: '0:-5..5 1:5..15 2:15..25',
  },
  { name: 'a single slice', offsets: [0], metadata: { sliceThickness: 5 }, extents: '0:-2.5..2.5' },
  { name: 'a single slice of no stated thickness', offsets: [0], extents: '0:-0.5..0.5' },
  { name: 'time points', offsets: [0, 2, 4, 0, 2, 4], extents: '0:-1..1 1:1..3 2:3..5' },
  { name: 'one repeated position', offsets: [0, 2, 2, 4], extents: '0:-1..1 1:1..3 3:3..5' },
  { name: 'a stretch without slices', offsets: [0, 2, 4, 24, 26], extents: '0:-1..1 1:1..3 2:3..5 3:23..25 4:25..27' },
  { name: 'a lost file', offsets: [0, 2, 6, 8], lostFiles: true, extents: '0:-1..1 1:1..3 2:5..7 3:7..9' },
  {
    name: 'time points whose positions differ by rounding',
    offsets: [0, 2, 4, 0.008, 2.008, 4.008],
    extents: '0:-1..1 1:1..3 2:3..5',
  },
  {
    name: 'a stretch that is no whole number of slices',
    offsets: [0, 2, 4, 15, 17],
    extents: '0:-1..1 1:1..3 2:3..5 3:14..16 4:16..18',
  },
  {
    name: 'a slice between two stretches',
    offsets: [0, 1, 2, 3, 13, 23, 24, 25],
    extents: '0:-0.5..0.5 1:0.5..1.5 2:1.5..2.5 3:2.5..3.5 4:12.5..13.5 5:22.5..23.5 6:23.5..24.5 7:24.5..25.5',
  },
  {
    name: 'a lost file among uneven slices',
    offsets: [0, 1, 3, 4, 5, 6, 9, 12, 15, 18],
    metadata: { sliceThickness: 3 },
    lostFiles: true,
    extents:
      '0:-0.5..0.5 1:0.5..1.5 2:2.5..3.5 3:3.5..4.5 4:4.5..5.5 5:5.5..7.5 6:7.5..10.5 7:10.5..13.5 8:13.5..16.5 9:16.5..19.5',
  },
  {
    name: 'every other file lost in one part',
    offsets: [0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 14],
    metadata: { sliceThickness: 1 },
    lostFiles: true,
    extents:
      '0:-0.5..0.5 1:0.5..1.5 2:1.5..2.5 3:2.5..3.5 4:3.5..4.5 5:4.5..5.5 6:5.5..6.5 7:7.5..8.5 8:9.5..10.5 9:11.5..12.5 10:13.5..14.5',
  },
];

describe('the offsets that each slice answers for', () => {
  for (const { name, offsets, metadata, lostFiles, extents } of SERIES) {
    it(`with ${name}`, () => {
      for (const [feature, owner] of Object.entries(ownersOf(slicesAt(offsets, metadata), lostFiles))) {
        assert.equal(extentsOf(owner, -10, 35), extents, feature);
      }
    });
  }
});
