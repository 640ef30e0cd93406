"""What a user does, shared by the browser tests."""

from importlib.resources import files

from playwright.sync_api import expect

from tests.support.servers import FIRST_RUN_SECONDS

DRUM_ISLAND_DECK = (files("mudline.examples") / "decks" / "drum-island.dat").read_bytes()


def go_to(page, name):
    page.get_by_role("navigation", name="Main").get_by_role("link", name=name).click()


def open_example(page, title):
    page.get_by_role("button", name=f"Open {title}", exact=True).click()
    expect(page.get_by_role("navigation", name="Sections")).to_be_visible()


def open_section(page, name):
    link = page.get_by_role("navigation", name="Sections").get_by_role("link", name=name)
    link.click()
    expect(link).to_have_attribute("aria-current", "page")


def upload(page, name, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})


def drop(page, name, content):
    transfer = page.evaluate_handle(
        """([name, bytes]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([new Uint8Array(bytes)], name));
            return transfer;
        }""",
        [name, list(content)],
    )
    page.get_by_text("Open a file of your own").dispatch_event("drop", {"dataTransfer": transfer})


def drawn_figures(page):
    """Waits for the run to end and for every plot to be drawn."""
    figures = page.get_by_role("figure")
    expect(figures.or_(page.get_by_role("alert")).first).to_be_visible(
        timeout=FIRST_RUN_SECONDS * 1000
    )
    assert page.get_by_role("alert").all_inner_texts() == []
    expect(page.locator(".plot[aria-busy=true]")).to_have_count(0)
    return figures


def open_plot(page, title):
    page.get_by_role("tablist", name="Plots").get_by_role("tab", name=title).click()
    figure = page.get_by_role("tabpanel", name=title).get_by_role("figure")
    expect(figure.locator(".plot[aria-busy=false]")).to_be_visible()
    return figure


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def choose_from_menu(page, menu, item):
    page.get_by_role("button", name=menu).click()
    page.locator(".menu-list:visible").get_by_text(item).click()


def answer_dialog(page, submit, fields=None):
    """Fills the open dialog's fields by their labels, and submits it."""
    dialog = page.get_by_role("dialog")
    for label, text in (fields or {}).items():
        field = dialog.get_by_label(label, exact=True)
        if field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(text)
        else:
            field.fill(text)
    button(dialog, submit).click()
    expect(dialog).to_have_count(0)


def downloaded(page, name):
    """The file behind a link, which may be under "More files"."""
    with page.expect_download() as download:
        if name.startswith(("Download", "Export")):
            page.get_by_role("link", name=name).click()
        else:
            choose_from_menu(page, "More files", name)
    return download.value


def verdict(page):
    return page.get_by_role("region", name="The answer").locator(".sheet-verdict")
