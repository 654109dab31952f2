import { shell } from '../shell/commands';
import { Failure } from '../shell/failure';
import { toast } from './toast.svelte';

/** Prints what `Printout` holds: on the managed printer, or else through the system's dialog. */
export async function print(): Promise<void> {
  await new Promise(requestAnimationFrame);
  await document.fonts.ready;
  try {
    if (!(await shell.printDirectly())) window.print();
  } catch (thrown) {
    toast.fail(new Failure('printer_failed', Failure.from(thrown).facts));
  }
}
