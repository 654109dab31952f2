// Run from the repository's root, so that the portal's scripts are covered too.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import svelte from 'eslint-plugin-svelte';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import * as svelteParser from 'svelte-eslint-parser';
import ts from 'typescript-eslint';

const SRC = join(import.meta.dirname, 'src');

/** A folder imports only from itself and the folders before it. No screen imports another. */
const FOLDER_ORDER = [
  'shell', // Tauri commands, generated types and the error type
  'state', // the sign-in, settings, devices and navigation
  'text', // translations and formats
  'keyboard', // keys, shortcuts and scanners that type
  'design', // general components
  'parts', // components about people and accounts that several screens use
  'supervision', // components about the log that several screens use
  'visit', // the visit at this desk
  'practice', // practice mode's banner and tray
  'screens', // one folder for each screen
  'app', // the layout around the screens
];

/** Lets a folder import only from itself and the given folders. */
function zone(folder, allowed) {
  return {
    target: join(SRC, folder),
    from: SRC,
    except: [folder, ...allowed],
    message: `${folder} may import only from: ${[...allowed, folder].join(', ')}.`,
  };
}

const zones = FOLDER_ORDER.flatMap((folder, index) => {
  const earlier = FOLDER_ORDER.slice(0, index);
  if (folder !== 'screens') return [zone(folder, earlier)];
  return readdirSync(join(SRC, folder)).map((screen) => zone(`screens/${screen}`, earlier));
});

/** The cycle rule follows only top-level imports, so this lifts them out of `<script>`. */
const svelteScriptParser = {
  parseForESLint(code, options) {
    const { ast, visitorKeys } = svelteParser.parseForESLint(code, {
      ...options,
      parser: ts.parser,
    });
    const scripts = ast.body.filter(({ type }) => type === 'SvelteScriptElement');
    return { ast: { ...ast, body: scripts.flatMap(({ body }) => body) }, visitorKeys };
  },
};

export default defineConfig(
  globalIgnores(['target', 'gen', 'ui/dist', 'ui/src/shell/types.ts']),
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  svelte.configs.prettier,
  {
    languageOptions: { globals: globals.browser },
    rules: { eqeqeq: 'error', 'no-console': 'error' },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    // TypeScript checks this, and knows the types too.
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['ui/src/**/*.{ts,svelte}'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.svelte'],
      'import-x/parsers-next': [
        { parser: ts.parser, extensions: ['.ts'] },
        { parser: svelteScriptParser, extensions: ['.svelte'] },
      ],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.js'] })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true, includeTypes: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
);
