import { commands, Disposable, TabInputText, window, workspace, type Tab, type Uri } from 'vscode';
import { SummaryRequest } from '../../server/src/lsp/protocol';
import type { Connection } from './connection';
import { allTabs, isDataUri, nameOf, uriOfTab } from './files';

interface Hazard {
  message: string;
  repairable: boolean;
  saidAtEdit: boolean;
}

async function warn(uri: Uri, { message, repairable }: Hazard, edited: boolean): Promise<void> {
  const offers = repairable ? [edited ? 'Discard Edits and Repair…' : 'Repair…'] : [];
  const advice = repairable ? '' : ' Edit it with another tool to keep them.';
  if (!(await window.showWarningMessage(`${nameOf(uri)}: ${message}${advice}`, ...offers))) return;
  if (edited) {
    await commands.executeCommand('vscode.open', uri);
    await commands.executeCommand('workbench.action.files.revert');
  }
  await commands.executeCommand('loadlens.repair', uri);
}

/**
 * The editor rewrites line breaks when it saves. Where that changes data, say so on opening and again
 * at the first edit. This follows tabs, since a file over 50 MB has no document.
 */
export function warnBeforeSaving(connection: Connection): Disposable {
  const hazards = new Map<string, Hazard>();

  const examine = async ({ input, isActive, isDirty }: Tab): Promise<void> => {
    if (!(input instanceof TabInputText) || !isActive || !isDataUri(input.uri)) return;
    if (!workspace.getConfiguration('loadlens').get('saveWarning', true)) return;
    const uri = input.uri.toString();
    const known = hazards.get(uri);
    if (isDirty) {
      if (!known || known.saidAtEdit) return;
      known.saidAtEdit = true;
      return warn(input.uri, known, true);
    }
    const summary = await connection.request(SummaryRequest, { uri });
    // Without a stamp, an edit has come in between, and the answer speaks of the editor's text.
    if ('error' in summary || summary.stamp === undefined) return;
    if (!summary.saveHazard) return void hazards.delete(uri);
    if (hazards.has(uri)) return;
    const repairable =
      summary.repairs.some(({ cures }) => cures.includes('stray-cr')) || summary.saveHazard.includes('CR CR LF');
    const hazard = { message: summary.saveHazard, repairable, saidAtEdit: false };
    hazards.set(uri, hazard);
    await warn(input.uri, hazard, false);
  };
  const examineAll = (tabs: readonly Tab[]): void => tabs.forEach((tab) => void examine(tab));

  examineAll(allTabs());
  return Disposable.from(
    window.tabGroups.onDidChangeTabs(({ opened, changed, closed }) => {
      for (const tab of closed) hazards.delete(String(uriOfTab(tab)));
      examineAll([...opened, ...changed]);
    }),
    connection.onChanged((uri) => examineAll(allTabs().filter((tab) => uriOfTab(tab)?.toString() === uri))),
  );
}
