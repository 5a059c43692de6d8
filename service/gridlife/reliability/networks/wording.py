from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.kit.schemas import Notice
from gridlife.reliability.networks.notices import NOTICES


def worded(t: Locale, given: Notice) -> str:
    return render(t, given, NOTICES)
