import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cacheFolder } from './cache.mjs';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.js');

/** Runs a command to its end, and throws if it fails. */
export function run(command, args, options = {}) {
  // On Windows npm, npx and code are batch files, which only a shell can start.
  const shell = process.platform === 'win32' && ['npm', 'npx', 'code'].includes(command);
  const quoted = shell ? args.map((arg) => `"${arg}"`) : args;
  const result = spawnSync(command, quoted, {
    cwd: ROOT,
    stdio: 'inherit',
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    shell,
    ...options,
  });
  if (result.error) throw new Error(`Could not run ${command}: ${result.error.message}`);
  if (result.status !== 0)
    throw new Error(`${command} ${args.join(' ')} failed (${result.signal ?? result.status}).\n${result.stderr ?? ''}`);
  return result.stdout;
}

/** Installs packages into a cache folder, once, and returns the folder. */
export function cachedPackages(...specs) {
  const folder = cacheFolder(specs.join('+').replace(/[@/]/g, '-'));
  if (!existsSync(join(folder, 'ready'))) {
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    run('npm', ['install', '--ignore-scripts', ...specs], { cwd: folder });
    writeFileSync(join(folder, 'ready'), '');
  }
  return folder;
}

/** The reports of the built command line; a file that it refuses gives `{ path, error }`. */
export function estimate(paths, ...flags) {
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, 'estimate', '--json', ...flags, '--', ...paths], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (stderr) throw new Error(stderr);
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}
