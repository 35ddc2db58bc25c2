// Streamlit does not rerun when the theme changes, which would leave the charts in the old colours.
if (!window.tuflpThemeObserver) {
  const app = document.querySelector(".stApp");
  let scheme = getComputedStyle(app).colorScheme;
  window.tuflpThemeObserver = new MutationObserver(() => {
    if (scheme !== getComputedStyle(app).colorScheme) {
      scheme = getComputedStyle(app).colorScheme;
      document.querySelector(".st-key-redraw button")?.click();
    }
  });
  window.tuflpThemeObserver.observe(app, { attributeFilter: ["class"] });
}
