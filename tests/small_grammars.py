"""One small language in each grammar format, and a grammar of words that are hard to print."""

from pathlib import Path

TEACHING = Path(__file__).resolve().parents[1] / "grammars" / "teaching"

PATR = """
Rule {sentence} S -> NP VP: <NP n> = <VP n>  <S head> = <VP head>
                            <VP head trans arg1> = <NP head trans>.
Rule {intransitive} VP -> V: <VP n> = <V n>  <VP head> = <V head>.
Rule {unused} VP -> V Adv.
Word owl:   NP <n> = sg  <head trans ref> = owl.
Word owls:  NP <n> = pl  <head trans ref> = owls.
Word hoots: V  <n> = sg  <head trans pred> = hoot.
Word hoot:  V  <n> = pl  <head trans pred> = hoot.
"""
FCFG = """
S -> NP[N=?n] VP[N=?n]
VP[N=?n] -> V[N=?n]
VP -> V Adv
NP[N=sg] -> 'owl'
NP[N=pl] -> 'owls'
V[N=sg] -> 'hoots'
V[N=pl] -> 'hoot'
"""
CFG = """
S -> 'owl' Sg | 'owls' 'hoot'
Sg -> 'hoots'
Sg -> Sg Adv
"""
TDL = """
string := *top*.
*list* := *top*.
*ne-list* := *list* & [ FIRST *top*, REST *list* ].
*null* := *list*.
*diff-list* := *top* & [ LIST *list*, LAST *list* ].
number := *top*.  sg := number.  pl := number.
kind := *top*.  s := kind.  np := kind.  v := kind.  adv := kind.
sign := *top* & [ ORTH *diff-list*, KIND kind, N number ].
word := sign.
phrase := sign & [ ARGS *list* ].
pair := phrase & [ ORTH [ LIST #a, LAST #c ],
                   ARGS < [ ORTH [ LIST #a, LAST #b ] ], [ ORTH [ LIST #b, LAST #c ] ] > ].
"""
TDL_FILES = {
    "types.tdl": TDL,
    "rules.tdl": """
sentence := pair & [ KIND s, ARGS < [ KIND np, N #n ], [ KIND v, N #n ] > ].
unused := pair & [ KIND v, ARGS < [ KIND v ], [ KIND adv ] > ].
""",
    "lexicon.tdl": """
owl := word & [ ORTH <! "owl" !>, KIND np, N sg ].
owls := word & [ ORTH <! "owls" !>, KIND np, N pl ].
hoots := word & [ ORTH <! "hoots" !>, KIND v, N sg ].
hoot := word & [ ORTH <! "hoot" !>, KIND v, N pl ].
""",
    "start.tdl": "start := phrase & [ KIND s ].",
}
FORMATS = ("patr", "fcfg", "cfg", "tdl")
SUITE = "1: owl hoots\nowls hoot\n*owl hoot\n0: hoots owl\n"


def write_owls(folder, format_="patr"):
    """The grammar of "owl hoots" and "owls hoot", with one rule that no sentence can use."""
    (folder / "owls.txt").write_text(SUITE)
    if format_ == "tdl":
        (folder / "owls").mkdir()
        for name, text in TDL_FILES.items():
            (folder / "owls" / name).write_text(text)
        return folder / "owls"
    path = folder / f"owls.{format_}"
    path.write_text({"patr": PATR, "fcfg": FCFG, "cfg": CFG}[format_])
    return path


AWKWARD = ["<b>", "a_b", "100%", "</script><i>", "R&D", "\\end{x}", "[#$^~]", "(!--)", "x=y,z"]


def write_awkward(folder):
    """A grammar whose one sentence is AWKWARD, each word being its own feature, value and gloss."""
    quoted = [word.replace("\\", "\\\\") for word in AWKWARD]
    lines = [f"Rule S -> {' '.join(f'W_{n}' for n in range(len(quoted)))}:"]
    lines += [f"  <S head trans arg{n + 1}> = <W_{n} lex>" for n in range(len(quoted))]
    lines += ['  <S head trans pred> = "<u>"  <S odd_name> = "50%".']
    lines += [f'Word "{word}": W <gloss> = "{word}".' for word in quoted]
    (folder / "awkward.patr").write_text("\n".join(lines))
    return folder / "awkward.patr"
