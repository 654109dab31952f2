import type { AccountSummary } from '../shell/types';
import { accountKinds } from '../text/terms';

/** What tells one person's accounts apart. */
export function accountLine({ username, kind, unit }: AccountSummary): string {
  return [username, accountKinds[kind], unit].filter(Boolean).join(' · ');
}
