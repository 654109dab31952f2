/**
 * A shortcut is an element with `aria-keyshortcuts`: the key clicks it. Letters and digits
 * alone are never shortcuts, since scanners type them. An open dialog silences the shortcuts behind
 * it, except those marked `data-past-dialogs`.
 */

/** The open dialog, or else the page. */
export function activeLayer(): Element {
  return (
    document.activeElement?.closest('dialog') ??
    document.querySelector('dialog[open]') ??
    document.body
  );
}

/** Clicks the element that has the shortcut, and returns whether there is one. */
export function triggerShortcut(keys: string): boolean {
  const selector = `[aria-keyshortcuts~="${CSS.escape(keys)}"]`;
  const target =
    activeLayer().querySelector<HTMLElement>(selector) ??
    document.querySelector<HTMLElement>(`${selector}[data-past-dialogs]`);
  target?.click();
  return target !== null;
}

/** The key's name as `aria-keyshortcuts` spells it, such as `Alt+1`. */
export function shortcutName(event: KeyboardEvent): string {
  const modifiers = [
    event.ctrlKey && 'Control',
    event.altKey && 'Alt',
    event.shiftKey && 'Shift',
    event.metaKey && 'Meta',
  ];
  const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  return [...modifiers.filter(Boolean), key].join('+');
}

/** Moves the focus through the rows that can be chosen. Returns whether there are any. */
export function moveChoice(step: 1 | -1): boolean {
  const rows = [...activeLayer().querySelectorAll<HTMLElement>('[data-choice]')];
  const current = rows.findIndex((row) => row === document.activeElement);
  const next = current === -1 ? 0 : (current + step) % rows.length;
  rows.at(next)?.focus();
  return rows.length > 0;
}
