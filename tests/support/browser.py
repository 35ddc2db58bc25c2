"""What makes a browser test cheap: a lean Chromium, and tabs that pass from test to test."""

from urllib.parse import urlsplit

from tests.support.dashboard import TIMEOUT

LOCAL_HOSTS = ("127.0.0.1", None)  # blob:, data: and file: addresses have no host
# A page lives for seconds, which repays neither optimised code nor early garbage collection.
V8_FLAGS = [
    "--no-maglev",
    "--no-turbofan",
    "--single-threaded-gc",
    "--min-semi-space-size=64",
    "--max-semi-space-size=64",
    "--initial-old-space-size=512",
]
LEAN_FLAGS = [
    "--disable-gpu",  # with no graphics card, one would be emulated
    f"--js-flags={' '.join(V8_FLAGS)}",
]
# Without a graphics card, each frame of a spinner is drawn by the cores that it is waiting for.
NO_MOTION = """
const sheet = new CSSStyleSheet();
sheet.replaceSync(`*, ::before, ::after {
  animation-duration: 0s !important;
  animation-iteration-count: 1 !important;
  transition-duration: 0s !important;
}`);
document.adoptedStyleSheets = [sheet];
"""


class Tab:
    """The only tab of a browser profile of its own.

    Two thirds of a visit in a new tab go into compiling Streamlit's and Plotly's scripts. A tab
    keeps the compiled code, so it is used again once it has forgotten its visitor.
    """

    def __init__(self, browser):
        self.context = browser.new_context(viewport={"width": 1366, "height": 768})
        self.context.set_default_timeout(1000 * TIMEOUT)
        self.context.add_init_script(NO_MOTION)
        self.page = self.context.new_page()
        self.outside_requests = []
        self._origins = set()
        self.context.on("request", self._note)
        self.page.on("websocket", self._note)

    def _note(self, request):
        address = urlsplit(request.url)
        if address.hostname not in LOCAL_HOSTS:
            self.outside_requests.append(request.url)
        elif address.scheme == "http":
            self._origins.add(f"http://{address.netloc}")

    def forget_visitor(self):
        """Leave the page, and drop the cookies and storage by which a server knows a browser."""
        self.page.goto("about:blank")
        self.page.mouse.move(0, 0)  # or it would hover over whatever is drawn there next
        devtools = self.context.new_cdp_session(self.page)
        for origin in self._origins:
            devtools.send("Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "all"})
        devtools.detach()
        self.context.clear_cookies()
        self._origins.clear()
        self.outside_requests.clear()
