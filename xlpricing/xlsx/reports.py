"""The look that the reports share."""

from xlsxwriter.worksheet import Worksheet

NAVY, GREY, PALE, RED = "#1F3A5F", "#6B7280", "#D1D5DB", "#B42318"
TITLE = {"bold": True, "font_size": 14, "font_color": NAVY}
HEADER = {"bold": True, "font_color": "white", "bg_color": NAVY}
RULED = {"bottom": 1, "bottom_color": PALE}
LINK = {"font_color": "#0563C1", "underline": 1, "text_wrap": True}
_A4 = 9


def set_page(sheet: Worksheet) -> None:
    """It prints one page wide."""
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&R&P / &N")
