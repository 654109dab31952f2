/** A slip is in both languages, so no one needs to ask which the visitor reads. */
import type { CodeKind, Language } from '../../../shell/types';

interface SlipTexts {
  titles: Record<CodeKind, string>;
  username: string;
  validUntil: string;
  keySteps: string[];
  sessionSteps: string[];
  keepSecret: string;
  practice: string;
  letterOpening: string;
}

/** The slip's texts in each language. */
export const slipTexts: Record<Language, SlipTexts> = {
  sv: {
    titles: {
      activation_key: 'Aktiveringsnyckel',
      session_code: 'Sessionskod',
      verification_code: 'Engångskod',
    },
    username: 'Användarnamn',
    validUntil: 'Gäller till',
    keySteps: [
      'Skanna QR-koden eller gå till adressen.',
      'Skriv nyckeln och ditt personnummer, eller födelsedatum om du saknar ett.',
      'Godkänn villkoren och välj lösenord.',
    ],
    sessionSteps: [
      'Skanna QR-koden eller gå till adressen.',
      'Skriv sessionskoden och ditt lösenord.',
      'Du får en engångskod. Logga in med den direkt och lägg till din nya andra faktor.',
    ],
    keepSecret: 'Koden fungerar en gång. Visa den inte för någon.',
    practice: 'Övning',
    letterOpening: 'Här är nyckeln till ditt konto. Har du inte bett om den? Kontakta oss.',
  },
  en: {
    titles: {
      activation_key: 'Activation key',
      session_code: 'Session code',
      verification_code: 'Verification code',
    },
    username: 'Username',
    validUntil: 'Valid until',
    keySteps: [
      'Scan the QR code, or go to the address.',
      'Enter the key and your identity number, or your birth date if you have none.',
      'Accept the terms and choose a password.',
    ],
    sessionSteps: [
      'Scan the QR code, or go to the address.',
      'Enter the session code and your password.',
      'You get a recovery pass. Sign in with it at once, and add your new second factor.',
    ],
    keepSecret: 'The code works once. Show it to no one.',
    practice: 'Practice',
    letterOpening: 'Here is the key to your account. If you did not ask for it, contact us.',
  },
};
