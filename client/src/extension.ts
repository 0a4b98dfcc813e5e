import type { ExtensionContext } from 'vscode';
import { registerCommands } from './commands/register';
import { Connection } from './connection';
import { decorateExplorer } from './explorer';
import { warnBeforeSaving } from './save-warning';
import { followShownFiles } from './shown-files';
import { showStatusBar } from './status-bar';
import { StructureViews } from './structure-views';

let connection: Connection | undefined;

export function activate(context: ExtensionContext): void {
  connection = new Connection(context);
  const views = new StructureViews(context.extensionUri, connection);
  context.subscriptions.push(
    views,
    registerCommands(connection, views),
    followShownFiles(connection, views),
    showStatusBar(connection),
    decorateExplorer(connection),
    warnBeforeSaving(connection),
  );
}

export function deactivate(): Promise<void> | undefined {
  return connection?.dispose();
}
