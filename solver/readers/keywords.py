"""The words of a textbook problem in English, Czech and Polish, as patterns on folded text."""

from __future__ import annotations

import re

from ..decoding import fold

SENSE = (
    r"(?:z?ma(?:x|ks)(?:imi[sz]e|imum|ymum|[iy]maliz[a-z]*)?"
    r"|z?min(?:imi[sz]e|imum|imaliz[a-z]*)?)"
)
_OBJECTIVE = (
    r"(?:(?:the )?(?:objective(?: function)?|function)|(?:ucelov|cilov)[a-z]+ funkc[ei]"
    r"|funkc[ei]|funkcj[aei](?: celu)?)"
)
_FIND = r"(?:find(?: the)?|najdete|naleznete|urcete|znajdz|wyznacz)"
_LABEL = r"[^\W\d]\w*'*(?: ?\([\w ,;.]*\))?"

SENSE_FIRST = re.compile(
    rf"(?:{_OBJECTIVE} ?:? ?|{_FIND} |[zfw][_ ]?(?={SENSE} ?=))?"
    rf"(?:\((?P<bracketed>{SENSE})\)|(?P<sense>{SENSE})(?![^\W\d])(?:\.(?![0-9]))?)"
    rf"(?: of)? ?(?:{_OBJECTIVE}(?!\w))? ?[:=]? ?"
)
SENSE_LAST = re.compile(
    rf"(?:-{{1,3}}>|={{1,2}}>|\.{{3,6}}|[ =,(]) ?\(?(?P<sense>{SENSE})[.!]?\)?(?=$| ?[,;:]| [a-z])"
)
OBJECTIVE_HEADING = re.compile(rf"{_OBJECTIVE} ?:? ?")
OBJECTIVE_LABEL = re.compile(rf"{_LABEL} ?(?::=|[:=]) ?")
OBJECTIVE_TAIL = re.compile(rf" ?= ?{_LABEL}$")

SUBJECT_TO = re.compile(
    r"(?<!\w)(?:subject to(?: the)?(?: constraints)?|subj\. ?to|such that|s\. ?t\.?|st\.?(?= ?$|:)"
    r"|(?:under|with) (?:the )?(?:constraints|conditions)"
    r"|za (?:omezujicich )?podmin(?:ek|ky)|za omezeni|pri (?:omezenich|podminkach)|z\. ?p\."
    r"|vzhledem k(?: podminkam| omezenim)?|na mnozine"
    r"|przy (?:ograniczeniach|warunkach(?: ograniczajacych)?)|pod warunk(?:iem|ami)(?:,? ze)?"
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
    r"(?:\((?:[0-9]{1,3}|[ivx]{1,4})\)(?= )|\w{1,12}\)|[0-9]{1,3}\.(?= )|\w[\w .]{0,40}:|[•▪{]) ?"
)
ROW_NUMBER = re.compile(r"(?<=[0-9,;.]) \((?:[0-9]{1,3}|[^\W\d_][^\W\d_]+(?: [^\W\d_]+)*)\)$")

_IS = r"(?:(?:is|are|je|jsou|jest|sa) |[-:] ?)?"
DOMAINS = {
    "free": r"free|urs|unrestricted(?: in sign)?|unconstrained|arbitrary|real|voln[aey]"
    r"|libovoln[aey]|neomezen[aey]|realn[aey]|bez omezeni(?: znamenka)?|dowoln[aey](?:go znaku)?"
    r"|woln[aey]|swobodn[aey]|nieograniczon[aey](?: co do znaku)?|rzeczywist[aey]"
    r"|bez ograniczen(?:ia znaku)?|(?:∈|in) ?r|<> ?0|≷ ?0|≶ ?0",
    "nonnegative": r"non-?negative|nezaporn[aey]|nieujemn[aey]|(?:∈|in) ?r_?\+",
    "nonpositive": r"non-?positive|nekladn[aey]|niedodatni[ae]?",
    "integer": r"integers?|integral|int|celociseln[aey]|cel[ae](?: cisl[ao])?|calkowit[aey]"
    r"|calkowitoliczbow[aey]|(?:∈|in) ?z",
    "natural": r"(?:∈|in) ?(?:n_?0?|z_?\+)",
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
    r"(?P<list>[0-9]{1,4}(?:[, ]{1,2}[0-9]{1,4}|[, ]{0,2}\.{2,3}[, ]{0,2}(?:[0-9]{1,4}|n))+)\}?\)?"
    r"|,? ?(?:for (?:all|each|every)|pro (?:vsechna|kazde)|dla (?:kazdego|wszystkich)|∀) ?[ijk]\b"
)
CONJUNCTIONS = ("and", "a", "i", "oraz")
INFINITIES = ("inf", "infinity", "∞")


def folded(text: str) -> str:
    """`fold`, letter for letter, so that a match's positions hold in the original too."""
    if text.isascii():
        return text.lower()
    return "".join((fold(char) or char)[0] if char.isalpha() else char for char in text)
