from html.parser import HTMLParser

import pytest

from tuflp_ui.safe_text import file_name, tag


class Parsed(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(markup)

    def handle_starttag(self, name, attributes):
        self.tags.append((name, dict(attributes)))

    def handle_data(self, text):
        self.text += text


@pytest.mark.parametrize("text", ["<b>x</b>", '"><i>', "a &amp; b", "it's", "one\n    two"])
def test_text_and_attributes_come_back_as_they_were(text):
    parsed = Parsed(tag("p", tag("span", text, title=text)))
    assert parsed.tags == [("p", {}), ("span", {"title": text})]
    assert parsed.text == text


def test_markup_joined_to_text_is_text_again():
    assert Parsed(tag("p", tag("b", "x") + "<i>")).text == "<b>x</b><i>"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Bogotá 2030", "bogota-2030-plan.zip"),
        ("../x", "x-plan.zip"),
        ("شبكة", "plan.zip"),
        ("a" * 500, "a" * 60 + "-plan.zip"),
    ],
)
def test_file_names_are_plain(name, expected):
    assert file_name(name, "plan.zip") == expected
