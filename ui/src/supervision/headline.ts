import type { ReviewItem } from '../shell/types';
import { dateAndTime } from '../text/format';
import { eventName } from './event-names';
import { actorName, joinWithDots, methodNames, nameOf, visitSentence } from './sentences';

/** Says what a flagged event is about, and when and where it happened. */
export function headline({ visit, event }: ReviewItem): { title: string; place: string } {
  if (visit) {
    const { started_at, desk, method, visitor } = visit;
    const place = joinWithDots(
      dateAndTime(started_at),
      desk,
      method && methodNames[method],
      visitor?.username,
    );
    return { title: visitSentence(visit), place };
  }
  const { kind, subject, at, desk, actor } = event;
  return {
    title: eventName(kind) + (subject ? `: ${nameOf(subject)}` : ''),
    place: joinWithDots(dateAndTime(at), desk, actorName(actor)),
  };
}
