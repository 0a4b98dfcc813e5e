import { CodeLensRefreshRequest, InlayHintRefreshRequest } from 'vscode-languageserver/node';
import { dataDiagnostics } from './diagnostics';
import { ChangedNotification } from './protocol';
import { filesMentioned, scriptDiagnostics } from './scripts';
import type { Server } from './server';
import { currentStamp, isDataDocument, pathOf } from './workspace';

const DEBOUNCE_MS = 300;
/** Polling sees files outside the workspace and on network drives, in any editor. Only files in use are polled. */
const POLL_MS = 1000;

/** Keeps what the editor shows in step with edits, saves and changes on disk. */
export class Updates {
  private readonly timers = new Map<string, NodeJS.Timeout>();
  /** The latest update of each URI that has diagnostics. An older one never publishes. */
  private readonly latest = new Map<string, symbol>();
  private stamps = new Map<string, string>();

  constructor(private readonly server: Server) {
    setInterval(() => this.poll(), POLL_MS).unref();
  }

  /** Resolves once typing has paused, so that no request starts a scan for each key. */
  async settled(uri: string): Promise<void> {
    while (this.timers.has(uri)) await new Promise((resolve) => setTimeout(resolve, DEBOUNCE_MS / 6));
  }

  schedule(uri: string, delayMs = this.latest.has(uri) ? DEBOUNCE_MS : 0): void {
    const ticket = Symbol();
    this.latest.set(uri, ticket);
    clearTimeout(this.timers.get(uri));
    this.timers.set(
      uri,
      setTimeout(() => void this.update(uri, ticket), delayMs),
    );
  }

  /** A data file has changed, and so have the scripts that load it. */
  fileChanged(uri: string): void {
    const { workspace } = this.server;
    const scripts = workspace.documents
      .all()
      .filter((document) => filesMentioned(workspace, document).some((file) => file.uri === uri));
    for (const other of [...(workspace.isShown(uri) ? [uri] : []), ...scripts.map((script) => script.uri)])
      this.schedule(other, 0);
    if (!workspace.isShown(uri)) void workspace.connection.sendNotification(ChangedNotification, { uri });
  }

  everythingChanged(): void {
    for (const uri of this.latest.keys()) this.schedule(uri, 0);
    void this.server.workspace.connection.sendNotification(ChangedNotification, {});
  }

  private async update(uri: string, ticket: symbol): Promise<void> {
    const { workspace, estimates } = this.server;
    const { connection, capabilities } = workspace;
    this.timers.delete(uri);
    const document = workspace.documents.get(uri);
    const version = document?.version;
    const isData = workspace.isShown(uri);
    if (isData) this.stamps.set(uri, currentStamp(pathOf(uri)));
    const diagnostics = isData
      ? await dataDiagnostics(this.server, uri)
      : document
        ? await scriptDiagnostics(this.server, document)
        : [];
    if (this.latest.get(uri) !== ticket) return;
    if (!isData && !document) {
      this.latest.delete(uri);
      estimates.cancelScan(uri, true);
    }
    void connection.sendDiagnostics({ uri, version, diagnostics });
    if (isData) void connection.sendNotification(ChangedNotification, { uri });
    if (!document || (!isData && filesMentioned(workspace, document).length === 0)) return;
    if (capabilities.workspace?.codeLens?.refreshSupport)
      void connection.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined);
    if (isData && capabilities.workspace?.inlayHint?.refreshSupport)
      void connection.sendRequest(InlayHintRefreshRequest.type).catch(() => undefined);
  }

  private poll(): void {
    const { workspace } = this.server;
    const open = workspace.documents
      .all()
      .flatMap((document) =>
        isDataDocument(document) ? document.uri : filesMentioned(workspace, document).map(({ uri }) => uri),
      );
    const before = this.stamps;
    this.stamps = new Map([...open, ...workspace.shownFiles].map((uri) => [uri, currentStamp(pathOf(uri))]));
    for (const [uri, stamp] of this.stamps) if (before.get(uri) !== stamp) this.fileChanged(uri);
  }
}
