/** Sentences that describe a logged visit and its people. */
import type { Actor, Errand, LoggedVisit, Method, Named } from '../shell/types';
import { identityNumber } from '../text/format';
import { texts } from '../text/language';

type Sentence = (operator: string, visitor: string) => string;

const completed = texts<Record<Errand, Sentence>>({
  activation_key: [
    (o, v) => `${o} gav ${v} en aktiveringsnyckel`,
    (o, v) => `${o} gave ${v} an activation key`,
  ],
  al3: [(o, v) => `${o} höjde ${v} till AL3`, (o, v) => `${o} raised ${v} to AL3`],
  session_code: [
    (o, v) => `${o} gav ${v} en sessionskod för ny andra faktor`,
    (o, v) => `${o} gave ${v} a session code for a new second factor`,
  ],
  campus_card: [(o, v) => `${o} gav ${v} ett campuskort`, (o, v) => `${o} gave ${v} a campus card`],
  block: [
    (o, v) => `${o} spärrade kontot på begäran av ${v}`,
    (o, v) => `${o} blocked the account at the request of ${v}`,
  ],
  lift_block: [(o, v) => `${o} hävde spärren för ${v}`, (o, v) => `${o} lifted the block for ${v}`],
});

const wanted = texts<Record<Errand, string>>({
  activation_key: ['en aktiveringsnyckel', 'an activation key'],
  al3: ['AL3', 'AL3'],
  session_code: ['en sessionskod', 'a session code'],
  campus_card: ['ett campuskort', 'a campus card'],
  block: ['en spärr', 'a block'],
  lift_block: ['att få spärren hävd', 'the lifting of a block'],
});

const others = texts<Record<'refused' | 'abandoned' | 'underWay', Sentence>>({
  refused: [(o, v) => `${o} nekade ${v}`, (o, v) => `${o} refused ${v}`],
  abandoned: [
    (o, v) => `${o} tog emot ${v}, men inget beslut fattades`,
    (o, v) => `${o} received ${v}, but nothing was decided`,
  ],
  underWay: [(o, v) => `${o} hjälper ${v}`, (o, v) => `${o} is serving ${v}`],
});

const someone = texts({
  unidentified: ['en oidentifierad besökare', 'an unidentified visitor'],
  erased: ['en raderad person', 'an erased person'],
  protected: ['En medarbetare med skyddad identitet', 'A colleague with a protected identity'],
});

/** The names of the identity check's methods, as the log shows them. */
export const methodNames = texts<Record<Method, string>>({
  bankid_api: ['BankID', 'BankID'],
  bankid_app: ['BankID i egen app', 'BankID in own app'],
  document: ['Id-handling', 'ID document'],
  video: ['Videomöte', 'Video meeting'],
  external: ['Extern inloggning', 'External sign-in'],
  letter: ['Rekommenderat brev', 'Registered letter'],
});

/** Says in one sentence who did what for whom. */
export function visitSentence({ operator, visitor, errand, ending }: LoggedVisit): string {
  const who = operator ? nameOf(operator) : someone.protected;
  const whom = visitor ? nameOf(visitor) : someone.unidentified;
  if (ending === 'completed') return completed[errand](who, whom);
  if (ending === 'refused') return `${others.refused(who, whom)} ${wanted[errand]}`;
  return others[ending ?? 'underWay'](who, whom);
}

/** The person's name, or a phrase that says that they were erased. */
export function nameOf(person: Named): string {
  return person.name || someone.erased;
}

/** The name of whoever caused an event. The system has none. */
export function actorName(actor: Actor): string | undefined {
  if (actor.is === 'system') return undefined;
  return actor.is === 'person' ? nameOf(actor) : someone.protected;
}

/** The person's formatted identity number, if there is one. */
export function numberOf(person: Named | null): string | undefined {
  return person?.number ? identityNumber(person.number) : undefined;
}

/** Joins the parts that are not empty. */
export function joinWithDots(...parts: (string | null | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}
