import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyCell, SEEDED, spell, tableOf } from '../support/arbitrary';
import { save } from '../support/files';
import { repair } from '../support/repairs';

/** For each repair: the faulty cell that it is for, and what that cell becomes. */
const CASES = {
  'remove-stray-cr': ['p\rq', 'pq'],
  'quote-stray-cr': ['p\rq', 'p\rq'],
  'remove-nul': ['p\0\0q', 'pq'],
  'remove-bom': ['p\ufeffq', 'pq'],
  'eol-lf': ['pq', 'pq'],
  'eol-crlf': ['pq', 'pq'],
};

test.each(Object.keys(CASES))('%s is idempotent, and leaves every other value as it was', async (id) => {
  const [faulty, repaired] = CASES[id];
  await fc.assert(
    fc.asyncProperty(tableOf(anyCell), fc.nat(), fc.constantFrom('utf8', 'utf16le'), async (table, where, encoding) => {
      const [row, column] = [1 + (where % (table.length - 1)), where % table[0].length];
      const spelled = table.map((cells) => cells.map(spell)).with(row, table[row].map(spell).with(column, faulty));
      const path = save(
        Buffer.from(
          `\ufeff${spelled.map((cells, at) => cells.join(',') + (at % 2 ? '\n' : '\r\n')).join('')}`,
          encoding,
        ),
      );

      expect(await repair(path, id)).toBe(true);
      const text = readFileSync(path, encoding).slice(1);
      const rowEnds = { 'eol-lf': ['\n'], 'eol-crlf': ['\r\n'] }[id] ?? ['\r\n', '\n'];
      expect(parse(text, { record_delimiter: rowEnds })).toEqual(table.with(row, table[row].with(column, repaired)));
      expect(await repair(path, id)).toBe(false);
    }),
    { ...SEEDED, numRuns: 40 },
  );
});
