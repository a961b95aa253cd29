"""Which column is taken for what, which lines are positions, and what is said of the rest."""

import pytest

from tests.book.tables import numbers, refusal, table_of
from xlpricing.book.reading.roles import role_name
from xlpricing.core.errors import FileError

LTN, NTNF = "LTN jan/28", "NTN-F 2031"
ROLES = {
    "share": "% CDI;% do DI;% Indexador;CDI %",
    "rate": "Taxa MtM;TaxaMtM;txIndicativa;Spread",
    "own_rate": "Taxa de emissão;Taxa compra;Remuneração;Contrato",
    "quantity": "Qtde a mercado;Posição atual;Contratos",
    "amount": "Posição a mercado;Saldo (R$);Saldo bruto;Valor de mercado",
    "cost": "Valor aplicado;Saldo aplicado (R$)",
    "": "Saldo anterior;Taxa CDI;Dias até o vencimento;Saldo IR (R$);PU par",
    "maturity": "DtVencimento;Vencimento " + "x" * 69,
    None: "Obs;CDI;% do PL;Vencimento " + "x" * 70,
}


@pytest.mark.parametrize(("role", "header"), [(role, each) for role, some in ROLES.items() for each in some.split(";")])
def test_a_headers_role(role, header):
    assert role_name(header) == role


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        (f"Obs;Qtd;Taxa|{LTN};1;9%", "bond = 'Obs', rate = 'Taxa', quantity = 'Qtd'"),
        (f"Tipo;Ativo;Qtd|LTN;{LTN};1", "bond = 'Ativo', quantity = 'Qtd'; not used: 'Tipo'"),
        (f"Tipo;Ativo;Qtd|{LTN};{LTN};1|{LTN};{NTNF};1", "bond = 'Ativo', quantity = 'Qtd'; not used: 'Tipo'"),
        (f"Tipo;Ativo;Qtd|Cotas;{LTN};1|Ações;{LTN};1", "bond = 'Ativo', quantity = 'Qtd'"),
        (f"Código;Obs;Qtd|abc;{LTN};1", "bond = 'Obs', quantity = 'Qtd'; not used: 'Código'"),
        ("Ativo;Classe;Qtd|Alfa;Ações;1", "bond = 'Ativo', quantity = 'Qtd'"),
        ("Nome;ISIN;Qtd|abc;BRSTNCLTN897;1", "quantity = 'Qtd', isin = 'ISIN'; not used: 'Nome'"),
        (
            "Código Selic;Vencimento;Qtd|100000;01/01/2028;1",
            "bond = 'Código Selic', maturity = 'Vencimento', quantity = 'Qtd'",
        ),
        (f"Papel;Taxa A;Taxa MtM|{LTN};9%;8%", "bond = 'Papel', rate = 'Taxa MtM'; not used: 'Taxa A'"),
        (f"Papel;Taxa A;Taxa|{LTN};9%;8%", "bond = 'Papel', rate = 'Taxa'; not used: 'Taxa A'"),
        (
            f"Papel;Qtd;PU;PU Anbima|{LTN};1;8;9",
            "bond = 'Papel', published_pu = 'PU Anbima', quantity = 'Qtd'; not used: 'PU'",
        ),
        (f"Papel;Lotes;Qtd A;;Obs|{LTN};1;2;x;y", "bond = 'Papel', quantity = 'Qtd A'; not used: 'Lotes', 'Obs'"),
        (f"Papel;Comprada;Vendida|{LTN};2;1", "bond = 'Papel', bought = 'Comprada', sold = 'Vendida'"),
        (
            f"Papel;Qtd livre;Qtd garantia;C/V|{LTN};2;1;C",
            "bond = 'Papel', side = 'C/V', part = 'Qtd livre', part = 'Qtd garantia'",
        ),
        (
            f";Taxa;;Quantidade|Papel;Compra;Mercado;Atual|{LTN};9%;8%;1",
            "bond = 'Papel', rate = 'Taxa Mercado', quantity = 'Quantidade Atual', own_rate = 'Taxa Compra'",
        ),
        (
            f";Compra;;Mercado;|Papel;Taxa;PU;Taxa;PU|{LTN};9%;1;8%;2",
            "bond = 'Papel', rate = 'Mercado Taxa', published_pu = 'Mercado PU', "
            "trade_pu = 'Compra PU', own_rate = 'Compra Taxa'",
        ),
        (
            f"Papel;Qtd;Taxa;Taxa|;;compra;mercado|{LTN};1;9%;8%",
            "bond = 'Papel', rate = 'Taxa mercado', quantity = 'Qtd', own_rate = 'Taxa compra'",
        ),
        (f"Banco Alfa;Mesa|Papel;Qtd|{LTN};1", "bond = 'Papel', quantity = 'Qtd'"),
    ],
)
def test_the_columns_that_are_taken(text, reading):
    assert table_of(text).reading == [f"columns: {reading}"]


@pytest.mark.parametrize(
    ("columns", "reading", "quantity"),
    [
        (
            {"rate": "Taxa (bps)"},
            "rate = 'Taxa (bps)' in basis points, quantity = 'Qtd', side = 'Obs'; not used: 'Taxa (%)'",
            -5,
        ),
        ({"rate": "", "side": ""}, "quantity = 'Qtd'; not used: 'Taxa (%)', 'Taxa (bps)', 'Obs'", 5),
        (
            {"rate": "taxa (%)", "none": "Obs"},
            "rate = 'Taxa (%)' in percent, quantity = 'Qtd'; not used: 'Taxa (bps)', 'Obs'",
            5,
        ),
    ],
)
def test_the_user_chooses_a_column_or_sets_it_aside(columns, reading, quantity):
    table = table_of(f"Papel;Qtd;Taxa (%);Taxa (bps);Obs|{LTN};5;12,5;90;Venda", **columns)
    assert table.reading == [f"columns: bond = 'Papel', {reading}"]
    assert (numbers(table, "quantity"), table.column("warning")) == ([quantity], [None])


def test_the_users_column_of_names_is_not_judged():
    assert table_of(f"Papel;Obs;Qtd|{LTN};{NTNF};1", bond="Obs").column("bond") == [NTNF]


def test_where_nothing_names_a_security_the_first_column_is_the_name():
    table = table_of("Obs;Vencimento;Qtd;Nota|Alfa;01/01/2028;1;x|Ações")
    assert table.column("bond") == ["Alfa"]


@pytest.mark.parametrize(
    ("role", "word"),
    {"settlement": "Dia", "maturity": "Venc", "rate": "Taxa", "quantity": "Qtd", "vna": "VNA", "coupon": "Cupom",
     "start_rate": "Taxa inicial", "bought": "Qtd comprada", "sold": "Qtd vendida", "bond": "Papel"}.items(),
)  # fmt: skip
def test_two_columns_for_one_role_are_refused(role, word):
    first, second = (f"{word} (a)", f"{word} (b)")
    cell = LTN if role == "bond" else 1
    text = f"Relatório|{'Obs' if role == 'bond' else 'Papel'};Taxa compra;{first};{second}|{LTN};9%;{cell};{cell}"
    assert refusal(FileError, table_of, text) == (
        f"book.csv, line 2: {first!r} and {second!r} could both be the {role}: "
        f"rename one, or choose with --column {role}=HEADER"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"Papel;Qtd;C/V;C/V|{LTN};1;C;V", "book.csv, line 1: two columns are headed 'C/V': rename one"),
        ("Papel;Qtd", "book.csv has a header and no rows"),
        ("Papel;Qtd|LTN;1", "book.csv has no column headed Vencimento or maturity: add it, or rename it"),
        ("Vencimento;Taxa|01/01/2028;9%", "book.csv has no column headed Título or bond: add it, or rename it"),
    ],
)
def test_a_table_that_cannot_be_read(text, message):
    assert refusal(FileError, table_of, text) == message


RATES = "{header} looks like rates, and is not used: choose it with --column rate=, or head it Taxa"
SIDE = "{header} says {cell}, which is not taken for its side: choose it with --column side=, or head it C/V"
OPERATION = "{header} says {cell}, and it is valued as an outright position"
CURRENCY = "{header} says {cell}, and its figures are taken as reais"
LAG = "{header} says {cell}, which is not taken for its settlement: if it is that, head it Liquidação"
UNREAD = "{header} says {cell}, which cannot be read"


@pytest.mark.parametrize(
    ("header", "doubtful", "harmless", "warning"),
    [
        ("Moeda", "USD;EUR", "BRL;R$;Real;reais", CURRENCY),
        ("CCY", "USD", "BRL", CURRENCY),
        ("Currency", "USD", "BRL", CURRENCY),
        (
            "Obs",
            "Termo;Operação a termo;Empréstimo;Aluguel;Lastro;Strip;Cupom destacado;Cancelada;Estorno",
            "USD;Lastro ok",
            OPERATION,
        ),
        ("Obs", "Termo " + "x" * 194, "Termo " + "x" * 195, OPERATION),
        ("Obs", "Vendido ontem;Venda;V;v;Short;Tomado", "S;D;C;Compra;a;b;c;e;f;g;h;i;j;k;m", SIDE),
        ("Short?", "S;Sim", "N;Não", SIDE),
        (
            "Movimento",
            "Troca;Doação;Cessão",
            "Compra;Definitiva;Final;Outright;À vista;Posição;Saldo;Estoque;Lote 7",
            SIDE,
        ),
        ("Obs", "D+1;T2", "D+0;À vista", LAG),
        ("Liquidez", "", "D+1;D+2", LAG),
        ("Carência", "", "D+1", LAG),
        ("Movimento", "", "Troca", SIDE),
        ("Nota", "14,5;13,25", "", RATES),
        ("Nota", "14%;29%", "", RATES),
        ("Nota", "0,145", "", RATES),
        ("Juros", "14,5", "", RATES),
        ("Nota", "", "14;13", RATES),
        ("Nota", "", "14,5;30", RATES),
        ("Nota", "", "14,5;-30", RATES),
        ("Nota", "", "14%;30%", RATES),
        ("Nota", "", "14,5;alta", RATES),
        ("Nota", "", "24,5;25,5;26;23,5", RATES),
        ("Nota", "", "24,5;25,5;26;24,75", RATES),
        ("Nota", "24,5;25,5;26;23", "", RATES),
        ("Nota", "24,5;25,5;26;25", "", RATES),
        ("Peso", "", "14,5", RATES),
        ("Taxa adm", "", "1,5", RATES),
        ("PU par", "", "14,5", RATES),
        ("Data da compra", "31/02/2026;#REF!", "00/00/0000;n/a;nunca;02/01/2026", UNREAD),
        ("Financeiro", "1 ou 2", "nada;7", UNREAD),
    ],
    ids=lambda each: (each or "")[:12],
)
def test_an_unused_cell_that_could_change_its_row_is_told(header, doubtful, harmless, warning):
    doubtful, harmless = (text.split(";") if text else [] for text in (doubtful, harmless))
    table = table_of(f"Papel;Qtd;{header}|" + "|".join(f"{LTN};5;{cell}" for cell in doubtful + harmless))
    shown = (repr(cell) if len(cell) < 58 else f"{repr(cell)[:57]}..." for cell in doubtful)
    assert table.column("warning") == [warning.format(header=repr(header), cell=cell) for cell in shown] + [None] * len(
        harmless
    )


def test_a_doubt_is_only_of_the_rows_that_it_could_change():
    table = table_of(f"Papel;Qtd;Taxa;Nota;Obs|{LTN};0;;14,5;Vendido ontem|{LTN};-0,5;9%;13,5;Vendido ontem")
    both = f"{RATES.format(header=repr('Nota'))}; {SIDE.format(header=repr('Obs'), cell=repr('Vendido ontem'))}"
    assert table.column("warning") == [both, None]


@pytest.mark.parametrize(
    "text",
    [
        f"Papel;Qtd;C/V;Movimento|{LTN};5;C;Troca|{LTN};5;C;Cessão",
        f"Papel;Qtd;Liquidação;Obs|{LTN};5;D+1;D+2",
        f"Papel;Qtd;Data da operação;Data operação 2|{LTN};5;02/01/2026;x|{LTN};5;02/01/2026;y",
        f"Papel;Qtd;Operação|{LTN};5;Compromissada|{LTN};5;Troca",
    ],
    ids=["side", "lag", "date", "kind"],
)
def test_no_doubt_where_another_column_has_settled_it(text):
    assert not any(table_of(text).column("warning"))


@pytest.mark.parametrize(
    ("line", "is_skipped"),
    {
        "Total;;;30": True, "Sub-total;;3;30": True, "Soma;;;": True, "Média;;;15": True,
        "Patrimônio líquido;;;9": True, "Carteira total;;;99": True,
        ";Total;;30": True, ";;3;": True, ";;;30,04": True, ";;;20": True, ";;;70": True, ";;4;": True,
        ";;;30,05": False, ";;9;": False, ";01/01/2028;3;": False, "Total;01/01/2028;3;30": False,
        "Renda fixa;;;30": True, "Renda fixa;;;31": False, "Renda fixa;;3;30": False, "Alfa;;;30": False,
        "Total Return FIM;;;31": False, "Total Alfa FIM;;;30": True,
        "Fonte: mesa;;;": True, "Nota 1 da mesa;;;": True, "Fonte;mesa;;": True, "Alfa 1;em breve;;": False,
        "PETR4;;;": False, "Data: 30/10/2026;;;": True, "Data;30/10/2026;;": True,
        "NTN-F;;;": True, "LFT;;;": False, "NTN-F 2031;;;": False, "NTN-F;;1;": False, ";NTN-F 2031;;": True,
    }.items(),
)  # fmt: skip
def test_a_line_is_a_note_or_stays_as_a_position(line, is_skipped):
    table = table_of(f"Papel;Vencimento;Qtd;Financeiro|{LTN};;1;10|{LTN};;2;20|{line}|{NTNF};;4;70")
    assert (table.skipped, table.column("line")) == ((["4"], [2, 3, 5]) if is_skipped else ([], [2, 3, 4, 5]))


@pytest.mark.parametrize(
    ("line", "is_skipped"),
    {";;;;1;;": True, ";;;;1;9%;": False, "30/10/2026;;;;;;1": False, ";Total;Alfa;;;9%;1": False,
     ";Total;Alfa;;;;1": True, ";Total;;;;9%;1": True, ";;;BRSTNCLTN897;;;": False}.items(),
)  # fmt: skip
def test_a_line_with_a_rate_a_date_or_an_isin_may_be_a_position(line, is_skipped):
    table = table_of(f"Data;Fundo;Papel;ISIN;PU;Taxa;Qtd|30/10/2026;Alfa;{LTN};;1;9%;1|{line}")
    assert table.skipped == ["3"] * is_skipped


def test_a_title_names_the_bond_or_the_fund_of_the_rows_below():
    table = table_of("Vencimento;Qtd|LTN|01/01/2028;1|NTN-F|01/01/2031;2")
    assert [each.code for each in table.column("instrument")] == ["LTN", "NTN-F"]
    table = table_of(f"Papel;Qtd;Obs|{LTN};1;a|Fundo: Alfa|{LTN};1;b|carteira:Beta|{LTN};1;c|Outros|{LTN};1;d")
    assert table.column("fund") == [None, "Alfa", "Beta", None]
    assert table.unused == {"Obs": list("abcd"), "Section": ["", "Fundo: Alfa", "carteira:Beta", "Outros"]}
    assert table_of(f"Fundo: Alfa|Papel;Qtd;Fundo|{LTN};1;Beta").column("fund") == ["Beta"]


def test_each_table_has_its_own_columns():
    table = table_of(f"Papel;Qtd|{LTN};1|Renda fixa;99|Qtde;Taxa;Ativo|2;9%;{NTNF}")
    assert (numbers(table, "quantity"), numbers(table, "rate"), table.skipped) == ([1, 2], [None, 0.09], ["3"])
    assert table.headers == ["Papel", "Qtd", "Qtde", "Taxa", "Ativo"]


@pytest.mark.parametrize(
    ("other", "first"),
    [
        (f"Proventos|Papel;Qtde|{LTN};7|{LTN};8", 4),
        (f"Detalhamento|Papel;Qtde|{LTN};7|{LTN};8", 4),
        ("Resumo|Nome;Saldo|João;7|Maria;8", 4),
        (f"{LTN};1|Data;Histórico;Evento;Agência|02/01/2026;a;b;c|03/01/2026;a;b;c", 4),
    ],
    ids=["income", "detail", "summary", "ledger"],
)
def test_a_table_of_something_else_is_named_and_not_read(other, first):
    table = table_of(f"Papel;Qtd|{LTN};1|{other}")
    assert set(numbers(table, "quantity")) == {1}
    assert table.notices == [f"lines {first} to 6 are not read: their table is not one of positions"]


@pytest.mark.parametrize(
    "other", ["Nome;Qtde;Taxa|Alfa;7;9%", "Nome;Qtde;Vencimento|Alfa;7;01/01/2028", "Ações|Nome;Qtde|Alfa;7"]
)
def test_unknown_names_with_terms_or_under_a_class_are_positions(other):
    assert numbers(table_of(f"Papel;Qtd;Vcto|{LTN};1;|{other.replace('Taxa|', 'Taxa;Vcto|')}"), "quantity") == [1, 7]


def test_tables_side_by_side_share_their_title():
    table = table_of(f"Data: 29/10/2026|Papel;Qtd;;Papel;Taxa;Qtd|{LTN};1;;{NTNF};9%;2|{LTN};3;;;;", None)
    assert (numbers(table, "quantity"), numbers(table, "rate")) == ([1, 3, 2], [None, None, 0.09])
    assert (table.column("line"), {day.day for day in table.column("settlement")}) == ([3, 4, 3], {29})


def test_a_header_may_stand_under_199_titles():
    assert table_of("Aviso;|" * 199 + f"Papel;Qtd|{LTN};1").column("line") == [201]
    refusal(FileError, table_of, "Aviso;|" * 200 + f"Papel;Qtd|{LTN};1")


def test_a_file_cut_off_in_its_last_row_says_so(price):
    result = price(f"Data;Papel;Taxa;Qtd\n30/10/2026;{LTN};9%;1\n30/10/2026;LTN")
    cut_off = "the file ends in the middle of this row, so the download was cut off: get it again"
    assert (result.reasons, result.err.endswith(f": line 3: {cut_off}\n")) == (["", cut_off], True)


def test_a_repo_that_no_column_of_kinds_shows_is_told():
    table = table_of(f"Papel;Qtd;Obs|{LTN};5;Compromissada" + "".join(f"|{LTN};5;nota {n}" for n in range(59)))
    assert table.column("warning")[:2] == [OPERATION.format(header="'Obs'", cell="'Compromissada'"), None]
    table = table_of(f"Papel;Qtd;Obs|{LTN};5;Compromissada" + "".join(f"|{LTN};5;nota {n}" for n in range(58)))
    assert (table.column("instrument")[0].code, table.column("warning")[0]) == ("REPO", None)


@pytest.mark.parametrize("holder", ["Total Return FIM", "Consolidado", "Média"])
@pytest.mark.parametrize("held", ["DI1F28;;10", "PETR4;;10", "Vale ON;BRVALEACNOR0;10", ";BRVALEACNOR0;10", "Alfa;;7"])
def test_a_position_whose_other_cells_sound_like_a_sum_stays(holder, held):
    table = table_of(f"Fundo;Papel;ISIN;Qtd;Vencimento;Taxa|{holder};LTN;;10;01/01/2028;14%|{holder};{held};;")
    assert (table.column("line"), table.skipped) == ([2, 3], [])


@pytest.mark.parametrize("label", ["Total", "Total geral", "Totais", "Sub-total"])
@pytest.mark.parametrize(("quantity", "skipped"), [(15, ["5", "6"]), (16, ["6"])])
def test_one_securitys_total_is_skipped_if_it_adds_up_and_else_is_told(label, quantity, skipped):
    rows = ["A;DI1F28;10", "A;DI1F29;3", "B;DI1F28;5", f"{label};DI1F28;{quantity}", f"{label};DI1F29;3"]
    table = table_of("Data;Fundo;Papel;Qtd" + "".join(f"|30/10/2026;{row}" for row in rows))
    told = f"it says '{label}', and is taken as a position: if it is a sum, delete it"
    assert (table.skipped, table.column("warning")) == (skipped, [None, None, None, told][: len(table)])


@pytest.mark.parametrize(
    ("line", "skipped"),
    [
        ("Cota de fundo;Total Return Macro;;7", []),
        ("Cota de fundo;Soma Capital;50;7", []),
        ("Ações;Total ações;25;800", ["3"]),
        ("Ações;Total;25;800", ["3"]),
        ("Ações;Total da mesa;;800", ["3"]),
        (";Total líquido;9;", ["3"]),
        ("Alfa;Média ponderada;;14", ["3"]),
        ("Alfa;Patrimônio líquido;77;1000", ["3"]),
        ("Ações;Total da mesa;10;300", ["3"]),
        ("Ações;Total da mesa;10;301", ["3"]),
        ("Ações;Total Alfa FIA;10;301", ["3"]),
        ("Ações;Total líquido;8;176", ["3"]),
        ("Ações;Total consolidado;15;610", ["3"]),
        ("Patrimônio Líquido;Alfa FIM;;900", ["3"]),
        ("Patrimônio;Alfa FIM;;900", []),
        ("Cota de fundo;Soma Capital;10;7", []),
    ],
)
def test_a_holding_whose_name_sounds_like_a_sum_must_add_up(line, skipped):
    assert table_of(f"Classe;Papel;Qtd;Financeiro|Ações;PETR4;10;300|{line}").skipped == skipped


@pytest.mark.parametrize("name", ["Total Alfa FIM", "Total da mesa"])
def test_a_total_that_does_not_add_up_stays_with_a_warning(name):
    table = table_of(f"Classe;Papel;Qtd;Financeiro|Ações;PETR4;10;300|Ações;{name};8;176")
    assert [f"it says '{name}'" in (text or "") for text in table.column("warning")] == [False, True]


def test_total_in_the_first_column_counts_beside_a_column_of_funds():
    table = table_of("Mesa;Fundo;Papel;Qtd|Juros;A;DI1F28;10|Juros;B;DI1F28;5|Total;Todos;DI1F28;15")
    assert table.skipped == ["4"]


def test_a_fund_called_soma_keeps_a_position_that_another_has_too():
    table = table_of("Fundo;Papel;Qtd;Financeiro|Soma;PETR4;10;300|Alfa;PETR4;10;300")
    assert (table.skipped, [bool(text) for text in table.column("warning")]) == ([], [True, False])


def test_net_worth_as_a_title_ends_the_liabilities():
    assert numbers(table_of(f"Papel;Qtd;Taxa|Passivo|{LTN};1;14%|Patrimônio|{LTN};1;14%"), "quantity") == [-1, 1]
    assert table_of("Papel;Qtd;Financeiro|PETR4;10;300|Patrimônio;5;150").skipped == []
