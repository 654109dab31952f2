// The import rules pass in silence if they cannot resolve or parse a file, so each is tried here.
import { join } from 'node:path';

import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const ORDER = 'import-x/no-restricted-paths';
const CYCLE = 'import-x/no-cycle';
/** The first test loads ESLint's plugins and TypeScript. */
const TIMEOUT_MS = 120_000;

const eslint = new ESLint({
  cwd: join(import.meta.dirname, '..'),
  overrideConfigFile: join(import.meta.dirname, 'eslint.config.js'),
});

/** Lints the file as if it held only this line, and gives the import rules that it breaks. */
async function brokenRules(file, line) {
  const code = file.endsWith('.svelte') ? `<script lang="ts">\n${line}\n</script>\n` : line;
  const [{ messages }] = await eslint.lintText(code, { filePath: `ui/src/${file}` });
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  return messages.map(({ ruleId }) => ruleId).filter((rule) => rule.startsWith('import-x/'));
}

test.each([
  ['design/Badge.svelte', "import { common } from '../text/common';", []],
  ['design/Badge.svelte', "import Link from '../parts/Link.svelte';", [ORDER]],
  [
    'design/Badge.svelte',
    "import type { VisitState } from '../visit/visit-state.svelte';",
    [ORDER],
  ],
  ['text/common.ts', "import { CameraGate } from '../visit/camera-gate';", [ORDER]],
  ['state/toast.svelte.ts', "import { common } from '../text/common';", [ORDER]],
  ['screens/log/Log.svelte', "import { t } from '../staff/texts';", [ORDER]],
  ['design/Notice.svelte', "import Form from './Form.svelte';", [CYCLE]],
  ['shell/failure.ts', "import type { shell } from './commands';", [CYCLE]],
  ['text/language.ts', "import { common } from './common';", [CYCLE]],
  ['state/toast.svelte.ts', "import { devices } from './devices.svelte';", [CYCLE]],
  ['design/tone.ts', "import Problem from './Problem.svelte';", [CYCLE]],
])(
  'in %s, `%s` breaks %j',
  async (file, line, rules) => {
    expect(await brokenRules(file, line)).toEqual(rules);
  },
  TIMEOUT_MS,
);
