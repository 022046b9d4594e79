// Turns medians into Markdown tables, with each target met or missed.

const digits = (value) =>
  value.toLocaleString(
    'en',
    value < 100 ? { minimumSignificantDigits: 3, maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );

// A target is its words, and a function that gives what was found and whether that meets it.
const better = (times) => ({
  words: times === 1 ? 'not behind' : `${times}× sooner`,
  judge: ({ ours, peer }) => peer && [`${(peer / ours).toFixed(2)}×`, peer / ours >= times],
});
const NOT_BEHIND = better(1);
const atMost = (limit) => ({ words: `at most ${limit}`, judge: ({ ours }) => ['', ours <= limit] });
const under = (limit) => ({ words: `under ${limit}`, judge: ({ ours }) => ['', ours < limit] });

const ROWS = [
  ['code', 'Code before the first picture, kB', NOT_BEHIND, atMost(60)],
  ['first', 'First picture of the series, ms', better(1.5)],
  ['single', 'First picture of one file, ms', better(1.5)],
  ['loaded', '140 slices loaded, ms', NOT_BEHIND],
  ['jpeg2000', 'The same as JPEG 2000, ms', NOT_BEHIND],
  ['jpegLs', 'The same as JPEG-LS, ms', NOT_BEHIND],
  ['scroll', 'Scroll step, processor ms', NOT_BEHIND],
  ['window', 'Window step, processor ms', NOT_BEHIND],
  ['large', 'The same on 3,000 × 4,000', NOT_BEHIND],
  ['planes', 'Three planes ready, ms', NOT_BEHIND],
  ['sagittal', 'Sagittal step, processor ms', NOT_BEHIND],
  ['task', 'Longest task while loading, ms', NOT_BEHIND, under(50)],
  ['memory', 'Memory over raw pixels', NOT_BEHIND, atMost(1.3)],
];

const verdict = (found) => (found ? `${found[0]} ${found[1] ? 'met' : '**missed**'}`.trim() : 'not compared');

/** Padded as Prettier would. Columns of figures are set to the right. */
function markdown(rows, isFigure) {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (isFigure(column) ? ':' : '-'));
  const pad = (cell, column) => (isFigure(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]));
  return rows
    .toSpliced(1, 0, rule)
    .map((row) => `| ${row.map(pad).join(' | ')} |`)
    .join('\n');
}

/** `medians` has each contender's figures by name. */
export function comparison(contenders, medians) {
  const names = Object.keys(contenders);
  const rows = ROWS.filter(([figure]) => names.some((name) => figure in medians[name])).map(
    ([figure, title, ...targets]) => {
      const of = (name) => medians[name]?.[figure];
      const peers = names.filter((name) => contenders[name].peer && of(name)).map(of);
      const found = { ours: of('ours'), floor: of('floor'), peer: peers.length > 0 && Math.min(...peers) };
      return [
        title,
        ...names.map((name) => (of(name) ? digits(of(name)) : '')),
        targets.map(({ words }) => words).join('; '),
        targets.map(({ judge }) => verdict(found.ours && judge(found))).join('; '),
      ];
    },
  );
  const heading = ['Measure', ...names.map((name) => contenders[name].title), 'Target', 'Result'];
  return markdown([heading, ...rows], (column) => column > 0 && column <= names.length);
}

/** The title of each row on the slow link, and the megabytes that may have been sent by the picture. */
const SLOW_ROWS = {
  list: ['A list of 140 files', 2],
  zip: ['The same as a ZIP', 2],
  frames: ['The same as one multi-frame file', 2],
  'frames-jpeg-ls': ['That file as JPEG-LS', 2],
  radiograph: ['The radiograph as JPEG 2000', 1.5],
  viewer: ['`<study-viewer>` on the list', 8],
};

export function slowLink(contenders, medians) {
  const names = Object.keys(contenders);
  const rows = Object.entries(SLOW_ROWS)
    .filter(([row]) => names.some((name) => `${row} time` in medians[name]))
    .map(([row, [title, target]]) => {
      const of = (name) => [medians[name]?.[`${row} time`], medians[name]?.[`${row} sent`]];
      const cells = names.map(of).map(([time, sent]) => (time ? `${time.toFixed(2)} s, ${sent.toFixed(1)} MB` : ''));
      const [, sent] = of('ours');
      return [title, ...cells, `${target} MB`, verdict(sent && ['', sent <= target])];
    });
  const heading = ['Source', ...names.map((name) => contenders[name].title), 'Target', 'Result'];
  return markdown([heading, ...rows], (column) => column > 0 && column <= names.length + 1);
}

export function growth(figures) {
  const rows = [
    ['140 slices: stack loaded, ms', figures.stackTime, figures.tenfoldStackTime],
    ['Its memory, MB', figures.stackMemory, figures.tenfoldStackMemory],
    ['140 slices: three planes ready, ms', figures.planesTime, figures.tenfoldPlanesTime],
    ['Their memory, MB', figures.planesMemory, figures.tenfoldPlanesMemory],
    ['2,000 files loaded, processor ms', figures.files, figures.tenfoldFiles, 12],
    ['1,800 frames loaded, processor ms', figures.frames, figures.tenfoldFrames, 12],
  ]
    .filter(([, small, large]) => small && large)
    .map(([title, small, large, most = 10]) => [
      title,
      digits(small),
      digits(large),
      `at most ${most}×`,
      verdict([`${(large / small).toFixed(1)}×`, large <= most * small]),
    ]);
  const { cachePeak, cacheBudget, budgetMemory } = figures;
  if (cachePeak) {
    rows.push(
      [
        `Cache with a budget of ${cacheBudget} MB, at its peak`,
        '',
        digits(cachePeak),
        `at most ${cacheBudget}`,
        verdict(['', cachePeak <= cacheBudget]),
      ],
      ['The whole page with that budget, MB', '', digits(budgetMemory), '', ''],
    );
  }
  return markdown(
    [['Measure', 'That size', 'Ten times', 'Target', 'Result'], ...rows],
    (column) => column === 1 || column === 2,
  );
}
