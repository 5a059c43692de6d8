"""What an evaluation can say, in English and Norwegian."""

from gridlife.kit.locale import Language
from gridlife.kit.schemas import Notice

_TEXTS = {
    "hazard_red": (
        "“{hazard}” is red for {dimension}.",
        "«{hazard}» er rød for {dimension}.",
    ),
    "alarp_not_shown": (
        "“{hazard}” is yellow for {dimension}, and is not shown to be as low as reasonably "
        "practicable. Justify it, or test further measures.",
        "«{hazard}» er gul for {dimension}, og det er ikke vist at risikoen er så lav som praktisk "
        "mulig. Begrunn det, eller vurder flere tiltak.",
    ),
    "practicable_measure_remains": (
        "“{hazard}” is yellow for {dimension}, and “{measure}” is reasonably practicable.",
        "«{hazard}» er gul for {dimension}, og «{measure}» kan gjennomføres til rimelig kostnad.",
    ),
    "alarp_justified": (
        "“{hazard}” is yellow for {dimension}, and justified: {justification}",
        "«{hazard}» er gul for {dimension}, med begrunnelsen: {justification}",
    ),
    "no_practicable_measure": (
        "“{hazard}” is yellow for {dimension}, and every further measure costs out of proportion.",
        "«{hazard}» er gul for {dimension}, og alle videre tiltak koster uforholdsmessig mye.",
    ),
    "all_green": ("Every rated hazard is green.", "Alle vurderte farer er grønne."),
    "redesign_required": (
        "No maintenance task will do for “{failure_mode}”, and this does not redesign it.",
        "Intet vedlikehold er godt nok for «{failure_mode}», og dette bygger ikke om anlegget.",
    ),
    "safety_unrated": (
        "No safety hazard is rated. Rate at least one.",
        "Ingen fare for personsikkerheten er vurdert. Vurder minst én.",
    ),
    "level_outside_matrix": (
        "“{hazard}” has probability {probability} and consequence {consequence}, but the matrix "
        "for {dimension} has {rows} by {columns} levels. Rate it again.",
        "«{hazard}» har sannsynlighet {probability} og konsekvens {consequence}, men matrisen for "
        "{dimension} har {rows} ganger {columns} nivåer. Vurder den på nytt.",
    ),
    "row_not_followed_up": (
        "The {sheet} row “{row}” is ranked {zone}. Name in its `hazards` one that is rated so.",
        "{sheet}-raden «{row}» er rangert som {zone}. Knytt den til en fare som er vurdert slik.",
    ),
    "rcm_incomplete": (
        "The RCM judgement of “{failure_mode}” has tasks left to judge.",
        "RCM-vurderingen av «{failure_mode}» har oppgaver som ikke er vurdert.",
    ),
    "rating_needs_review": (
        "The rating of “{hazard}” ({dimension}) after “{alternative}” is copied. Review it, and "
        "clear `needs_review`.",
        "Vurderingen av «{hazard}» ({dimension}) etter «{alternative}» er kopiert. Gå gjennom den.",
    ),
    "tree_needs_review": (
        "The event tree after “{alternative}” is copied. Review it, and clear `needs_review`.",
        "Hendelsestreet etter «{alternative}» er kopiert. Gå gjennom det.",
    ),
    "unknown_alternative": (
        "The analysis names “{alternative}”, which is not an alternative. That part is not used.",
        "Analysen nevner «{alternative}», som ikke er et alternativ. Den delen brukes ikke.",
    ),
    "worse_rating_unused": (
        "“{hazard}” gets worse after “{alternative}”, which is not an alternative. Correct the "
        "name, or remove the rating.",
        "«{hazard}» blir verre etter «{alternative}», som ikke er et alternativ. Rett navnet, "
        "eller fjern vurderingen.",
    ),
    "alternative_not_rated": (
        "“{alternative}” has no rating after for {count} of the hazards, and keeps those before.",
        "«{alternative}» mangler vurdering etter tiltak for {count} av farene, og beholder dagens.",
    ),
    "dimension_unrated": (
        "No hazard is rated for {dimension}: it is unrated, not green.",
        "Ingen fare er vurdert for {dimension}: risikoen er ukjent, ikke grønn.",
    ),
    "no_baseline_tree": (
        "“{alternative}” has an event tree and the baseline has none, so only it bears harms.",
        "«{alternative}» har hendelsestre, men nullalternativet mangler det og står uten skader.",
    ),
    "example_matrices": (
        "The risk matrices are an example, not the company's own limits.",
        "Risikomatrisene er et eksempel, ikke selskapets egne grenser.",
    ),
}

_TERMS = {
    "safety": ("safety", "personsikkerhet"),
    "security_of_supply": ("security of supply", "forsyningssikkerhet"),
    "quality_of_supply": ("quality of supply", "leveringskvalitet"),
    "reputation": ("reputation", "omdømme"),
    "environment": ("the environment", "miljø"),
    "yellow": ("yellow", "gul"),
    "red": ("red", "rød"),
}


def in_language(notice: Notice, lang: Language) -> str:
    """The message of one of an evaluation's notices. Any other keeps its own."""
    if notice.code not in _TEXTS:
        return notice.message
    i = int(lang == "nb")
    terms = {k: _TERMS[str(v)][i] for k, v in notice.values.items() if k in ("dimension", "zone")}
    return _TEXTS[notice.code][i].format_map(notice.values | terms)


def say(code: str, **values: str | int | float) -> Notice:
    notice = Notice(code=code, message="", values=values)
    notice.message = in_language(notice, "en")
    return notice
