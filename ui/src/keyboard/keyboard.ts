/** Sends each key where it belongs: to a field, to the scan box, or to a shortcut. */
import { on } from 'svelte/events';

import { shell } from '../shell/commands';
import type { Input } from '../shell/types';
import { dispatchInput } from '../state/inputs.svelte';
import { toast } from '../state/toast.svelte';
import { InputParser } from './input-parser';
import { activeLayer, moveChoice, shortcutName, triggerShortcut } from './shortcuts';
import { isPrintable, Wedge, type Confirmation, type FocusKind } from './wedge';

/** The id of the scan box's input element. */
export const SCAN_BOX_ID = 'scan-box';

/** No form asks for these kinds, so such a scan is removed from the field that it went into. */
const NEVER_IN_FORMS: Input['kind'][] = ['bankid', 'mrz', 'code'];

type TextField = HTMLInputElement | HTMLTextAreaElement;

/** The field that the latest run of keys went into, and its value before those keys. */
let fieldBeforeScan: { field: TextField; value: string } | undefined;
const parser = new InputParser(shell.parseText);

/** Listens until the function that it returns is called. */
export function listenToKeyboard(): () => void {
  const wedge = new Wedge({
    begin() {
      const field = focusedField();
      fieldBeforeScan = field && { field, value: field.value };
    },
    scan: (text) => void handleScan(text).catch(toast.fail),
    press,
  });
  const stops = [
    on(window, 'keydown', (event) => routeKey(event, wedge), { capture: true }),
    on(window, 'pointerdown', () => wedge.finish(), { capture: true }),
    on(window, 'click', releaseFocus),
  ];
  return () => stops.forEach((stop) => stop());
}

/** Moves the focus to the scan box, unless a dialog is open. */
export function focusScanBox(): void {
  if (activeLayer() === document.body) scanBox()?.focus();
}

/** Drops what a visitor has left half typed or half scanned. */
export function clearTyping(): void {
  fieldBeforeScan = undefined;
  parser.forget();
  writeInBox('');
}

function routeKey(event: KeyboardEvent, wedge: Wedge): void {
  // A key that is still held back was meant for what has the focus now, before it moves.
  wedge.catchUp(event.timeStamp);
  // Move the focus to the scan box, so that Enter from a very slow scanner presses no button.
  if (isPrintable(event) && !focusedField()) focusScanBox();

  if (wedge.feed(event, focusKindOf(event))) {
    event.preventDefault();
    event.stopPropagation();
  } else if (event.key === 'Escape' && focusedField() === scanBox() && scanBox()?.value) {
    writeInBox('');
  } else if (handleArrow(event) || (isShortcut(event) && triggerShortcut(shortcutName(event)))) {
    event.preventDefault();
  }
}

function isShortcut({ key, repeat }: KeyboardEvent): boolean {
  return !repeat && key !== 'Enter' && key !== ' ';
}

function handleArrow({ key, target }: KeyboardEvent): boolean {
  if (target instanceof Element && target.matches('textarea, [type=radio], [list]')) return false;
  return (key === 'ArrowDown' && moveChoice(1)) || (key === 'ArrowUp' && moveChoice(-1));
}

function focusKindOf(event: KeyboardEvent): FocusKind {
  const field = focusedField();
  if (field instanceof HTMLTextAreaElement) return 'lines';
  const isIdleBox = field === scanBox() && field?.value === '' && !isPrintable(event);
  return field && !isIdleBox ? 'line' : 'control';
}

/** Does what the key would have done, had it not been held back. */
function press(key: Confirmation): void {
  const focused = document.activeElement;
  const pressable = key === 'Space' ? 'button, [type=checkbox], [type=radio]' : 'button, a';
  const box = scanBox();
  if (focused instanceof HTMLElement && focused.matches(pressable)) {
    focused.click();
  } else if (key === 'Enter' && focused === box && box?.value.trim()) {
    void handleTyped(box.value).catch(toast.fail);
  } else if (key === 'Enter' && focused instanceof HTMLInputElement && focused.form) {
    focused.form.requestSubmit();
  } else {
    triggerShortcut(key);
  }
}

async function handleTyped(text: string): Promise<void> {
  // Emptied at once: a slow scanner's next line may already be on its way.
  writeInBox('');
  const input = await parser.parse([text], false);
  if (input.kind === 'error' && input.code !== 'mrz_incomplete') restoreToBox(text);
  dispatchInput(input, 'typed');
}

async function handleScan(text: string): Promise<void> {
  const before = fieldBeforeScan;
  if (before && before.field !== scanBox()) {
    const input = await parser.parse([text], true);
    if (!NEVER_IN_FORMS.includes(input.kind)) return;
    write(before.field, before.value);
    return dispatchInput(input, 'wedge');
  }
  // What the box held may be the start of a scan that stalled, or something half typed.
  const whole = (before?.value ?? '') + text;
  writeInBox('');
  const input = await parser.parse([whole, text], true);
  const mayBeUnfinished =
    !/[\n\t]$/.test(text) && (input.kind === 'name' || input.kind === 'error');
  if (mayBeUnfinished) restoreToBox(whole);
  if (!mayBeUnfinished || input.kind === 'error') dispatchInput(input, 'wedge');
}

/** After a click with the mouse, Space and Enter must do what the screen says, not click again. */
function releaseFocus(event: MouseEvent): void {
  const focused = document.activeElement;
  if (event.detail > 0 && focused?.matches('button') && !focused.closest('form')) focusScanBox();
}

function focusedField(): TextField | undefined {
  const focused = document.activeElement;
  if (focused instanceof HTMLTextAreaElement) return focused;
  const isText = focused instanceof HTMLInputElement && !/checkbox|radio/.test(focused.type);
  return isText ? focused : undefined;
}

function scanBox(): HTMLInputElement | null {
  return document.querySelector(`#${SCAN_BOX_ID}`);
}

function writeInBox(text: string): void {
  const box = scanBox();
  if (box) write(box, text);
}

function restoreToBox(text: string): void {
  writeInBox(text + (scanBox()?.value ?? ''));
}

function write(field: TextField, value: string): void {
  field.value = value;
  field.dispatchEvent(new Event('input', { bubbles: true }));
}
