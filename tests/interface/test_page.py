"""The HTML report, in a real browser."""

import pytest
from selenium.webdriver import ActionChains, Keys

import scoopcheck
from support.browser import open_browser
from support.command import CASES, EXAMPLES, PHILOSOPHERS, ROOT
from support.hostile import ESCAPES_SHOWN, MARKUP, hostile_program


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with open_browser(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


class Page:
    def __init__(self, browser, path):
        self.browser = browser
        self.path = path

    def show(self, report):
        self.path.write_text(report.to_html(), "utf-8")
        self.browser.get(self.path.as_uri())

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def click(self, selector):
        self.browser.find_element("css selector", selector).click()

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((it) => it.textContent)"
        return self.browser.execute_script(script, selector)

    def rows(self, table):
        cells = self.texts(f"#{table} td:not([colspan])")
        return dict(zip(cells[::2], cells[1::2], strict=True))


@pytest.fixture
def page(browser, tmp_path):
    yield Page(browser, tmp_path / "report.html")
    assert browser.get_log("browser") == []  # No error in the script, and nothing that the policy refused.
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []


def test_a_deadlock_opens_at_its_last_state(page):
    page.show(scoopcheck.check(PHILOSOPHERS))
    assert page.texts("#verdicts b") == ["deadlock", "safe"]
    assert page.rows("tasks") == {
        "PHILOSOPHER#1.live": "holds FORK#1 and waits for FORK#2",
        "PHILOSOPHER#2.live": "holds FORK#2 and waits for FORK#1",
    }
    assert page.rows("queues")["FORK#1"] == "PHILOSOPHER#1.live"
    assert sorted(page.texts("#canvas .lane title")) == ["FORK#1", "FORK#2", "PHILOSOPHER#1", "PHILOSOPHER#2"]
    assert len(page.texts("#canvas rect.served")) == len(page.texts("#graph .edge")) == 2
    assert page.texts("#source .now")[0].strip() == "pick_two (f, right)"
    page.click("#stack button:last-child")
    assert page.texts("#source .now")[0].strip().startswith("pick_in_turn (left)FORK#")


def test_a_livelock_marks_its_cycle(page):
    report = scoopcheck.check(ROOT / "tests/conformance/livelock/missed_value", livelock=True, runtime="rq")
    finding = report.results[0].findings[0]
    page.show(report)
    assert page.rows("tasks") == {"APPLICATION#1.make": "polls until `value (c) = 1`"}
    assert page.texts("#stack .stuck") == ["false, with COUNTER#1.value = 2"]
    assert len(page.texts("#canvas .cycle")) == len(finding.schedule) - finding.cycle.start > 0
    page.press(Keys.LEFT)
    assert page.texts("#position")[0].endswith(", in the cycle")


def test_the_keyboard_steps_through_the_whole_schedule(page):
    report = scoopcheck.check(PHILOSOPHERS, runtime="rq")
    schedule = report.results[0].findings[0].schedule
    page.show(report)
    page.press("a", Keys.HOME)
    assert page.texts("#position") == [f"step 1 of {len(schedule)}"]
    assert (page.rows("tasks"), page.rows("queues")) == (
        {"APPLICATION#1.make": "starts in APPLICATION#1"},
        {},
    )

    time, step = next(
        (t, it) for t, it in enumerate(schedule) if (it.action, it.location.line) == ("reserve", 21)
    )
    page.press(Keys.RIGHT * time)
    assert page.texts("#file") == ["philosopher.e:21"]
    assert page.rows("tasks")[step.task] == f"reserves {step.regions[0]}"
    assert page.rows("queues")[step.regions[0]] == step.task
    page.press(Keys.LEFT)
    assert step.regions[0] not in page.rows("queues")
    page.press(Keys.END)
    assert page.texts("#position") == ["the last state"]


def test_each_finding_can_be_chosen(page):
    page.show(scoopcheck.check(CASES / "nested_monitor"))
    assert page.texts("#schedule-title") == ["Schedule under rq"]
    assert page.texts("#stack .stuck") == ["false, with CELL#3.value = 0"]
    assert page.texts("#canvas rect.queued") == []
    page.click("#verdicts button:last-child")
    assert page.texts("#schedule-title") == ["Schedule under qoq"]
    assert len(page.texts("#canvas rect.queued")) == 1
    assert page.texts("#queues .turn:not(.served)") == ["WORKER#2.signal"]
    assert sorted(page.texts("#graph .node title")) == ["CELL#3", "WORKER#1.wait_inside", "WORKER#2.signal"]


def test_a_failure(page):
    page.show(scoopcheck.check(EXAMPLES / "jobs", runtime="qoq"))
    assert "raises the exception" in page.rows("tasks").values()
    assert not page.browser.find_element("id", "graph-panel").is_displayed()
    page.press("a", Keys.HOME, Keys.PAGE_DOWN * 6)
    assert page.texts("#source .now")[0].strip() == "jobs.remove"


def test_without_a_finding_the_page_is_the_text(page):
    report = scoopcheck.check(EXAMPLES / "bank")
    page.show(report)
    assert page.browser.find_element("css selector", "pre").text == report.to_text().strip()


def test_bounded_shows_the_source_of_what_was_cut_and_never_reached(page):
    page.show(scoopcheck.check(CASES / "late_round", engine="smt"))
    assert page.texts("#verdicts b") == ["bounded"]
    assert page.texts("#excerpts h2") == [
        "worker.e:23, cut at the bound: loop",
        "worker.e:33, never reached: WORKER.outer",
    ]
    assert [line.split()[0] for line in page.texts("#excerpts .now")] == ["from", "outer"]


def test_200_philosophers_are_a_small_file_and_a_small_drawing(page):
    page.show(scoopcheck.check(PHILOSOPHERS, constants={"APPLICATION.count": 200}))
    assert page.path.stat().st_size < 5_000_000
    assert len(page.texts("#graph .node")) == len(page.rows("tasks")) == 200
    page.press("a", Keys.PAGE_UP * 25)
    assert page.texts("#position")[0].startswith("step ")
    assert 0 < len(page.texts("#canvas *")) < 1000


def test_the_users_text_stays_text(page, tmp_path):
    page.show(scoopcheck.check(hostile_program(tmp_path / "program")))
    assert page.texts("img") == []
    assert page.texts("#file") == [r"<b>\x1b[31m.e:28"]
    assert MARKUP in page.rows("tasks")["CONSUMER#1.consume"]
    assert page.texts("#source .now")[0].endswith(f'"{MARKUP}".is_empty -- {ESCAPES_SHOWN}')


def test_an_exception_is_seen_to_travel(page):
    page.show(scoopcheck.check(ROOT / "tests/conformance/exceptions/exception_is_lost"))
    marked = " ".join(page.texts("text.stuck"))
    assert all(words in marked for words in ("division by zero", "marks", "is dropped", "loses"))
    assert page.texts("#advice")[0].startswith("The exception is lost")
