import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node.js';
import { ROOT } from './run.mjs';

export const uriOf = (path) => pathToFileURL(path).href;

/** The built server over standard input and output, as any editor would run it. */
export async function startServer({ folder, env = process.env, ...initializationOptions } = {}) {
  const child = spawn(process.execPath, [join(ROOT, 'dist/server.js'), '--stdio'], {
    env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  /** Every message from the server, as `[method, params]`. */
  const received = [];
  const versions = new Map();
  connection.onNotification((method, params) => void received.push([method, params]));
  connection.onRequest((method, params) => received.push([method, params]) && null);
  connection.onUnhandledProgress((params) => void received.push(['$/progress', params]));
  connection.listen();
  const capabilities = { window: { workDoneProgress: true } };
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: folder ? uriOf(folder) : null,
    capabilities,
    initializationOptions,
  });
  await connection.sendNotification('initialized', {});

  const request = (method, params) => connection.sendRequest(method, params);
  const notify = (method, params) => connection.sendNotification(method, params);
  const published = (uri) =>
    received
      .filter(([method, params]) => method === 'textDocument/publishDiagnostics' && params.uri === uri)
      .map(([, params]) => params);
  return {
    received,
    request,
    notify,
    published,
    diagnostics: (uri) => published(uri).at(-1)?.diagnostics,
    open: (uri, text, languageId = 'plaintext') =>
      versions.set(uri, 1) && notify('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } }),
    change: (uri, text) =>
      notify('textDocument/didChange', {
        textDocument: { uri, version: versions.set(uri, versions.get(uri) + 1).get(uri) },
        contentChanges: [{ text }],
      }),
    lenses: async (uri) =>
      (await request('textDocument/codeLens', { textDocument: { uri } })).map(({ command }) => command.title),
    hover: async (uri, line, character) =>
      (await request('textDocument/hover', { textDocument: { uri }, position: { line, character } }))?.contents.value,
    stop: () => {
      connection.dispose();
      child.kill();
    },
  };
}
