import { randomBytes } from 'node:crypto';
import { Uri, type Webview } from 'vscode';

/** The page holds no text from a file: that arrives by message, and is set as text. */
export function structurePage(webview: Webview, assets: Uri, file: Uri, reader = ''): string {
  const nonce = randomBytes(16).toString('hex');
  const asset = (name: string): string => webview.asWebviewUri(Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; font-src ${webview.cspSource}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${asset('style.css')}">
<title>LoadLens</title>
</head>
<body data-uri="${encodeURIComponent(file.toString())}" data-reader="${encodeURIComponent(reader)}">
<main></main>
<script nonce="${nonce}" src="${asset('view.js')}"></script>
</body>
</html>`;
}
