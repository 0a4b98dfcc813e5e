import { describe, expect, test } from 'vitest';
import recorded from '../support/recorded-sizes.json';
import { reportOf } from '../support/reports';
import { expectToMatch } from '../support/sizes';
import { TABLES } from '../support/tables.mjs';

describe('sizes recorded from the real readers', () => {
  test.each(Object.keys(TABLES))('%s', async (name) => {
    const { readers } = await reportOf(TABLES[name], { name });
    const measuredBy = Object.keys(recorded).filter((reader) => name in recorded[reader].tables);
    expect(Object.keys(readers).sort()).toEqual(measuredBy.sort());
    for (const reader of measuredBy) expectToMatch(reader, readers[reader], recorded[reader].tables[name]);
  });
});
