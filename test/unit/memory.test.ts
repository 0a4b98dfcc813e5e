import { expect, test } from 'vitest';
import { linuxAvailable, macAvailable } from '../../server/src/memory/available';
import { parseSize, verdictOf } from '../../server/src/memory/budget';
import { lines } from '../support/files';
import { reportOf } from '../support/reports';

const MEMINFO = { '/proc/meminfo': 'MemFree: 100 kB\nMemAvailable:   8000 kB\n' };

test.each([
  ['no limit', { '/proc/self/cgroup': '0::/\n', '/sys/fs/cgroup/memory.max': 'max\n' }, 8_192_000],
  [
    'a limit on a parent group, whose cache can be dropped',
    {
      '/proc/self/cgroup': '0::/a/b\n',
      '/sys/fs/cgroup/a/memory.max': '5000\n',
      '/sys/fs/cgroup/a/memory.current': '3000\n',
      '/sys/fs/cgroup/a/memory.stat': 'anon 2000\ninactive_file 600\nactive_file 400\n',
    },
    3000,
  ],
  [
    'a version 1 container',
    {
      '/proc/self/cgroup': '4:memory:/docker/x\n',
      '/sys/fs/cgroup/memory/memory.limit_in_bytes': '9000\n',
      '/sys/fs/cgroup/memory/memory.usage_in_bytes': '2000\n',
    },
    7000,
  ],
])('Linux with %s', (_, files, expected) => {
  expect(linuxAvailable((path) => ({ ...MEMINFO, ...files })[path])).toBe(expected);
});

test('macOS counts the cache that it gives back', () => {
  expect(
    macAvailable(
      'Mach Virtual Memory Statistics: (page size of 16384 bytes)\nPages free:   10.\nPages active:  500.\nPages inactive:  200.\nPages speculative:  5.\n',
    ),
  ).toBe(215 * 16384);
});

test('sizes', () => {
  expect(['512', '1.5 GB', '2GiB', '8g', '1e6'].map(parseSize)).toEqual([512, 1.5e9, 2 ** 31, 2 ** 33, 1e6]);
  for (const text of ['', 'lots', '-1GB', '0']) expect(() => parseSize(text)).toThrow('is not a size');
});

test('the verdict weighs the peak and its range', () => {
  expect([130, 110, 90].map((bytes) => verdictOf({ value: 100, low: 75, high: 125 }, { bytes }))).toEqual([
    'fits',
    'tight',
    'will-not-fit',
  ]);
});

test('a report gives the largest allocation, and says when a copy has no room', async () => {
  const table = `a,b\n${lines(3000, (row) => `${row},${row}.5`)}`;
  const { readers } = await reportOf(table, { memory: { bytes: 60_000, source: 'budget' } });
  // read.csv's buffers double from 1,000 rows; fread allocates each column once.
  expect([readers['r-base'], readers['r-fread']].map((reader) => reader.largestAllocationBytes.value)).toEqual([
    48 + 8 * 4000,
    48 + 8 * 3000,
  ]);
  expect(readers['r-base'].roomForCopy).toBe(false);
  expect((await reportOf(table)).readers['r-base'].roomForCopy).toBe(true);
});
