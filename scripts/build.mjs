import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { buildKernel } from './build-kernel.mjs';

const shared = {
  bundle: true,
  outdir: 'dist',
  logLevel: 'warning',
  minify: !process.argv.includes('--debug'),
  sourcemap: process.argv.includes('--debug'),
};
const node = { ...shared, platform: 'node', target: 'node20', loader: { '.wasm': 'binary' } };

await buildKernel();
rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...node, entryPoints: { cli: 'server/src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({ ...node, entryPoints: { 'part-worker': 'server/src/analysis/part-worker.ts' } }),
]);
chmodSync('dist/cli.js', 0o755);
