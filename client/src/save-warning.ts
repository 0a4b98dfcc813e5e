import { commands, Disposable, window, workspace, type TextDocument } from 'vscode';
import { SummaryRequest } from '../../server/src/lsp/protocol';
import type { Connection } from './connection';
import { isDataDocument, nameOf } from './files';

interface Hazard {
  message: string;
  repairable: boolean;
  saidAtEdit: boolean;
}

/** The editor rewrites line breaks when it saves. Where that changes data, say so on opening and again at the first edit. */
export function warnBeforeSaving(connection: Connection): Disposable {
  const hazards = new WeakMap<TextDocument, Hazard>();
  const said = new WeakSet<TextDocument>();

  const warn = async (document: TextDocument, { message, repairable }: Hazard): Promise<void> => {
    const repair = document.isDirty ? 'Discard Edits and Repair…' : 'Repair…';
    const advice = repairable ? '' : ' Edit it with another tool to keep them.';
    if (
      !(await window.showWarningMessage(
        `${nameOf(document.uri)}: ${message}${advice}`,
        ...(repairable ? [repair] : []),
      ))
    )
      return;
    if (repair !== 'Repair…') {
      await window.showTextDocument(document);
      await commands.executeCommand('workbench.action.files.revert');
    }
    await commands.executeCommand('loadlens.repair', document.uri);
  };

  const examine = async (document: TextDocument | undefined): Promise<void> => {
    if (
      !document ||
      document.isDirty ||
      !isDataDocument(document) ||
      !workspace.getConfiguration('loadlens').get('saveWarning', true)
    )
      return;
    const summary = await connection.request(SummaryRequest, { uri: document.uri.toString() });
    // An edit may have come in between, and the answer then speaks of the text.
    if ('error' in summary || summary.stamp === undefined) return;
    if (!summary.saveHazard) return void hazards.delete(document);
    const repairable =
      summary.repairs.some(({ cures }) => cures.includes('stray-cr')) || summary.saveHazard.includes('CR CR LF');
    const hazard = { message: summary.saveHazard, repairable, saidAtEdit: hazards.get(document)?.saidAtEdit ?? false };
    hazards.set(document, hazard);
    if (said.has(document)) return;
    said.add(document);
    await warn(document, hazard);
  };

  void examine(window.activeTextEditor?.document);
  return Disposable.from(
    window.onDidChangeActiveTextEditor((editor) => examine(editor?.document)),
    connection.onChanged(
      (uri) =>
        void examine(window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri)?.document),
    ),
    workspace.onDidChangeTextDocument(({ document }) => {
      const hazard = hazards.get(document);
      if (!hazard || hazard.saidAtEdit || !document.isDirty) return;
      hazard.saidAtEdit = true;
      void warn(document, hazard);
    }),
  );
}
