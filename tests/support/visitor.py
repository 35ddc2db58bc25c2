"""The dashboard as a user sees it, through Playwright."""

import contextlib

from playwright.sync_api import expect

MOST_CLICKS = 4
ROW_HEIGHT = 33
SPOT = """(chart, [title, name]) => {
  const trace = chart._fullData.find((each) => each.name === title);
  const at = trace.hovertext.findIndex((card) => card.includes(`<b>${name}</b>`));
  const { xaxis, yaxis } = chart._fullLayout, box = chart.getBoundingClientRect();
  return [
    box.x + xaxis._offset + xaxis.c2p(trace.x[at]),
    box.y + yaxis._offset + yaxis.c2p(trace.y[at]),
  ];
}"""


class Visitor:
    """What a user does, in a user's words.

    While a page is redrawn, an element that moves is briefly there twice: hence `.first`.
    """

    def __init__(self, page):
        self.page = page

    def settle(self):
        """Wait until the page has been drawn to its end."""
        app = self.page.get_by_test_id("stApp")
        expect(app).to_have_attribute("data-test-script-state", "notRunning")
        expect(self.page.locator('[data-stale="true"]')).to_have_count(0)

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).click()
        expect(self.page).to_have_title(f"{title} · TUFLP")

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()

    def button(self, label):
        label = self.page.get_by_text(label, exact=True)
        return self.page.locator("button:visible").filter(has=label).first

    def press(self, label):
        self.button(label).click()

    def field(self, label):
        return self.page.locator(f'input[aria-label="{label}"]:visible').first

    def enter(self, label, value):
        self.field(label).fill(str(value))
        self.field(label).press("Enter")

    def choose(self, label, option):
        self.settle()
        self.field(label).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def stat(self, label):
        return self.page.locator(f'[data-stat="{label}"] dd span').first

    def number(self, label):
        return float(self.stat(label).inner_text().replace(",", ""))

    def text(self, words):
        return self.page.get_by_text(words).filter(visible=True).first

    def chart(self, name):
        return self.page.locator(f".st-key-chart_{name} .js-plotly-plot").first

    def upload(self, *files):
        zone = self.page.get_by_test_id("stMain").locator("[class*=st-key-drop_files] input")
        zone.set_input_files(files)

    def load(self, *files):
        """Files that leave nothing open need no click."""
        self.upload(*files)
        expect(self.page).to_have_title("Plan · TUFLP")

    def finish_import(self):
        self.press("Load and solve")
        expect(self.page).to_have_title("Plan · TUFLP")

    def cell(self, row, column):
        """The table's description for screen readers. Column 0 holds the row numbers."""
        return self.page.get_by_test_id(f"glide-cell-{column + 1}-{row}")

    def click_cell(self, row, x):
        grid = self.page.get_by_test_id("stDataFrame").locator(".dvn-scroller")
        # The grid misses a click that is over in the instant that the mouse comes back to it.
        grid.click(position={"x": x, "y": ROW_HEIGHT * (row + 1.5)}, steps=5, delay=80)

    def select_cell(self, row, column):
        expect(self.cell(row, column)).to_be_attached()
        for _ in range(MOST_CLICKS):  # a grid that is being drawn anew drops a click
            self.click_cell(row, x=60)
            with contextlib.suppress(AssertionError):
                expect(self.cell(row, 0)).to_have_attribute("aria-selected", "true", timeout=3000)
                break
        for step in range(column):
            expect(self.cell(row, step)).to_have_attribute("aria-selected", "true")
            self.page.keyboard.press("ArrowRight")
        expect(self.cell(row, column)).to_have_attribute("aria-selected", "true")

    def tick(self, row, column):
        self.select_cell(row, column)
        self.page.keyboard.press("Enter")

    def edit(self, row, column, value, confirm=True):
        self.select_cell(row, column)
        self.page.keyboard.press("Enter")
        editor = self.page.locator(".gdg-input")
        editor.fill(str(value))
        if confirm:
            editor.press("Enter")
            expect(self.cell(row, column)).to_have_text(str(value))

    def download(self, label):
        with self.page.expect_download() as download:
            self.press(label)
        return download.value

    def click_site(self, chart, trace, name):
        """With the mouse, on the marker in that trace whose hover text has the name."""
        drawn = self.chart(chart)
        expect(drawn.locator(".legendtext", has_text=trace).first).to_be_visible()
        self.settle()
        x, y = drawn.evaluate(SPOT, [trace, name])
        self.page.mouse.move(x - 1, y)
        self.page.mouse.move(x, y)
        expect(drawn.locator(".hoverlayer")).to_contain_text(f"{name} · ")
        self.page.mouse.click(x, y)
