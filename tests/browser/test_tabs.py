"""The other tests here take a tab that has been used before for a new browser."""

from tests.support.browser import Tab

REMEMBER = "document.cookie = 'visitor=1; path=/; max-age=600'; localStorage.visitor = '1'"
REMEMBERED = "[document.cookie.includes('visitor='), 'visitor' in localStorage]"


def test_a_tab_forgets_cookies_and_storage(server, browser):
    tab, address = Tab(browser), server + "/_stcore/health"
    with tab.context:
        tab.page.goto(address)
        tab.page.evaluate(REMEMBER)
        tab.page.reload()
        assert tab.page.evaluate(REMEMBERED) == [True, True]
        tab.forget_visitor()
        tab.page.goto(address)
        assert tab.page.evaluate(REMEMBERED) == [False, False]
