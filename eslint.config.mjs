import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const SOURCE = ['server/src/**/*.ts', 'client/**/*.ts'];

function forbidImports(files, ignores, patterns) {
  return { files, ignores, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

const EDITOR = { group: ['vscode', 'vscode-language*'], message: 'Only client/ and lsp/ know the editor.' };
const upstream = (...folders) => ({
  regex: `(^|/)(${folders.join('|')})/`,
  allowTypeImports: true,
  message: 'Imports follow the flow in docs/architecture.md.',
});

export default defineConfig(
  { ignores: ['dist', '.vscode-test'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: SOURCE,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      // Bytes and flags come out of typed arrays as numbers, and are compared with named constants.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      eqeqeq: 'error',
    },
  },
  forbidImports(['server/src/**'], ['server/src/lsp/**'], [EDITOR]),
  forbidImports(
    ['server/src/{source,kernel,profile}/**'],
    [],
    [EDITOR, upstream('formats', 'readers', 'findings', 'advice', 'report', 'lsp', 'cli')],
  ),
  forbidImports(['server/src/formats/**'], [], [EDITOR, upstream('readers', 'advice', 'report', 'lsp', 'cli')]),
  // AssemblyScript has 64-bit integer literals.
  { files: ['server/kernel/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
