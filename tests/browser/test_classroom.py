from playwright.sync_api import expect

MARK_THE_MAP = "(chart) => { chart.querySelector('.main-svg').dataset.kept = 'yes'; }"


def sentence(user):
    return user.page.locator(".tuflp-sentence")


def test_stepping_in_one_screen_and_a_link_that_shows_the_same_step(server, visit):
    user = visit(server + "/classroom")
    expect(sentence(user)).to_contain_text("380 + 0.3 × (660 − 380) = 464")
    expect(user.chart("step_chart")).to_contain_text("α threshold: 464")
    for part in (user.chart("step_map"), user.chart("step_chart"), user.button("Forward")):
        expect(part).to_be_in_viewport(ratio=1)
    user.page.get_by_role("slider").press("End")
    expect(sentence(user)).to_contain_text("10 of 10 candidates")
    for label, shown in [
        ("Forward", "Construction, step 2 "),
        ("Forward", "Construction, step 3 "),
        ("Back", "Construction, step 2 "),
        ("Next phase", "Transportation step"),
    ]:
        user.press(label)
        expect(sentence(user)).to_contain_text(shown)
    student = visit(user.page.url)
    expect(sentence(student)).to_have_text(sentence(user).text_content())
    student.press("Start")
    expect(sentence(student)).to_contain_text("step 1 ")
    user.page.reload()
    expect(sentence(user)).to_contain_text("Transportation step")


def test_playing_redraws_in_place_pauses_and_ends_at_the_last_step(server, visit):
    user = visit(server + "/classroom?step=20")
    expect(user.chart("step_map")).to_contain_text("Ash")
    user.chart("step_map").evaluate(MARK_THE_MAP)
    user.press("Play")
    expect(sentence(user)).not_to_contain_text("step 20 ")
    user.press("Pause")
    expect(user.button("Play")).to_be_visible()
    user.choose("Speed", "Fast")
    user.press("Play")
    expect(sentence(user)).to_contain_text("step 28 of 28")
    expect(user.button("Play")).to_be_visible()
    expect(user.chart("step_chart")).to_contain_text("Path relinking")
    expect(user.chart("step_map").locator("[data-kept]")).to_have_count(1)


def test_the_game_costs_a_choice_and_reveals_the_rest(server, visit):
    """3,650 is the best of the 31 choices, which test_experiments.py enumerates."""
    user = visit(server + "/classroom?view=game")
    user.click_site("game_map", "Candidate DC", "A")
    expect(user.stat("Your cost")).to_be_visible()
    user.click_site("game_map", "Closed DC", "D")
    expect(user.stat("Your cost")).to_have_text("3,730")
    standings = user.page.locator(".tuflp-standings tbody tr")
    expect(standings).to_have_count(0)
    user.press("Reveal")
    expect(standings.filter(has_text="You")).to_contain_text("+80")
    expect(standings.filter(has_text="Optimum")).to_contain_text("3,650the bestB and D")


def test_the_lab_the_bounds_and_a_small_experiment(server, visit):
    user = visit(server + "/classroom?view=lab")
    user.press("Run")
    expect(user.chart("lab_classic")).to_contain_text("After improvement")
    user.tab("Time to target")
    expect(user.chart("time_to_target")).to_contain_text("Runs at the target")
    user.press("Bounds")
    expect(user.chart("bounds")).to_contain_text("Optimum: 3,650")
    expect(user.page.locator(".katex").first).to_be_visible()
    user.press("The experiment")
    sizes = user.page.get_by_label("Sizes (plants x DCs x clients)")
    sizes.fill("2x3x5, 2x4x6")
    sizes.press("Control+Enter")
    user.settle()
    user.press("Run the experiment")
    expect(user.text("The article says")).to_be_visible()
    user.tab("Runs")
    runs = user.download("runs.csv").path().read_text("utf-8")
    assert runs.count(",classic,") == 2 * 5 * 5
