import { commands, window, type Uri } from 'vscode';
import { APPLY_REPAIR, REVERT_REPAIR } from '../../../server/src/lsp/protocol';
import type { Connection } from '../connection';
import { allTabs, nameOf, uriOfTab } from '../files';
import { summaryOf } from './summary';

/** The server never sees the text of a file over 50 MB, so only the tab knows that it has been edited. */
function refusesUnsaved(uri: Uri): boolean {
  const unsaved = allTabs().some((tab) => tab.isDirty && uriOfTab(tab)?.toString() === uri.toString());
  if (unsaved)
    void window.showWarningMessage(
      `${nameOf(uri)} has unsaved changes. Revert them first: saving may damage the bytes that need repair.`,
    );
  return unsaved;
}

export async function repair(connection: Connection, uri: Uri): Promise<void> {
  const summary = refusesUnsaved(uri) ? undefined : await summaryOf(connection, uri);
  if (!summary) return;
  if (summary.repairs.length === 0) return void window.showInformationMessage(`No repair applies to ${nameOf(uri)}.`);
  const items = summary.repairs.map(({ id, title }) => ({ id, label: title }));
  const picked = await window.showQuickPick(items, {
    title: `Repair ${nameOf(uri)} on disk`,
    placeHolder: 'No other byte changes, and the repair can be undone',
  });
  if (picked && !refusesUnsaved(uri))
    await commands.executeCommand(APPLY_REPAIR, uri.toString(), picked.id, summary.stamp);
}

export async function undoRepair(connection: Connection, uri: Uri): Promise<void> {
  if (refusesUnsaved(uri)) return;
  await connection.start();
  await commands.executeCommand(REVERT_REPAIR, uri.toString());
}
