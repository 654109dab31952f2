/** A sentence for each cause of failure, which says what happened and what to do next. */
import type { Failure, FailureCode } from '../../shell/commands';
import { common } from '../common';
import { texts } from '../language';
import { accounts } from './accounts';
import { bankid } from './bankid';
import { inputs } from './inputs';
import { people } from './people';
import { requests } from './requests';
import { signIn } from './sign-in';
import { supervision } from './supervision';
import { visits } from './visits';

export const errors = texts<Record<FailureCode, string>>({
  ...requests,
  ...signIn,
  ...visits,
  ...bankid,
  ...accounts,
  ...people,
  ...inputs,
  ...supervision,
});

export function explain({ code, facts }: Failure): string {
  // A newer server may have a code that this desk has not.
  const sentences = [errors[code] ?? facts.title];
  if (code === 'field_too_long' && facts.limit) sentences.push(common.limit(facts.limit));
  if (facts.retry_after_seconds) sentences.push(common.wait(facts.retry_after_seconds));
  return sentences.join(' ');
}
