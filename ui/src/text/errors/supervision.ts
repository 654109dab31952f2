import type { Sentences } from './sentences';

/** The log, reviews and the staff's grants. */
export const supervision = {
  already_reviewed: [
    'En kollega har redan granskat det här. Du hittar det under Granskade.',
    'A colleague has already signed this off. You will find it under Signed off.',
  ],
  nothing_to_undo: [
    'Inget av det som besöket gav finns kvar. Kvittera det i stället.',
    'Nothing is left of what the visit granted. Sign it off instead.',
  ],
  changed_meanwhile: [
    'Något har ändrats sedan du öppnade det här. Stäng och öppna det igen.',
    'Something has changed since you opened this. Close it and open it again.',
  ],
  beyond_own_powers: [
    'Du kan inte ge en rättighet eller en räckvidd som du själv saknar. Be en arbetsledare som har den.',
    'You cannot give a right or a scope that you lack yourself. Ask a supervisor who has it.',
  ],
  period_reversed: [
    'Perioden slutar innan den börjar. Rätta ett av datumen.',
    'The period ends before it begins. Correct one of the dates.',
  ],
  period_too_long: [
    'Perioden är längre än ett år. Välj en kortare.',
    'The period is longer than a year. Choose a shorter one.',
  ],
  date_passed: [
    'Den dagen har varit. Ange i dag eller senare.',
    'That day has passed. Give today or a later day.',
  ],
} satisfies Sentences;
