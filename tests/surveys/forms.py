"""Submitting a page's form as a browser would."""

from html.parser import HTMLParser


class Fields(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.values, self.select, self.awaits_text = {}, None, False
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and "name" in given:
            if given.get("type") not in ("radio", "checkbox") or "checked" in given:
                self.values.setdefault(given["name"], []).append(given.get("value", "on" if "checked" in given else ""))
        elif tag == "select":
            self.select = given["name"]
        elif tag == "option" and self.select and ("selected" in given or self.select not in self.values):
            self.values[self.select], self.awaits_text = [given.get("value")], "value" not in given

    def handle_data(self, text):
        if self.awaits_text:
            self.values[self.select], self.awaits_text = [text], False

    def handle_endtag(self, tag):
        if tag == "select":
            self.select = None


def submit(client, page, changes=None, button="confirm"):
    """Post the fields of a response, with some changed."""
    return client.post(page.request["PATH_INFO"], {**Fields(page.text).values, **(changes or {}), button: ""})
