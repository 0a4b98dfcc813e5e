// code-server has no test mode, so this extension runs the suite and leaves the results beside the workspace.
const { renameSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const vscode = require('vscode');
const { runCases } = require('./suite.cjs');

exports.activate = () => {
  const path = join(vscode.workspace.workspaceFolders[0].uri.fsPath, '..', 'results.json');
  void runCases().then((results) => {
    writeFileSync(`${path}.part`, JSON.stringify(results));
    renameSync(`${path}.part`, path);
  });
};
