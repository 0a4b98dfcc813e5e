import './set-up.mjs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { CLI, ROOT, run } from './run.mjs';

const SAMPLES = join(ROOT, 'media/samples');
const given = process.argv.slice(2);

function estimate(args, cwd) {
  return spawnSync(process.execPath, [CLI, 'estimate', ...args], { cwd, stdio: 'inherit' }).status ?? 2;
}

// npm runs scripts from the project's root, but a path is relative to where the user stands.
if (given.length > 0) process.exit(estimate(given, process.env.INIT_CWD));

estimate(['media/samples/orders.csv'], ROOT);
try {
  run('code', [`--extensionDevelopmentPath=${ROOT}`, SAMPLES, join(SAMPLES, 'orders.csv')], { stdio: 'pipe' });
  console.log('\nVS Code is opening on the samples, with LoadLens loaded.');
} catch {
  console.log('\nVS Code could not be started with `code`. To use LoadLens in the editor, run `npm run package`,');
  console.log('then choose "Extensions: Install from VSIX…" in VS Code and pick the .vsix in this folder.');
}
