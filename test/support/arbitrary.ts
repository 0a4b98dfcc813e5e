import fc from 'fast-check';

export const SEEDED = { seed: 20_260_101, numRuns: 150 };

export const anyCell = fc.string({ unit: fc.constantFrom(...'ab1. ,"\n', '\r\n', 'é', '😀'), maxLength: 6 });
export const plainCell = fc.string({ unit: fc.constantFrom(...'abc', 'é', '😀'), minLength: 2, maxLength: 5 });

/** A header and some rows of the same width. */
export function tableOf(cell, maxRows = 8) {
  return fc
    .integer({ min: 2, max: 5 })
    .chain((width) =>
      fc
        .array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 3, maxLength: maxRows })
        .map((rows) => [rows[0].map((_, at) => `name${at}`), ...rows]),
    );
}

export function spell(cell) {
  return /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

export function csvOf(rows, lineEnd = '\n') {
  return rows.map((row) => row.map(spell).join(',') + lineEnd).join('');
}

/** Bytes that are mostly the ones that matter to a parser. */
export const noise = fc
  .array(
    fc.oneof(
      { weight: 9, arbitrary: fc.constantFrom(...Buffer.from('aaa111,,,,\n\n\r";\t \\\'-:.e')) },
      { weight: 1, arbitrary: fc.integer({ min: 0, max: 255 }) },
    ),
    { maxLength: 300, size: 'max' },
  )
  .map((bytes) => Buffer.from(bytes));
