"""Whatever the text, each of our parsers gives a result or one of our errors, and ends. Seeded."""

import contextlib
import datetime as dt
import gzip
import json
import os
import random
import re
import typing

import pytest

import xlpricing as xp
from tests.support import audits, services
from tests.support.books import write_book
from xlpricing.book.marks import book_to_price, mark
from xlpricing.cells.outputs import UNEXPECTED
from xlpricing.core.errors import FileError
from xlpricing.files import archives
from xlpricing.files.archives import zip_up
from xlpricing.market import store
from xlpricing.market.importing import import_files
from xlpricing.market.readers import grids, read, read_content
from xlpricing.market.records import Observation, Record
from xlpricing.market.status import status
from xlpricing.market.table import Source

pytestmark = pytest.mark.filterwarnings("ignore::xlpricing.SuspectInputWarning")
ROUNDS = int(os.environ.get("XLPRICING_FUZZ_ROUNDS", "120"))
DAY = dt.date(2026, 10, 30)
ODD = [
    *"()[]{}<>\"'!$%&*+,-./:;=@^|#\t\n \0",
    "",
    "0",
    "00",
    "13",
    "31",
    "99",
    "0000",
    "9999",
    "1e999",
    "nan",
    "inf",
    "٣",
    "²",
]
ODD += ["9" * 400, "(" * 300, " " * 3000, "a1" * 2000, "1." * 500, "ç", "\ufeff", "null", "fev", "Total", "bps", "R$"]
NAMES = ["B35", "NTNB 35", "LTN 010128", "LTN jan/28", "Tesouro IPCA+ com Juros Semestrais 2035", "BRSTNCNTB0O7"]
NAMES += ["NTN-F 01/01/2031", "LFT 20290301", "Tesouro Renda+ Aposentadoria Extra 2040", "DI1F28", "DAPK35"]
FILES = {
    "positions": "Carteira em 30/10/2026\nFundo;Título;Vencimento;Taxa (% a.a.);Qtde (mil);C/V;VNA\n"
    "A;LTN jan/28;;14,5;1,5;C;\nB;NTN-B;15/05/2035;IPCA + 7,5%;(2);V;4.771,575461\nTotal;;;;3,5;;\n",
    "other headers": "ISIN,date,spread (bps),notional R$,pu\n"
    "LFT 010329,2026-10-30,9,1000000,\nDI1F28,2026-10-30,1450,10,\n",
    "rates": services.RATES.format(day=DAY),
    "vnas": services.VNAS.format(day=DAY),
    "curves": services.CURVES.format(day=DAY),
    "auctions": json.dumps({"registros": [services.AUCTION]}),
    "aggregates": '[{"id":"2266","resultados":[{"series":[{"serie":{"202310":"6716.74","202311":"6735.55"}}]}]}]',
    "series": "data;11 - Taxa de juros - Selic - % a.d.\n29/10/2026;0,050788\n30/10/2026;0,050788\n",
    "releases": "index,month,released\nIPCA,2026-09,2026-10-09\nIGP-M,2026-10,2026-10-29\n",
    "futures": "<Document><PricRpt><TradDt><Dt>2026-10-30</Dt></TradDt><TckrSymb>DI1F29</TckrSymb>"
    "<AdjstdQt>74000.00</AdjstdQt><AdjstdQtTax>14.9</AdjstdQtTax></PricRpt></Document>",
    "page": services.PAGE.decode(),
    "debentures": services.DEBENTURES,
    "holidays": "Data;Feriado\n02/11/2026;Finados\n15/11/2026;Proclamação da República\n",
    "IMA": services.IMA,
    "IMA's bonds": services.IMA.partition("\n\n")[2],
    "Copom": "Reunião;Data\n282;04/11/2026\n283;09/12/2026\n284;27/01/2027\n",
    "past rates": "Data;Título;Vencimento;Taxa\n29/10/2020;LTN;01/01/2024;5,5%\n30/10/2020;DI1F25;;6,75%\n",
    "TaxaSwap": "0006970010120261030T1PRE  DIxPRE         0000400001+00000136500000F00001\n"
    "0006980010120261030T1PRE  DIxPRE         0036800252+00000141200000M00368\n",
    "CDA": "DENOM_SOCIAL;DT_COMPTC;TP_APLIC;QT_POS_FINAL;VL_MERC_POS_FINAL;TP_TITPUB;CD_ISIN;CD_SELIC;DT_VENC\n"
    "ALFA;2026-10-30;Títulos Públicos;100.000000;85466.84;LETRAS DO TESOURO NACIONAL;;100000;2028-01-01\n"
    "ALFA;2026-10-30;Operações Compromissadas;3.000000;9000.00;NOTAS DO TESOURO NACIONAL SERIE B;BRSTNCNTB0O7;"
    "760199;2035-05-15\n",
    "position XML 4.01": "<arquivoposicao_4_01><fundo><header><nome>ALFA</nome><dtposicao>20261030</dtposicao></header>"
    "<titpublico><codativo>100000</codativo><dtvencimento>20280101</dtvencimento><qtdisponivel>70</qtdisponivel>"
    "<puposicao>854.6684</puposicao><classeoperacao>V</classeoperacao></titpublico>"
    "<titpublico><isin>BRSTNCNTB0O7</isin><qtdisponivel>3</qtdisponivel><dtoperacao>20261030</dtoperacao>"
    "<pucompra>4300.5</pucompra><compromisso><dtretorno>20261103</dtretorno><txoperacao>13.65</txoperacao>"
    "<classecomp>C</classecomp></compromisso></titpublico>"
    "<futuros><ativo>DI1</ativo><serie>F28</serie><quantidade>10</quantidade><vlajuste>-12.5</vlajuste></futuros>"
    "<provisao><credeb>D</credeb><valor>750.84</valor></provisao></fundo></arquivoposicao_4_01>",
    "position XML 5": '<Document xmlns="urn:x"><SctiesBalAcctgRpt><StmtGnlDtls><StmtDtTm><Dt>2026-10-30</Dt></StmtDtTm>'
    "</StmtGnlDtls><SubAcctDtls><BalForSubAcct><FinInstrmId><ISIN>BRSTNCNTB0O7</ISIN><Desc>NTNB</Desc><OthrId>"
    "<Id>GOVE</Id><Tp><Prtry>TABELA NIVEL 1</Prtry></Tp></OthrId></FinInstrmId><FinInstrmAttrbts>"
    "<MtrtyDt>2035-05-15</MtrtyDt></FinInstrmAttrbts><AggtBal><ShrtLngInd>SHOR</ShrtLngInd><Qty><Qty><Qty>"
    "<Unit>2</Unit></Qty></Qty></Qty></AggtBal><PricDtls><Tp><Cd>MRKT</Cd></Tp><Val><Amt>4364.77</Amt></Val>"
    "</PricDtls><AcctBaseCcyAmts><HldgVal><Amt>8729.55</Amt><Sgn>false</Sgn></HldgVal></AcctBaseCcyAmts>"
    "</BalForSubAcct></SubAcctDtls></SctiesBalAcctgRpt></Document>",
}
SOURCE = Source("db261030.txt", "db261030.txt")  # The debentures' file has its date only in its name.
XML = [kind for kind, text in FILES.items() if text.startswith("<") and kind != "page"]
STORED = [kind for kind in FILES if kind not in ("positions", "other headers", "CDA") and "XML" not in kind]
FORMULAS = [
    "NETWORKDAYS($A$1,B1,H!$A$1:$A$9)-1",
    "1000/(1+13.5%)^(NETWORKDAYS.INTL(A1,WORKDAY(B1-1,1,H!A:A),1,H!A1:A9)/252)",
    "TRUNC(1000/POWER(1+C1,D1/252),6)",
    "(1+IRR(C2:C4))^2-1",
    "XIRR(C2:C4,B2:B4)",
    "YIELD(A1,B1,0.1,95,100,2)+PRICE(A1,B1,0.1,C1,100,2,0)",
    "(1000/C3)^(252/D1)-1",
    'IFERROR(LTN_PU(A1,B1,C1:C2),XLP_ERRO(D1)&"x")',
    'SUMPRODUCT(C2:C4/(1+C1)^({1;2;3}/252))+DATEVALUE("02/01/2020")+INDEX(H!A:A,2)',
]


def mutated(draw, text, odd=ODD):
    pieces = re.findall(r"\w+|.", text, re.DOTALL)
    for _ in range(draw.choice((1, 1, 2, 4))):
        at, kind = draw.randrange(len(pieces) + 1), draw.random()
        new = [] if kind < 0.2 else [draw.choice(pieces or odd)] if kind < 0.5 else [draw.choice(odd)]
        pieces[at : at + draw.choice((0, 1, 1, 1, 3))] = new
    return "".join(pieces)


def with_a_digit_changed(draw, text):
    """It keeps a layout of fixed columns, and so reaches the checks behind the parser."""
    at = draw.choice([at for at, character in enumerate(text) if character.isdigit()])
    return text[:at] + draw.choice("0123456789") + text[at + 1 :]


def with_an_element_changed(draw, text):
    """Still well formed: one element is left out, repeated, or given other text."""
    leaf = draw.choice(list(re.finditer(r"<(\w+)>([^<]*)</\1>", text)))
    other = re.sub("[<&\0]", "", mutated(draw, leaf[2]))
    new = draw.choice(("", leaf[0] * 2, *[f"<{leaf[1]}>{other}</{leaf[1]}>"] * 4))
    return text[: leaf.start()] + new + text[leaf.end() :]


def variants(kind, count):
    draw = random.Random(kind)
    changes = (mutated, with_a_digit_changed, with_an_element_changed if kind in XML else mutated)
    return (draw.choice(changes)(draw, FILES[kind]) for _ in range(count))


@contextlib.contextmanager
def only_our_errors(given):
    try:
        yield
    except xp.XlPricingError as error:
        assert len(str(error)) > 10 and UNEXPECTED not in str(error), given
    except Exception as error:
        raise AssertionError(re.sub(r"(.{1,2})\1{20,}", r"\1...", repr(given))) from error


@pytest.mark.parametrize("name", NAMES)
def test_names(name):
    draw = random.Random(name)
    for text in (mutated(draw, name) for _ in range(ROUNDS * 2)):
        with only_our_errors(text):
            assert 1995 <= xp.titulo_vencimento(text).year <= 2099


@pytest.mark.parametrize("kind", FILES)
def test_files(kind):
    assert read_content(FILES[kind].encode(), SOURCE)
    for text in variants(kind, ROUNDS * 3 // 2):
        with only_our_errors(text):
            marks = mark(book_to_price(read_content(text.encode(), SOURCE), SOURCE.name, None))
            assert all(row.pu is not None or row.reason for row in marks)


@pytest.mark.parametrize("kind", STORED)
def test_whatever_is_imported_can_be_read_back(kind, tmp_path):
    path = tmp_path / SOURCE.file_name
    path.write_bytes(FILES[kind].encode())
    assert not import_files([path]).failures
    for text in variants(kind, ROUNDS // 2):
        path.write_bytes(text.encode())
        try:
            import_files([path], replace=True)
            for record in set(typing.get_args(Record)) - {Observation}:
                store.select(store.store_path(), record)
            store.load(store.store_path())
        except Exception as error:
            raise AssertionError(text[:2000]) from error
    assert list(status())


def self_extracting(content):
    """As B3 ships its TS file."""
    return zip_up({"TaxaSwap.ex_": b"MZ" + bytes(60) + zip_up({"TaxaSwap.txt": content})})


PACKINGS = {
    "TS": self_extracting,
    "zip": lambda content: zip_up({"file": content}),
    "gzip": lambda content: gzip.compress(content, mtime=0),
}


@pytest.mark.parametrize("packing", PACKINGS)
def test_a_damaged_archive_is_refused_or_gives_the_same_rows(packing):
    draw, plain = random.Random(packing), FILES["TaxaSwap"].encode()
    packed, rows = PACKINGS[packing](plain), read_content(plain, SOURCE)[0].rows
    assert read_content(packed, SOURCE)[0].rows == rows
    for _ in range(ROUNDS * 3):
        at = draw.randrange(len(packed))
        damaged = packed[:at] + draw.randbytes(draw.choice((0, 1, 1))) + packed[at + draw.choice((1, 1, 1, 999)) :]
        with only_our_errors(damaged):
            assert read_content(damaged, SOURCE)[0].rows == rows


@pytest.mark.parametrize("packing", [*PACKINGS, "none"])
@pytest.mark.parametrize("kind", ["TaxaSwap", "IMA", "CDA", "position XML 5"])
def test_the_limit_of_size_holds_however_a_file_is_packed(kind, packing, monkeypatch, tmp_path):
    assert archives.MAX_UNPACKED == 200 * 2**20
    monkeypatch.setattr(archives, "MAX_UNPACKED", 5000)
    path, pack = tmp_path / "file", PACKINGS.get(packing, bytes)
    path.write_bytes(pack(FILES[kind].encode().ljust(5000, b"\n")))
    assert read(path)
    path.write_bytes(pack(FILES[kind].encode().ljust(5001, b"\n")))
    with pytest.raises(FileError, match="too large"):
        read(path)


@pytest.mark.parametrize("kind", ["TaxaSwap", "IMA", "CDA", "Copom", "debentures"])
def test_the_limit_of_lines(kind):
    with pytest.raises(FileError, match="the limit is 1,100,000"):
        read_content(FILES[kind].encode() + b"\n" * grids.MAX_ROWS, SOURCE)


@pytest.mark.parametrize("packing", ["zip", "gzip"])
def test_archives_are_opened_three_deep(packing):
    pack = PACKINGS[packing]
    content = pack(pack(pack(FILES["Copom"].encode())))
    assert read_content(content, SOURCE)
    with pytest.raises(FileError):
        read_content(pack(content), SOURCE)


@pytest.mark.parametrize("kind", XML)
def test_deeply_nested_xml_is_refused(kind):
    text = FILES[kind].replace("</", "<a>" * 100_000 + "</a>" * 100_000 + "</", 1)
    with pytest.raises(FileError, match="corrupt"):
        read_content(text.encode(), SOURCE)


@pytest.mark.parametrize("kind", ["position XML 4.01", "position XML 5"])
def test_a_position_file_may_declare_no_entities(kind):
    with pytest.raises(FileError, match="document type"):
        read_content(f'<!DOCTYPE a [<!ENTITY b "c">]>{FILES[kind]}'.encode(), SOURCE)


@pytest.mark.parametrize("depth", [900, 100_000])
def test_deeply_nested_json_is_refused(depth):
    with pytest.raises(FileError):
        read_content(b'[{"data":' + b"[" * depth + b"]" * depth + b"}]", SOURCE)


@pytest.mark.parametrize("formula", FORMULAS)
def test_formulas(formula, run, tmp_path):
    draw = random.Random(formula)
    odd = [each for each in ODD if each.isprintable() and len(each) < 500] + [
        "A1:B9",
        "E1",
        "Z99",
        "H!",
        "#REF!",
        "-1",
        "TRUE",
    ]
    cells = {"A1": DAY, "B1": dt.date(2028, 1, 1), "C1": 0.135, "D1": "=NETWORKDAYS(A1,B1)", "C2": -950, "C3": 48.80885}
    cells |= {"C4": 1048.80885, "B2": DAY, "B3": dt.date(2027, 1, 1), "B4": dt.date(2027, 7, 1)}
    for _ in range(max(ROUNDS // 40, 1)):
        tried = {f"E{row}": "=" + mutated(draw, formula, odd) for row in range(1, 21)}
        book = write_book(tmp_path / "book.xlsx", cells | tried, H={"A1": dt.date(2026, 11, 2)})
        with only_our_errors(tried):
            assert run("recalc", book, "-o", tmp_path / "out.xlsx", "--force").code < 2
            assert run("audit", book, "--fix", tmp_path / "fixed.xlsx", "--force").code < 2


PRICERS = {
    "counted": audits.table(days=f"=NETWORKDAYS($H$1,A{{}},{audits.LIST})") | {"E1": "NTN-F"},
    "sought": audits.table() | {"E1": "NTN-F", "H2": 0.137512345678, "G3": "PU", "H3": 969.46, "H6": "=H5-H3"},
    "indexed": audits.table(audits.NTNB, 2.956301, 100) | {"G3": "VNA", "H3": audits.VNA, "H6": "=H5*H3/100"},
}
TYPED = [0, -1, 1, 100, 13.75, -0.999, "x", None, 46400, 20290101, 1e15, "LTN", "Taxa", "PU", "VNA"]


@pytest.mark.parametrize("name", PRICERS)
def test_a_pricer_with_slips_is_audited_reported_and_converted(name, run, tmp_path, monkeypatch):
    draw, book = random.Random(name), tmp_path / "book.xlsx"
    for _ in range(ROUNDS // 10):
        cells = dict(PRICERS[name])
        for at in draw.sample(sorted(cells), 2):
            is_formula = str(cells[at]).startswith("=")
            cells[at] = "=" + mutated(draw, cells[at][1:], ["*2", "%", "H3"]) if is_formula else draw.choice(TYPED)
        book.write_bytes(audits.book_bytes(cells))
        monkeypatch.setenv("XLPRICING_LANG", draw.choice(("en", "pt")))
        with only_our_errors(cells):
            ran = run("audit", book, "-o", tmp_path / "report.xlsx", "--convert", tmp_path / "new.xlsx", "--force")
            assert ran.code < 2 or re.search("no copy was written|nenhuma cópia", ran.err)


@pytest.mark.parametrize("command", ["price", "recalc", "audit"])
def test_a_workbook_with_a_damaged_part(command, run, tmp_path):
    draw, book = random.Random(command), tmp_path / "book.xlsx"
    cells = {"A1": "Papel", "B1": "Data", "C1": "Taxa", "A2": "LTN jan/28", "B2": DAY, "C2": 0.14}
    parts = archives.unzip(audits.book_bytes(cells | {"D2": "=LTN_PU(B2,46753,C2)"}, []), "book")
    for name in draw.choices([name for name in parts if re.search("sheet1|workbook|sharedS|styles", name)], k=ROUNDS):
        text = parts[name].decode()
        value = draw.choice(list(re.finditer(r'(?<==")[^"]+|(?<=>)[^<\n]+', text)))
        damaged = text[: value.start()] + mutated(draw, value[0]) + text[value.end() :]
        book.write_bytes(zip_up(parts | {name: damaged.encode()}))
        with only_our_errors(damaged):
            assert run(command, book).code <= 2


@pytest.mark.parametrize("kind", ["positions", "CDA", "position XML 4.01"])
def test_whatever_is_priced_can_be_reported_in_portuguese(kind, run, tmp_path, monkeypatch):
    monkeypatch.setenv("XLPRICING_LANG", "pt")
    outputs = "--report", tmp_path / "report.xlsx", "-o", tmp_path / "marks.xlsx", "--force"
    for text in variants(kind, ROUNDS // 6):
        (tmp_path / "book").write_bytes(text.encode())
        with only_our_errors(text):
            assert run("price", tmp_path / "book", *outputs).code <= 2
