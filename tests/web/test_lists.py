"""The overview, the queue and the products."""

import pytest

from tests.web.desk import CHINESE, FLAGS, UNREADABLE

MODELS = "//main//*.model"


def test_the_overview_counts_rows_flags_and_what_the_build_changed(desk):
    desk.write("zh.txt", CHINESE.replace("6343", "6344") + UNREADABLE)
    desk.build(zh=FLAGS.values())
    tallies = desk.open("/").texts("//section[header/h2[contains(., 'zh')]]//li")
    assert "Model codes: 5 of 5 100%" in tallies
    assert {"Rows of ball screws 5", "error Odd value 1", "warning Odd value 3"} <= set(tallies)
    assert desk.open("/").texts("//*[@id='last-build']//a[contains(@href, 'change=changed')]") == ["1"]
    reason = desk.one("SELECT reason FROM source_tables WHERE status = 'unread'")
    assert any(reason[1:20] in tally for tally in tallies)
    assert "62,204 N → 62,213 N" in desk.open("/changes?change=changed").text("//tbody")
    assert "3333" in desk.open(desk.open("/tables?status=unread").text("//a.model/@href")).texts("//td")


@pytest.mark.parametrize(
    ("query", "models"),
    [
        ("", ["AB2005-4", "AB2505-4", "AB3205-4", "AB4005-4"]),
        ("severity=warning", ["AB2505-4", "AB3205-4", "AB4005-4"]),
        ("q=ав 2505", ["AB2505-4"]),
        ("catalog=ru", []),
        ("rule=another", []),
        ("status=accepted", []),
        ("q=' OR 1=1 --", []),
        ("severity=error&page=99", ["AB2005-4"]),
        ("severity=error&page=x", ["AB2005-4"]),
    ],
)
def test_the_queue_is_filtered_by_its_address(reading_desk, query, models):
    assert reading_desk.open(f"/flags?{query}").texts(MODELS) == models


def test_long_lists_come_in_pages_worst_first(empty_desk):
    models = [f"AB{size}05-4" for size in range(20, 80)]
    rows = "".join(f"{model}\t{model[2:4]}\t5\t3.175\t1380\t3052\n" for model in models)
    empty_desk.write("zh.txt", CHINESE.partition("AB")[0] + rows)
    flags = [{"model": model, "field": "lead_mm"} for model in models]
    empty_desk.build(zh=[*flags[:-1], flags[-1] | {"severity": "error"}])
    for address, expected in (("/flags?rule=odd_value", models[-1:] + models[:-1]), ("/products", models)):
        first = empty_desk.open(address)
        second = empty_desk.open(first.text("//a[text()='Next']/@href"))
        assert (first.texts(MODELS), second.texts(MODELS)) == (expected[:50], expected[50:])


def test_products_are_searched_and_sorted(reading_desk):
    assert reading_desk.open("/products?q=ab 32").texts(MODELS) == ["AB3205-4"]
    assert reading_desk.open("/products?status=error").texts(MODELS) == ["AB2005-4"]
    assert reading_desk.open("/products?sort=-static_load_n").texts(MODELS)[0] == "AB4005-4"
    assert len(reading_desk.open("/products?sort=1;SELECT").texts(MODELS)) == 5
    assert "Did you mean AB3205-4" in reading_desk.open("/products?q=AB3206-4").text("//p.empty")


def test_a_product_shows_each_values_sources_and_its_history(desk):
    desk.decide("AB2505-4", "correct")
    page = desk.open(f"/products/{desk.value('AB2505-4', 'product_id')}")
    row = "//tr[normalize-space(th)='Dynamic load']"
    assert page.texts(f"{row}/td") == [
        "16,907 N corrected qa-1: Checked.",
        "69,86 kN ru, line 3",
        "7124 kgf zh, line 6",
    ]
    assert "Dynamic load corrected from 69,863 N to 16,907 N" in page.text("//main")
    assert "Added" in page.text("//*[@id='history']")
    assert desk.open(page.texts(f"{row}//a/@href")[-1]).texts("//td.marked") == ["7124"]


@pytest.mark.parametrize(
    "address", ["/nowhere", "/flags/f0", "/products/p0", "/products?kind=flags", "/tables/t0", "/changes?build=9"]
)
def test_what_does_not_exist_gets_a_page_that_says_so(reading_desk, address):
    assert reading_desk.open(address, 404).text("//h1") == "Not found"


def test_a_database_that_has_gone_is_reported(desk):
    (desk.out / "ballscrew.duckdb").unlink()
    assert "run ballscrew build first" in desk.open("/", 503).text("//main")


def test_a_changed_attribute_is_shown_alone(empty_desk):
    for text in ("M6", "M8"):
        empty_desk.write("zh.txt", CHINESE.replace("(kgf)\n", "(kgf)\tQ\tZ\n").replace("3875", f"3875\t{text}\t7"))
        empty_desk.build()
    assert empty_desk.open("/changes").texts("//td.prose") == ["Q M6 → M8"]


@pytest.mark.parametrize("text", ["%00", "%ff%fe", "%27%22%5C", "1e999", "-1", "9" * 400])
def test_odd_text_in_an_address_breaks_no_page(reading_desk, text):
    names = ("q", "page", "sort", "catalog", "status", "done", "against", "value", "mass_kg", "phase[1].load_n")
    query = "&".join(f"{name}={text}" for name in names)
    flag = reading_desk.flag("AB2005-4")
    for path in (
        "/",
        "/flags",
        flag,
        f"{flag}/preview",
        "/products",
        "/decisions",
        "/tables",
        "/sizing",
        f"/flags/{text}",
    ):
        assert reading_desk.client.get(f"{path}?action=correct&{query}").status_code in (200, 404, 422)
