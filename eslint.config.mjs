import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Keeps a folder of src/ from importing what lies above it in the architecture. */
const layer = (folder, forbidden) => ({
  files: [`src/${folder}/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      { patterns: [{ regex: forbidden, message: `src/${folder} may not depend on this; see docs/architecture.md.` }] },
    ],
  },
});

const OUTSIDE_CORE =
  '^(vscode|node:.*)$|\\.\\./(node|web|engine|extension|webview|library|cli)/|^#(system|engineSystem)$';
/** What runs in a browser too reaches Node only through src/system.ts. */
const NODE_ONLY = '^node:|\\.\\./node/';
/** Each folder of src/core imports only from those after it. */
const CORE_FOLDERS = [
  'recipe',
  'profile',
  'chart',
  'edits',
  'steps',
  'expression',
  'formats',
  'operators',
  'table',
  'execute',
  'batch',
  'text',
  'values',
  'loops',
];

export default defineConfig(
  { ignores: ['dist', 'out', '.vscode-test'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser, ...globals.mocha } } },
  { files: ['**/*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  layer('core', OUTSIDE_CORE),
  ...CORE_FOLDERS.slice(1).map((folder, i) =>
    layer(`core/${folder}`, `${OUTSIDE_CORE}|\\.\\./(${CORE_FOLDERS.slice(0, i + 1).join('|')})(/|$)`),
  ),
  layer('node', '^vscode$|\\.\\./(web|engine|extension|webview|library|cli)/'),
  layer('web', `${NODE_ONLY}|\\.\\./(engine|extension|webview|library|cli)/`),
  { files: ['src/web/main.ts'], rules: { '@typescript-eslint/no-restricted-imports': 'off' } },
  layer('engine', `${NODE_ONLY}|^(vscode|#system)$|\\.\\./(web|extension|webview|library|cli)/`),
  layer('extension', `${NODE_ONLY}|^#engineSystem$|\\.\\./(web|cli)/`),
  layer('library', '^vscode$|\\.\\./(engine|extension|webview|cli)/'),
  layer('cli', '^vscode$|\\.\\./(engine|extension|webview)/'),
  layer('webview', '^(vscode|node:.*)$|\\.\\./(node|extension|library|cli)/'),
  {
    files: ['src/{core,engine,extension,web}/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...['process', 'Buffer', 'SharedArrayBuffer', 'setImmediate', '__dirname', 'window', 'document'],
      ],
    },
  },
);
