import type { CameraStatus, Computed, Hint, Likeness } from '../shell/types';
import { texts } from '../text/language';

export const t = texts({
  cameraPicture: ['Kamerans bild', 'The camera’s picture'],
  practiceCamera: ['Övningskamera', 'Practice camera'],
  nobodyThere: ['Ta fram något att visa', 'Bring something to show'],
  administrator: ['Administratörskonto', 'Administrator account'],
  protected: ['Skyddad identitet', 'Protected identity'],
  underWay: ['Pågår', 'Under way'],
  effects: ['Ändringar i andra system', 'Changes in other systems'],
  retrying: [
    'Ett system svarar inte. Servern fortsätter att försöka; du behöver inte göra något.',
    'A system does not answer. The server keeps trying; you do not need to do anything.',
  ],
  noHits: ['Inget konto hittades', 'No account found'],
  noHitsText: [
    'Pröva en del av namnet, användarnamnet eller hela personnumret.',
    'Try part of the name, the username or the whole identity number.',
  ],

  withoutNumber: ['Om personnummer saknas', 'If there is no identity number'],
  grade: ['Styrka', 'Grade'],
  age: [(years: number) => `${years} år`, (years: number) => `${years} years`],
  issuer: ['Utfärdad av', 'Issued by'],
  prado: ['Jämför i PRADO', 'Compare in PRADO'],
  genuineByDevice: ['Äkta enligt skannern', 'Genuine, says the scanner'],
  genuineByOperator: ['Äkta, avläst på skannern', 'Genuine, read off the scanner'],
  rejected: ['Underkänd av skannern', 'Rejected by the scanner'],
  outOfOrder: ['Skannern ur funktion', 'Scanner out of order'],

  shown: ['Legitimeringen', 'Shown'],
  record: ['Källsystemet', 'Source record'],
  saved: ['Sparat tidigare', 'Saved earlier'],
  result: ['Jämförelse', 'Comparison'],
  unknown: ['Uppgift saknas', 'Not known'],
  assessment: ['Bedömning', 'Assessment'],
  furtherSupport: ['Ytterligare stöd', 'Further support'],
});

export const cameraTroubles = texts<Record<Exclude<CameraStatus['state'], 'live'>, string>>({
  starting: ['Kameran startar …', 'Starting the camera…'],
  no_camera: [
    'Ingen kamera hittades. Anslut en eller välj en annan i Inställningar. Handskanner och tangentbord fungerar ändå.',
    'No camera found. Plug one in, or choose another in Settings. A hand scanner and the keyboard still work.',
  ],
  stalled: [
    'Kameran har stannat och startas om. Dra ur och sätt i den om det dröjer.',
    'The camera has stalled and is restarting. If this lasts, unplug it and plug it in again.',
  ],
  failed: [
    'Kameran går inte att öppna. Stäng andra program som använder den.',
    'The camera cannot be opened. Close other programs that use it.',
  ],
});

export const hints = texts<Record<Hint, string>>({
  closer: ['Håll koden närmare', 'Hold the code closer'],
  hold_still: ['Håll stilla', 'Hold still'],
  less_glare: ['Vinkla bort reflexen', 'Tilt away from the glare'],
});

export const passedFindings = texts<Record<Computed, string>>({
  accepted_type: ['Godtagen typ', 'Accepted type'],
  expiry: ['Giltig', 'Not expired'],
  check_digits: ['Kontrollsiffror', 'Check digits'],
  number_matches_account: ['Rätt personnummer', 'Number matches account'],
});

export const failedFindings = texts<Record<Computed, string>>({
  accepted_type: ['Godtas inte', 'Not accepted'],
  expiry: ['Har gått ut', 'Expired'],
  check_digits: ['Fel kontrollsiffra', 'Wrong check digit'],
  number_matches_account: ['Annat personnummer', 'Number differs from account'],
});

export const likenesses = texts<Record<Likeness, string>>({
  same: ['Lika', 'Same'],
  partly: ['Delvis', 'Partly'],
  different: ['Olika', 'Differs'],
});
