import type { Screen } from '../state/navigation.svelte';
import { server } from '../state/server.svelte';

const found = import.meta.glob<Screen>('../screens/*/screen.ts', {
  eager: true,
  import: 'default',
});
const screens = Object.values(found).sort((a, b) => a.order - b.order);

/** The screens that the operator may use, in order. */
export function allowedScreens(): Screen[] {
  return screens.filter(({ duty }) => !duty || server.may(duty));
}
