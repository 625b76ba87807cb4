"""The words of a textbook problem in English, Czech and Polish, as patterns on folded text."""

from __future__ import annotations

import re

from ..decoding import fold

SENSE = (
    r"(?:z?ma(?:x|ks)(?:imi[sz]e|imum|ymum|[iy]maliz[a-z]*)?"
    r"|z?min(?:imi[sz]e|imum|imaliz[a-z]*)?)"
)
_EXTREME = (
    r"(?:largest|greatest|least|smallest) value|nej(?:vetsi|mensi) hodnot[au]"
    r"|wartosc naj(?:wieksza|mniejsza)|naj(?:wieksza|mniejsza) wartosc"
)
_OBJECTIVE = (
    r"(?:(?:the )?(?:(?:following|linear) )?(?:objective(?: function)?|function)"
    r"|(?:(?:ucelov|cilov|kriterialn|linearn)[a-z]+ )?funkc[ei]|funkcj[aei](?: celu)?)"
)
# "Example 2:", "(P)" or "1.", and then words such as "find the".
_LEAD = r"(?:\(?\w{1,3}'?[).] |[a-z ]{1,30}[0-9.]{0,6}: ?)?(?:[a-z]{2,20},? ){0,8}?"
_LABEL = r"[^\W\d]\w*+'*(?: ?\([\w ,;.]*+\))?"
_UNITS = r"[^\W\d_]{1,30}(?:[ ,/.]{1,2}[^\W\d_]{1,30}){0,8}\.?"

SENSE_FIRST = re.compile(
    rf"{_LEAD}(?:[zfw][_ ]?(?=\(?{SENSE}\)? ?=))?"
    rf"(?:\((?P<bracketed>{SENSE})\)|(?P<extreme>{_EXTREME})"
    rf"|(?P<sense>{SENSE}|m(?:ax|aks|in)[iy]maln[aei](?= (?:hodnot|wartosc)))"
    r"(?: ?_(?:\{[\w, ]+\}|[a-z]\b)|(?![^\W\d]))(?:\.(?![0-9]))?)"
    r"(?: (?:value(?= of)|hodnotu|wartosc(?= funkcj)))?(?: of)?"
    rf" ?(?:{_OBJECTIVE}(?!\w))? ?[:=]? ?"
)
SENSE_LAST = re.compile(
    rf"(?:-{{1,3}}>|={{1,2}}>|\.{{3,6}}|[ =,(]) ?\(?(?P<sense>{SENSE})[.!]?\)?"
    rf"(?: \[{_UNITS}\]| \([0-9]{{1,3}}\))?(?=$| ?[,;:]| [a-z])"
)
OBJECTIVE_HEADING = re.compile(
    rf"{_OBJECTIVE} ?:? ?|(?:the )?(?:total )?(?:profit|cost|zisk|naklady|zysk|koszt) (?=[0-9])"
)
OBJECTIVE_LABEL = re.compile(rf"(?:[a-z]{{2,20}},? ){{0,5}}(?:- ?)?{_LABEL} ?(?::=|[:=]) ?")
OBJECTIVE_TAIL = re.compile(rf" ?= ?{_LABEL}$|(?<=[0-9]) (?:kc|zl|czk|pln|eur|usd|\[{_UNITS}\])$")

SUBJECT_TO = re.compile(
    r"(?<!\w)(?:subject to(?: the)?(?: following)?(?: constraints| conditions)?"
    r"|subj\. ?to|such that|given that|provided(?: that)?|je-li|jestlize|jezeli|jesli"
    r"|s\. ?t\.?|st\.?(?= ?$|:)"
    r"|(?:under|with) (?:the )?(?:following )?(?:constraints|conditions)"
    r"|(?:za|pri) (?:techto |nasledujicich )?(?:omezujicich )?"
    r"(?:podmin(?:ek|ky|kach)|omezeni(?:ch)?)"
    r"|z\. ?p\.|vzhledem k(?: podminkam| omezenim)?|na mnozine"
    r"|przy (?:nastepujacych )?(?:ograniczeniach|warunkach(?: ograniczajacych)?)"
    r"|pod warunk(?:iem|ami)(?:,? ze)?"
    r"|z zachowaniem warunkow|z ograniczeniami|p\. ?[ow]\.|tak,? (?:aby|ze|by))(?!\w) ?:?"
)
HEADING = re.compile(
    r"(?:st\.?(?= [\w(]| [+-][^ ])|where|with|and|kde|gdzie|oraz)(?!\w) ?:?"
    r"|(?:constraints|(?:vlastni )?omezeni|(?:omezujici )?podminky(?: nezapornosti)?|ograniczenia"
    r"|warunki(?: ograniczajace| brzegowe| nieujemnosci)?|non-?negativity) ?(?::|$)"
)
BOUNDS = re.compile(r"(?:bounds?|meze|granice) ?(?::|$)")
VARIABLES = re.compile(r"(?:variables|promenne|zmienne) ?:")
END = re.compile(r"(?:end|konec|koniec)\.?")
ROW_LABEL = re.compile(
    r"(?:\((?:[0-9]{1,3}|[ivx]{1,4})\)(?= )|\w{1,12}\)|(?:[0-9]{1,3}|[IVX]{1,4})\.(?= )"
    r"|\w[\w .]{0,40}:|[•▪{]) ?"
)
# A line that sets the task or explains a variable. It has no room for a sign or a number.
REMARK = re.compile(
    r"(?!.*(?:negativ|positiv|zaporn|kladn|ujemn|dodatn|integ|celoc|calkow|free|voln|woln))"
    r"(?:(?:[a-d]\) )?(?:solve|vyreste|reste|rozwiaz|rozwiazac) [a-z ,.:-]*"
    r"|(?:(?:let|where|necht|kde|niech|gdzie):? )?\w+ ?(?:[=:-]|\.{3}| (?:is|be|je|to|oznacza)) ?"
    r"(?:the )?(?:number|amount|quantity|pocet|mnozstvi|liczb[ae]|ilosc) [a-z ,()]*)"
)

_POWER = r"(?: ?\^\{?(?:[0-9]{1,3}|n)\}?)?"
_PLUS = r" ?(?:_?0?\+|_\{ ?(?:\+|>= ?0) ?\})"
_IS = r"(?:(?:is|are|je|jsou|jest|sa) |[-:] ?)?"
DOMAINS = {
    "free": r"(?:a )?free(?: in sign| variables?)?|voln[ae] promenn[ae]|urs"
    r"|unrestricted(?: in sign)?|unconstrained|arbitrary|voln[aey]"
    r"|libovoln[aey]|neomezen[aey]|bez omezeni(?: znamenka| na znamenko)?"
    r"|dowoln[aey](?:go znaku)?"
    r"|woln[aey]|swobodn[aey]|nieograniczon[aey](?: co do znaku)?|bez ograniczen(?:ia znaku)?"
    r"|(?:can|may) (?:be negative|take any (?:real )?value)|(?:of )?any sign"
    r"|(?:muze|mohou) (?:byt (?:i )?zaporn[aey]|nabyvat libovolnych hodnot)"
    r"|mo(?:ze|ga) (?:byc ujemn[aey]|przyjmowac dowolne wartosci)|<> ?0|≷ ?0|≶ ?0",
    "real": rf"real|realn[aey]|rzeczywist[aey]|(?:∈|in) ?r{_POWER}",
    "nonnegative": r"non-?negative|nezaporn[aey]|nieujemn[aey]"
    rf"|(?:∈|in) ?r{_POWER}{_PLUS}{_POWER}",
    "nonpositive": r"non-?positive|nekladn[aey]|niedodatni[ae]?",
    "integer": r"integers?|integral|int|celociseln[aey]|cel[ae](?: cisl[ao])?|calkowit[aey]"
    r"|calkowitoliczbow[aey]|∈ ?c|(?:∈|in) ?z" + _POWER,
    "natural": rf"(?:∈|in) ?(?:n ?_?0?{_POWER}|z{_POWER}{_PLUS}{_POWER})",
    "binary": r"binary|bin|binarn[iaey]|(?:∈|in) ?\{ ?0 ?[,;] ?1 ?\}",
}
DOMAIN_LAST = re.compile(
    rf"(?:(?<!\w)|(?=[∈≷≶:]|<>)){_IS}(?:"
    + "|".join(f"(?P<{domain}>{words})" for domain, words in DOMAINS.items())
    + r")(?= ?(?:$|[,;]|(?:and|a|i|oraz) ))"
)
DOMAIN_FIRST = re.compile(
    r"(?:(?P<free>free|urs)|(?P<integer>int|integer)|(?P<binary>bin|binary))(?: ?: ?| )(?=[^\W\d])"
)
EVERY_VARIABLE = re.compile(
    r"(?<!\w)(?:all(?: (?:the )?variables)?|vsechny promenne|wszystkie zmienne)"
    rf"(?= (?:is |are |jsou |sa )?(?:[<>]=|{'|'.join(DOMAINS.values())}))"
    r"(?: (?:are|jsou|sa)(?= ))?"
)
INDEX_RANGE = re.compile(
    r"[,;]? ?\(?(?:(?:for|pro|dla) |∀ ?)?(?<!\w)(?P<index>[ijk]) ?(?:=|∈) ?\{?"
    r"(?P<list>[0-9]{1,4}(?:[, ]{1,2}[0-9]{1,4}|[, ]{0,2}\.{2,3}[, ]{0,2}(?:[0-9]{1,4}|[mn]))+)"
    r"\}?\)?"
    r"|,? ?(?:for (?:all|each|every)|pro (?:vsechna|kazde)|dla (?:kazdego|wszystkich)|∀) ?[ijk]\b"
    r"(?:(?:, ?| and | a | oraz )[jk]\b(?! ?[<>=]))?"
)
MAGNITUDE = re.compile(
    r"\b(?:(?:hundred|thousand|dozen|[mb]ill?ion|miliard|tisic|tysi[ae]c|percent|procent)[a-z]*"
    r"|tis|tys|mil|mln|mld|bn)\b"
)
CONJUNCTIONS = ("and", "a", "i", "oraz")
INFINITIES = ("inf", "infinity", "∞")


def words_in(text: str) -> list[str]:
    """Whatever could be a name, in lower case."""
    return re.findall(r"[^\W\d]\w*", text.lower())


def folded(text: str) -> str:
    """`fold`, letter for letter, so that a match's positions hold in the original too."""
    if text.isascii():
        return text.lower()
    return "".join((fold(char) or char)[0] if char.isalpha() else char for char in text)
