/** Backslashes before all punctuation, so that text from a file can be no link, tag, emphasis or icon. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_{}[\]()<>#+!|~&$:@=-]|\.(?=\w)/g, '\\$&');
}

/** Notifications and status bars render links and icons, and know no escape. */
export function withoutLinks(text: string): string {
  return text.replace(/([\]$])\(/g, '$1\u200a(');
}

/** The first `leftColumns` are aligned left, the rest right. Cells are escaped here. */
export function markdownTable([head, ...rows]: string[][], leftColumns = 1): string {
  const line = (cells: string[]): string => `| ${cells.map(escapeMarkdown).join(' | ')} |`;
  return [line(head), `|${head.map((_, at) => (at < leftColumns ? ':--' : '--:')).join('|')}|`, ...rows.map(line)].join(
    '\n',
  );
}

/** Fenced by more backticks than the code holds in a row. */
export function codeBlock(code: string, language = ''): string {
  const fence = '`'.repeat((code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), 3));
  return `${fence}${language}\n${code}\n${fence}`;
}
