import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, watch } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from '../../scripts/run.mjs';
import { CLI_ENV, loadlens } from '../support/cli';
import { save } from '../support/files';

const LARGE = Buffer.from(`a,b\r\n${'123,some text\r\n'.repeat(1_000_000)}`);
const isWhole = (path) => readFileSync(path).equals(LARGE);

test('a repair says what it changes, and can be undone', () => {
  const path = save('a,b\n1,x\ry\n');
  expect(loadlens(['repair', path, '--apply', 'remove-stray-cr']).stdout).toContain('Remove 1 stray carriage return.');
  expect(readFileSync(path, 'utf8')).toBe('a,b\n1,xy\n');
  expect(loadlens(['repair', path, '--undo']).status).toBe(0);
  expect(readFileSync(path, 'utf8')).toBe('a,b\n1,x\ry\n');
});

test('running out of room leaves the original whole', () => {
  const path = save(LARGE);
  // A limit on file size makes a write fail part of the way, as a full disk does, and needs no privileges.
  const limited = [
    '-c',
    'ulimit -f 2000; trap "" XFSZ; exec "$@"',
    'sh',
    process.execPath,
    CLI,
    'repair',
    path,
    '--apply',
    'eol-lf',
  ];
  const { status, stderr } = spawnSync('sh', limited, { env: CLI_ENV, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining('size limit')]);
  expect([isWhole(path), readdirSync(dirname(path))]).toEqual([true, ['table.csv']]);
});

test('a kill leaves the original whole, and the next repair clears up', async () => {
  const path = save(LARGE);
  const child = spawn(process.execPath, [CLI, 'repair', path, '--apply', 'eol-lf'], { env: CLI_ENV });
  const watcher = watch(dirname(path), (_, name) => name.endsWith('.tmp') && child.kill('SIGKILL'));
  const [, signal] = await once(child, 'exit');
  watcher.close();
  expect([signal, isWhole(path), readdirSync(dirname(path)).length]).toEqual(['SIGKILL', true, 2]);
  expect(loadlens(['repair', path, '--apply', 'eol-lf']).status).toBe(0);
  expect([readFileSync(path).includes('\r'), readdirSync(dirname(path))]).toEqual([false, ['table.csv']]);
});
