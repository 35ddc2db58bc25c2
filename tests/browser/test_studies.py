from playwright.sync_api import expect

from tests.support.uploads import TWO_DCS, files

NAME = "**Old** <b>one</b>"
DCS = [
    ["id", "name", "fixed_cost", "opening_cost"],
    ["North", NAME, 10, 0],
    ["South", "New", 20, 9],
]


def apply_edits(user):
    """The grid sends a tick only after a moment, so the page has to have heard of it first."""
    expect(user.button("Discard edits")).to_be_enabled()
    user.settle()
    user.press("Apply and solve")
    expect(user.button("Discard edits")).to_be_disabled()
    user.settle()


def test_a_dc_is_marked_as_existing_and_the_move_is_weighed_against_its_cost(server, visit):
    """North alone costs 39 and South alone 33, so to open South pays back in 9 ÷ 6 periods."""
    user = visit(server + "/import")
    user.load(*files(**TWO_DCS | {"dcs": DCS}))
    user.go("Network")
    user.tab("Edit tables")
    user.text("Mark which exist today").click()
    expect(user.cell(0, 8)).to_have_text("false")
    apply_edits(user)
    user.tick(row=0, column=8)
    apply_edits(user)
    user.go("Plan")
    expect(user.stat("Payback")).to_have_text("1.5")
    expect(user.page.locator(".tuflp-closes li")).to_have_text([NAME])
    user.settle()
    user.enter("Write one-off costs off over (periods)", 1)
    expect(user.stat("Total cost")).to_have_text("39")
