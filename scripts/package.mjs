import './set-up.mjs';
import { run } from './run.mjs';

// The project has no public address yet, so the README's links stay relative.
run('npx', [
  '--no-install',
  'vsce',
  'package',
  '--no-dependencies',
  '--allow-missing-repository',
  '--no-rewrite-relative-links',
]);
