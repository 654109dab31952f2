import type { CameraStatus } from '../shell/types';
import { texts } from '../text/language';

/** The texts of the layout and the sign-in pages. */
export const t = texts({
  screens: ['Huvudmeny', 'Main menu'],
  waiting: ['väntar', 'waiting'],
  language: ['Språk', 'Language'],
  scanBox: [
    'Skanna, eller skriv nummer, namn eller kod',
    'Scan, or type a number, a name or a code',
  ],
  signOut: ['Logga ut', 'Sign out'],
  locksSoon: [
    'Disken låses strax. Tryck på en tangent för att fortsätta.',
    'The desk locks soon. Press any key to continue.',
  ],
  signedInAt: ['Inloggad på', 'Signed in at'],

  status: ['Status', 'Status'],
  server: ['Server', 'Server'],
  camera: ['Kamera', 'Camera'],
  scanner: ['Skanner', 'Scanner'],
  connected: ['Ansluten', 'Connected'],
  unreachable: ['Svarar inte', 'No answer'],
  missing: ['Saknas', 'Missing'],
  off: ['Av', 'Off'],
  keyboardScanner: ['Lyssnar', 'Listening'],

  tagline: ['Legitimering och konton vid disken', 'Identity checks and accounts at the desk'],
  connectTitle: ['Anslut disken', 'Connect this desk'],
  serverAddress: ['Serverns adress', 'The server’s address'],
  serverHint: [
    'Du får den av IT. Den börjar med https://.',
    'IT gives you this. It starts with https://.',
  ],
  connect: ['Anslut', 'Connect'],
  enrolTitle: ['Registrera disken', 'Enrol this desk'],
  enrolToken: ['Registreringskod', 'Enrolment token'],
  enrolHint: [
    'Du får den av din arbetsledare eller IT. Det görs en gång per dator.',
    'Your supervisor or IT gives you this. It is done once for each computer.',
  ],
  enrol: ['Registrera', 'Enrol'],
  signIn: ['Logga in', 'Sign in'],
  signInText: [
    'Du loggar in i webbläsaren med ditt vanliga konto, på nytt varje gång.',
    'You sign in with your usual account, in the browser, and afresh each time.',
  ],
});

/** The camera's status in a word. */
export const cameraStates = texts<Record<CameraStatus['state'], string>>({
  starting: ['Startar', 'Starting'],
  live: ['På', 'On'],
  no_camera: ['Saknas', 'Missing'],
  stalled: ['Har stannat', 'Stalled'],
  failed: ['Fel', 'Failed'],
});
