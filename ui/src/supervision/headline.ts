import type { ReviewItem } from '../shell/types';
import { dateAndTime } from '../text/format';
import { eventName } from './event-names';
import { actorName, checks, dotted, nameOf, sentence } from './sentences';

/** What a flagged event is about, and when and where that was. */
export function headline({ visit, event }: ReviewItem): { title: string; place: string } {
  if (visit) {
    const { started_at, desk, method, visitor } = visit;
    const place = dotted(
      dateAndTime(started_at),
      desk,
      method && checks[method],
      visitor?.username,
    );
    return { title: sentence(visit), place };
  }
  const { kind, subject, at, desk, actor } = event;
  return {
    title: eventName(kind) + (subject ? `: ${nameOf(subject)}` : ''),
    place: dotted(dateAndTime(at), desk, actorName(actor)),
  };
}
