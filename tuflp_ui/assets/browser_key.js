// Keeps the browser's key in local storage, which outlives a cookie and passes any proxy.
const NAME = "tuflp_browser";

export default function ({ data, setStateValue }) {
  let stored = "";
  try {
    stored = localStorage.getItem(NAME) ?? "";
    // Another key is overwritten only once the server has added its projects to this one's.
    if (data.key && (!stored || stored === data.replaceable)) {
      localStorage.setItem(NAME, data.key);
      stored = data.key;
    }
  } catch {
    // Storage is forbidden here, which leaves the cookie.
  }
  const report = `${data.session} ${stored}`;
  if ((!data.key || (stored && stored !== data.key)) && window.tuflpKeyReport !== report) {
    window.tuflpKeyReport = report;
    setStateValue("stored", { key: stored, session: data.session });
  }
}
