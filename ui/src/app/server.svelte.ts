/** The site, the signed-in operator, and calls to the API. */
import { untrack } from 'svelte';

import { Failure, shell, type FailureCode } from '../shell/commands';
import type { Choices, Duty, Endpoints, Session, Site } from '../shell/types';

type Route = keyof Endpoints;
type Id<R extends Route> = Endpoints[R]['id'] extends true ? [id: string] : [];
type Body<R extends Route> =
  Endpoints[R]['input'] extends Record<string, never> ? [] : [input: Endpoints[R]['input']];

const SIGNED_OUT: FailureCode[] = ['sign_in_required', 'sign_in_expired', 'sign_in_refused'];

class Server {
  site = $state.raw<Site>();
  session = $state.raw<Session>();
  choices = $state.raw<Choices>();
  /** Set while the server does not answer. */
  outage = $state.raw<Failure>();
  /** Why the server ended the last sign-in. */
  dismissal = $state.raw<Failure>();

  may(duty: Duty): boolean {
    return this.session?.duties.includes(duty) ?? false;
  }

  async refresh(): Promise<void> {
    this.site = await call('GetSite');
    if (!this.session) return;
    const [session, choices] = await Promise.all([
      call('GetSession'),
      this.choices ?? call('GetChoices'),
    ]);
    if (this.session?.expires_at !== session.expires_at) return;
    this.session = session;
    this.choices = choices;
  }

  /** Takes up the sign-in that the shell already holds, if any. */
  async resume(): Promise<void> {
    this.begin(await shell.call('GetSession', '', {}));
  }

  begin(session: Session): void {
    this.session = session;
    this.dismissal = undefined;
    this.refresh().catch(ignore);
  }

  async signOut(): Promise<void> {
    this.session = undefined;
    await shell.signOut().catch(ignore);
  }
}

export const server = new Server();

/** Calls a route, with its id if its path has one, and then its input if it takes any. */
export async function call<R extends Route>(
  route: R,
  ...parameters: [...Id<R>, ...Body<R>]
): Promise<Endpoints[R]['output']> {
  const given: unknown[] = parameters;
  const id = given.find((parameter) => typeof parameter === 'string') ?? '';
  const input = given.find((parameter) => typeof parameter === 'object') ?? {};
  const asker = untrack(() => server.session);
  try {
    const answer = await shell.call(route, id, input);
    server.outage = undefined;
    return answer;
  } catch (thrown) {
    const failure = Failure.from(thrown);
    server.outage = failure.code === 'server_unreachable' ? failure : undefined;
    if (asker && asker === server.session && SIGNED_OUT.includes(failure.code)) {
      server.session = undefined;
      server.dismissal = failure;
    }
    throw failure;
  }
}

/** For background calls, whose failure the server's status light shows. */
export function ignore(): undefined {
  return undefined;
}
