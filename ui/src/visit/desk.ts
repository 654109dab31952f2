import { clearTyping } from '../keyboard/keyboard';
import { devices } from '../state/devices.svelte';
import { navigation } from '../state/navigation.svelte';
import { call } from '../state/server.svelte';
import { toast } from '../state/toast.svelte';
import { t } from './texts';
import { VisitState } from './visit-state.svelte';

/** The visit at this desk, connected to the real server, camera and window. */
export const desk = new VisitState({
  call,
  now: () => performance.now(),
  cameraSeesCode: () => devices.sighting !== null,
  onOpened: () => toast.dismiss(),
  onRefused: () => toast.show(t.refused),
  onCleared() {
    clearTyping();
    navigation.recount();
  },
});
