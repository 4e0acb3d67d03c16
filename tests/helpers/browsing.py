"""What the tests do on a report in the browser."""


def results(page, query):
    page.get_by_role("searchbox").fill(query)
    return page.locator("#results .number").all_text_contents()
