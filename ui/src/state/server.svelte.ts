/** The site, the signed-in operator, and calls to the API. */
import { untrack } from 'svelte';

import type { Output, Route, RouteArguments } from '../shell/api';
import { shell } from '../shell/commands';
import { Failure, ignore, type FailureCode } from '../shell/failure';
import type { Choices, Duty, Session, Site } from '../shell/types';

const SIGNED_OUT: FailureCode[] = ['sign_in_required', 'sign_in_expired', 'sign_in_refused'];

class Server {
  site = $state.raw<Site>();
  session = $state.raw<Session>();
  choices = $state.raw<Choices>();
  /** Set while the server does not answer. */
  outage = $state.raw<Failure>();
  /** Why the server ended the last sign-in. */
  signOutReason = $state.raw<Failure>();

  /** Whether the signed-in operator has the duty. */
  may(duty: Duty): boolean {
    return this.session?.duties.includes(duty) ?? false;
  }

  /** Fetches the site, and the session if someone is signed in. */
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

  /** Continues the sign-in that the shell already holds, if any. */
  async resume(): Promise<void> {
    this.begin(await shell.call('GetSession', '', {}));
  }

  /** Starts using a new sign-in. */
  begin(session: Session): void {
    this.session = session;
    this.signOutReason = undefined;
    this.refresh().catch(ignore);
  }

  /** Signs out on screen at once, and then tells the server. */
  async signOut(): Promise<void> {
    this.session = undefined;
    await shell.signOut().catch(ignore);
  }
}

/** What the desk knows of the server and of who is signed in. */
export const server = new Server();

/** Calls a route, with its id if its path has one, and then its input if it takes any. */
export async function call<R extends Route>(
  route: R,
  ...parameters: RouteArguments<R>
): Promise<Output<R>> {
  const given: unknown[] = parameters;
  const id = given.find((parameter) => typeof parameter === 'string') ?? '';
  const input = given.find((parameter) => typeof parameter === 'object') ?? {};
  const sessionAtStart = untrack(() => server.session);
  try {
    const answer = await shell.call(route, id, input);
    server.outage = undefined;
    return answer;
  } catch (thrown) {
    const failure = Failure.from(thrown);
    server.outage = failure.code === 'server_unreachable' ? failure : undefined;
    if (sessionAtStart && sessionAtStart === server.session && SIGNED_OUT.includes(failure.code)) {
      server.session = undefined;
      server.signOutReason = failure;
    }
    throw failure;
  }
}
