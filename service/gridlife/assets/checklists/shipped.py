"""The checklist that a new installation starts with."""

from gridlife.assets.catalogue.shipped import CHECKPOINTS
from gridlife.assets.checklists.guidance import FLAGS, GRADED, GRADES, QUESTIONS, Words
from gridlife.assets.checklists.schemas import ChecklistContent
from gridlife.kit.locale import Locale
from gridlife.kit.tables import Json

_NAMES = {
    entry["code"]: (entry["name"].english, Locale("nb")(entry["name"])) for entry in CHECKPOINTS
}


def _guidance(words: Words) -> Json:
    return {"guidance_en": words[0], "guidance_nb": words[1]}


def _explained(name: Words, guidance: Words) -> Json:
    return {"name_en": name[0], "name_nb": name[1], **_guidance(guidance)}


def _graded(code: str, guidance: Words, *grades: Words) -> Json:
    guided = [{"grade": grade, **_guidance(words)} for grade, words in enumerate(grades, 1)]
    return {"code": code, "takes": "grade", "grades": guided, **_explained(_NAMES[code], guidance)}


SHIPPED = ChecklistContent.model_validate(
    {
        "grades": [{"grade": grade, **_explained(*words)} for grade, words in enumerate(GRADES, 1)],
        "checkpoints": [_graded(code, *words) for code, words in GRADED.items()]
        + [{"code": code, "takes": "answer", **_explained(*q)} for code, q in QUESTIONS.items()],
        "flags": [{"code": code, **_explained(*words)} for code, words in FLAGS.items()],
    }
)
