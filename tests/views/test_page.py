"""The HTML page, in a real browser."""

import os
import re
from pathlib import Path

import pytest
from drawings import AWKWARD, awkward_tree, awkward_value, fs, nested, program
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys

from workbench.api.export import export, export_parses
from workbench.api.grammar import load_grammar

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial"
AMBIGUOUS = "she followed the cat near the dog"
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1400,1000",
]


class Browser:
    def __init__(self, driver, folder):
        self.driver, self.folder = driver, folder

    def open(self, html):
        path = self.folder / "page.html"
        path.write_text(html, "utf-8")
        self.driver.get(path.as_uri())

    def visible(self, selector):
        script = (
            "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())"
        )
        return self.driver.execute_script(script, selector)

    def texts(self, selector):
        return [element.text for element in self.visible(selector)]

    def click(self, selector, text):
        next(each for each in self.visible(selector) if text in each.text.split("\n")).click()

    def point_at(self, element):
        ActionChains(self.driver, duration=0).move_to_element(element).perform()


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium")
    for flag in FLAGS + ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver"))) as driver:
        yield Browser(driver, tmp_path_factory.mktemp("pages"))


@pytest.fixture
def browser(chromium):
    yield chromium
    assert chromium.driver.get_log("browser") == []


@pytest.fixture(scope="module")
def grammar():
    return load_grammar(TUTORIAL)


def test_the_page_needs_nothing_else(grammar):
    assert not re.search(r"\b(src|href)=|url\(|@import", grammar.parse(AMBIGUOUS).export("html"))


def test_a_click_on_a_node_shows_its_avm(browser, grammar):
    browser.open(grammar.parse(AMBIGUOUS).export("html"))
    assert browser.texts("h3") == [f"S · spr-head · {AMBIGUOUS}"]
    browser.click(".node", "near")
    assert browser.texts("h3") == ["P · near · near"]
    assert "preposition" in browser.texts("summary")
    browser.visible(".node")[0].send_keys(Keys.ENTER)
    assert browser.texts("summary") == ["phrase"]


def test_each_reading_has_its_own_tab(browser, grammar):
    browser.open("".join(export_parses(map(grammar.parse, [AMBIGUOUS, "she barks"]), "html")))
    first = browser.texts(".name")
    browser.click("[role=tab]", "2")
    assert len(browser.visible(".tree")) == 2
    assert browser.texts(".name") != first
    assert sorted(browser.texts(".name")) == sorted(first)


def test_substructures_fold(browser, grammar):
    browser.open(export(grammar.instance_structure("dog"), "html"))
    assert "CASE" in browser.texts("dt")
    browser.click("summary", "noun")
    assert "CASE" not in browser.texts("dt")
    browser.click("button", "Fold all")
    assert browser.texts("dt") == list(grammar.instance_structure("dog").features)
    browser.click("button", "Unfold all")
    assert browser.texts("dt").count("NUM") == 2


def test_pointing_at_a_tag_lights_up_its_twins(browser, grammar):
    browser.open(export(grammar.type_structure("inflected"), "html"))
    tag = browser.visible("b")[1]
    unlit = tag.value_of_css_property("background-color")
    browser.point_at(tag)
    assert browser.texts(".lit") == ["2", "2"]
    assert tag.value_of_css_property("background-color") != unlit
    browser.click("summary", "lexeme")
    browser.point_at(tag)
    assert browser.texts(".lit") == ["2", "lexeme"]


def test_a_click_on_a_tag_unfolds_its_value(browser):
    shared = fs("noun", CASE=fs("nom"))
    browser.open(export(fs(A=fs("outer", B=shared), C=shared), "html"))
    browser.click("summary", "outer")
    assert "CASE" not in browser.texts("dt")
    browser.visible("b:not([data-home])")[0].click()
    assert "CASE" in browser.texts("dt")


def test_the_chart_shows_what_an_edge_is_built_from(browser, grammar):
    parse = grammar.parse("the dog barks")
    browser.open(parse.export("html"))
    browser.click("[role=tab]", "Chart")
    assert len(browser.visible(".edge")) == len(parse.chart())
    browser.point_at(next(edge for edge in browser.visible(".edge") if "NP" in edge.text))
    assert sorted(browser.texts(".lit strong")) == ["DET", "N", "N", "NP"]


def test_a_sentence_without_a_parse_opens_on_the_reason(browser, grammar):
    browser.open(grammar.parse("the dogs barked").export("html"))
    assert browser.texts("[aria-selected=true]") == ["Why"]
    is_row, must_row = browser.texts(".why tr")
    assert re.fullmatch(r"is sg sg-verb .*types.tdl:34 in past .*inflection.tdl:13", is_row)
    assert re.fullmatch(r"but must be pl pl-noun .*inflection.tdl:3", must_row)


def test_words_stay_text(browser, grammar):
    browser.open(export(awkward_value(), "html"))
    assert set(browser.texts("dt")) == set(AWKWARD) == set(browser.texts("bdi"))
    browser.open(export(awkward_tree(), "html"))
    assert browser.texts(".word") == AWKWARD
    browser.open(grammar.parse(" ".join(AWKWARD)).export("html"))
    assert browser.texts("h2 bdi") == [" ".join(AWKWARD)]


def test_a_deep_structure_is_whole(browser):
    browser.open(export(nested(1000), "html"))
    script = "return document.querySelectorAll('dl > dt').length"
    assert browser.driver.execute_script(script) == 1000


def test_in_a_notebook_a_structure_has_the_lists_of_its_grammar(grammar):
    picture = grammar.instance_structure("dog")._repr_html_()
    assert "<dt>ORTH" in picture
    assert "<dt>FIRST" not in picture


def test_a_notebook_shows_only_the_first_readings(grammar):
    parse = grammar.parse(AMBIGUOUS + " near the dog" * 3)
    assert parse._repr_html_().count('class="explorer"') == 20 < len(parse.readings)


def test_several_pictures_in_one_notebook(browser, grammar):
    parse = grammar.parse("she barks")
    pictures = [
        item._repr_html_() for item in (parse, parse.readings[0], parse.readings[0].structure)
    ]
    assert not any("<html" in picture or "<body" in picture for picture in pictures)
    browser.open("<!DOCTYPE html><meta charset=utf-8>" + "".join(pictures))
    browser.click(".node", "she")
    assert browser.texts("h3") == ["NP · she · she", "S · spr-head · she barks", ""]
