import type { CameraStatus } from '../shell/types';
import { texts } from '../text/language';

export const t = texts({
  screens: ['Huvudmeny', 'Main menu'],
  waiting: ['väntar', 'waiting'],
  language: ['Språk', 'Language'],
  scanBox: [
    'Skanna, eller skriv ett nummer, ett namn eller en kod',
    'Scan, or type a number, a name or a code',
  ],
  signOut: ['Logga ut', 'Sign out'],
  signedInAt: ['Inloggad på', 'Signed in at'],
  stepUp: ['Höj inloggningen', 'Step up'],
  stepUpText: [
    'Logga in igen med din andra faktor för att nå AL3. Besöket ligger kvar.',
    'Sign in again with your second factor to reach AL3. The visit stays as it is.',
  ],
  stepUpAction: ['Logga in med andra faktor', 'Sign in with second factor'],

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
  noSignIn: [
    'Den här disken kan bara logga in på en övningsserver. Starta den med --practice.',
    'This desk can sign in to a practice server only. Start it with --practice.',
  ],
});

export const cameraStates = texts<Record<CameraStatus['state'], string>>({
  starting: ['Startar', 'Starting'],
  live: ['På', 'On'],
  no_camera: ['Saknas', 'Missing'],
  stalled: ['Har stannat', 'Stalled'],
  failed: ['Fel', 'Failed'],
});
