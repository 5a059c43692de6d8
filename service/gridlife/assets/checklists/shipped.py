"""The checklist that a new installation starts with."""

from gridlife.assets.catalogue.names import CHECKPOINT_NAMES
from gridlife.assets.checklists.schemas import ChecklistContent
from gridlife.kit.locale import Phrase, bilingual
from gridlife.kit.tables import Json

# A name and its guidance, from grade 1 to 5.
_GRADES: list[tuple[Phrase, Phrase]] = [
    (
        Phrase("As new"),
        Phrase("Nothing suggests that it has weakened."),
    ),
    (
        Phrase("Some degradation"),
        Phrase("Ageing has begun to show."),
    ),
    (
        Phrase("Widespread degradation"),
        Phrase("Wear or decay affects much of it."),
    ),
    (
        Phrase("Critical"),
        Phrase("Wind, snow or ice may make it fail."),
    ),
    (
        Phrase("Immediate danger"),
        Phrase(
            "It still holds, but is so damaged that it may fail at any time. Report it at once."
        ),
    ),
]

# For each checkpoint: how to inspect it, then grades 1 to 5.
_GRADED: dict[str, list[Phrase]] = {
    "conductor": [
        Phrase("Grade the span that starts at this pylon, by its worst phase."),
        Phrase("All strands are whole and free of corrosion."),
        Phrase("Slightly discoloured or corroded."),
        Phrase("Oxide shows between the strands, there is rust, or a fault has left a splice."),
        Phrase("Strands have broken, several phases are spliced, or a joint is hot or loose."),
        Phrase("The conductor is close to breaking."),
    ],
    "insulator": [
        Phrase("Give the set one grade: that of its worst insulator."),
        Phrase("Clean and whole, with unworn fittings."),
        Phrase("Slightly discoloured or dirty."),
        Phrase(
            "Wear on fittings or flaking is under 10 %, tracking covers under 30 % of the length, "
            "or the pin is loose."
        ),
        Phrase(
            "Wear or flaking is over 10 %, tracking covers over 30 % of the length, or there are "
            "cracks, arc marks or broken discs."
        ),
        Phrase("So damaged that the phase may drop."),
    ],
    "pole": [
        Phrase("Look for rot, also at the ground line. With several poles, grade the worst."),
        Phrase("Sound, straight and undamaged."),
        Phrase("The surface is weathered or has small nicks."),
        Phrase("Rot or woodpecker holes have begun, or the impregnation is gone."),
        Phrase("It has heavy rot, large holes or cracks, leans, or is damaged by an impact."),
        Phrase("The pole may fall. Do not climb it, and set the climbing ban."),
    ],
    "crossarm": [
        Phrase("Include its clamps and bolts. With several crossarms, grade the worst."),
        Phrase("Firmly fixed, without rust or rot."),
        Phrase("Steel shows white rust, or wood has dried out."),
        Phrase("There is red rust, some rot or a loose clamp."),
        Phrase("It is badly rusted or rotten, has cracked, or has slid."),
        Phrase("A clamp or a bolt has broken."),
    ],
    "foundation": [
        Phrase("Grade the footing, guys and stays together, by the worst of them."),
        Phrase("The footing is firm, and guys are taut."),
        Phrase("A guy has spots of rust."),
        Phrase("A guy is slack, or the stays are rusty."),
        Phrase("The footing has cracked, a guy has broken strands, or stays are loose."),
        Phrase("So weak that the pylon may topple."),
    ],
    "joint": [
        Phrase("Grade the worst joint or clamp at the pylon and in the span that starts here."),
        Phrase("Tight and free of corrosion."),
        Phrase("Slightly discoloured or corroded."),
        Phrase("Much of it is corroded or worn."),
        Phrase("A joint or a clamp is hot or loose."),
        Phrase("It is about to part or burn off."),
    ],
    "guy": [
        Phrase("For a guy that is registered on its own. Include its insulator, bolts and anchor."),
        Phrase("Taut, whole and free of rust."),
        Phrase("It has spots of rust."),
        Phrase("It is slack or widely corroded."),
        Phrase("Strands or its insulator have broken, or the anchor is loose."),
        Phrase("So weak that the pylon may topple.", "of a guy"),
    ],
    "tie": [
        Phrase("Look at what holds each phase to its insulator, and grade the worst."),
        Phrase("Tight, whole and complete."),
        Phrase("Slightly corroded."),
        Phrase("Widely corroded, or worn thinner."),
        Phrase("Parts are broken, loose or missing."),
        Phrase("So damaged that the phase may drop."),
    ],
    "switch": [
        Phrase("Look at its clamps, connection bails, operating gear, handle earthing and lock."),
        Phrase("Complete, earthed and locked."),
        Phrase("Slightly dirty or corroded."),
        Phrase("Widely corroded, or slack to operate."),
        Phrase("Contacts are burnt or loose, or it may fail to open or close."),
        Phrase("Dangerous to operate or to touch."),
    ],
}

# Each is worded so that yes means that all is in order.
_QUESTIONS: dict[str, tuple[Phrase, Phrase]] = {
    "matches_profile": (
        Phrase("Does the placement match the profile?"),
        Phrase("Answer no if the pylon is not where the line's profile drawing shows it."),
    ),
    "matches_nis": (
        Phrase("Does the placement match the NIS?"),
        Phrase("Answer no if the pylon is not where the map shows it, and record its position."),
    ),
    "clearance": (
        Phrase("Is the clearance to other objects kept?"),
        Phrase("Answer no if the line is too near a building, a road or another line. Say which."),
    ),
    "right_of_way": (
        Phrase("Is the right-of-way cleared?"),
        Phrase("Answer no if trees or brush must be cut along the span."),
    ),
}

_FLAGS: dict[str, tuple[Phrase, Phrase]] = {
    "unwanted_component": (
        Phrase("Unwanted component"),
        Phrase(
            "A type to be phased out whatever its grade, such as 16 mm² Cu or FeAl, or steel wire."
        ),
    ),
    "unwanted_design": (
        Phrase("Unwanted design"),
        Phrase("It is against a regulation, is mounted wrongly, or lacks its marking."),
    ),
    "climbing_ban": (
        Phrase("Climbing ban"),
        Phrase("The pylon is unsafe to climb. Always set it for a pole of grade 5."),
    ),
    "danger_to_public": (
        Phrase("Danger to the public"),
        Phrase(
            "People may be hurt. Phone the control centre too: the tablet may be out of coverage."
        ),
    ),
}


def _explained(name: Phrase, guidance: Phrase) -> Json:
    return bilingual("name", name) | bilingual("guidance", guidance)


def _graded(code: str, guidance: Phrase, *grades: Phrase) -> Json:
    guided = [{"grade": n, **bilingual("guidance", words)} for n, words in enumerate(grades, 1)]
    explained = _explained(CHECKPOINT_NAMES[code], guidance)
    return {"code": code, "takes": "grade", "grades": guided, **explained}


def shipped_checklist() -> ChecklistContent:
    graded = [_graded(code, *words) for code, words in _GRADED.items()]
    asked = [{"code": code, "takes": "answer", **_explained(*q)} for code, q in _QUESTIONS.items()]
    return ChecklistContent.model_validate(
        {
            "grades": [{"grade": n, **_explained(*words)} for n, words in enumerate(_GRADES, 1)],
            "checkpoints": graded + asked,
            "flags": [{"code": code, **_explained(*words)} for code, words in _FLAGS.items()],
        }
    )
