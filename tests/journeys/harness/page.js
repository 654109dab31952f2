/* What the harness runs inside the window. Each function gives null until it can answer. */
window.journey = {
  prints: 0,

  layer: () => document.querySelector('dialog[open]') ?? document.body,

  /** The enabled control whose text is, or else begins with, the label. */
  control(label, near) {
    const controls = [...this.layer().querySelectorAll('button:enabled, label')].filter(
      (control) => !near || control.closest('li, section')?.innerText.includes(near),
    );
    const name = (control) => control.ariaLabel ?? control.innerText.trim();
    return (
      controls.find((control) => name(control).split('\n')[0] === label) ??
      controls.find((control) => name(control).startsWith(label)) ??
      null
    );
  },

  field(label) {
    const named = [...this.layer().querySelectorAll('input')].find((it) =>
      it.ariaLabel?.startsWith(label),
    );
    return named ?? this.control(label)?.control ?? null;
  },

  /** Focuses a control, if it is one that the keyboard reaches. */
  tabTo(found) {
    const control = found?.control ?? found;
    if (!control || control.tabIndex < 0) return null;
    control.focus();
    return control === document.activeElement || null;
  },

  async zoom(zoom_percent) {
    const { invoke } = window.__TAURI_INTERNALS__;
    await invoke('save_settings', {
      settings: { ...(await invoke('get_settings')), zoom_percent },
    });
    return innerWidth * zoom_percent === 1280 * 100 || null;
  },

  /** Whether nothing is on its way to the server. */
  isSettled: () => document.querySelector('[aria-busy=true]') === null || null,

  /** Changes language and theme without touching the focus. */
  async dress(language, theme) {
    document.querySelector(`button[lang=${language}]`).click();
    await new Promise((resolve) => setTimeout(resolve, 50));
    document.documentElement.dataset.theme = theme;
    await document.fonts.ready;
    await new Promise((resolve) => setTimeout(resolve, 300));
    return true;
  },
};

// No print dialog opens under WebDriver.
window.print = () => (window.journey.prints += 1);
