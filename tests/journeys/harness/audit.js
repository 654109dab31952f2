/* Finds what breaks WCAG 2.2 AA on the page, in both themes. axe-core has been loaded before. */
window.audit = {
  async violations() {
    const tags = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
    const found = [];
    for (const theme of ['dark', 'light']) {
      this.useTheme(theme);
      const options = { runOnly: tags, resultTypes: ['violations'], preload: false };
      const { violations } = await window.axe.run(document, options);
      for (const { id, nodes } of violations) {
        found.push(...nodes.map((node) => `${theme}: ${id}: ${node.html} ${node.failureSummary}`));
      }
    }
    document.documentElement.style.colorScheme = '';
    return found;
  },

  useTheme(theme) {
    document.documentElement.dataset.theme = theme;
    // The portal follows the system's theme, which a page cannot set.
    this.darkRules ??= [...document.styleSheets]
      .flatMap((sheet) => [...sheet.cssRules])
      .filter((rule) => /prefers-color-scheme:\s*dark/.test(rule.media?.mediaText ?? ''));
    for (const { media } of this.darkRules) media.mediaText = theme === 'dark' ? 'all' : 'not all';
    document.documentElement.style.colorScheme = theme;
  },

  /** What must be scrolled sideways, or is cut off by the window's edge. */
  overflows() {
    const scrolls = (element) =>
      element.scrollWidth > element.clientWidth + 1 &&
      (element === document.documentElement || getComputedStyle(element).overflowX === 'auto');
    const wide = [...document.querySelectorAll('*')].filter(scrolls);
    return wide.map((element) => `too wide: ${element.cloneNode().outerHTML}`);
  },
};
