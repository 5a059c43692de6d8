"""For the portfolio's report."""

from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.kit.schemas import Notice
from gridlife.renewal.screening.notices import CATALOGUES


def notice_text(t: Locale, notice: Notice) -> str:
    return render(t, notice, *CATALOGUES)
