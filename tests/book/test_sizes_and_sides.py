"""How much a row holds, whether it is bought or sold, and its money."""

import pytest

from tests.book.tables import numbers, table_of

LTN = "LTN jan/28"
BOUGHT = (
    "C,Compra,Compras,Comprado,Comprada,Comprar,B,Buy,Bought,L,Long,+,Aplicação,Entrada,Entra,Crédito,Ativo,Ativa,"
    "Aquisição,Própria,Compra definitiva,Compra final,Compra à vista"
)
SOLD = (
    "V,Venda,Vendas,Vendido,Vendida,Vender,S,Sell,Sold,Short,D,Resgate,Saída,Sai,Débito,Passivo,Passiva,Descoberto,"
    "A descoberto,Resgate total,Resgate parcial,Resgate antecipado,Venda a termo,Venda a descoberto"
)


@pytest.mark.parametrize(
    ("sides", "of_a_bond", "of_a_future"),
    [
        (BOUGHT, 5, 5),
        (SOLD, -5, -5),
        ("Tomado,Tomada,Tomador,T,Pay,Compra em taxa,C taxa,Venda em PU", -5, 5),
        ("Dado,Dada,Doador,Aplicado,Aplicada,Receive,Venda em taxa,Compra em PU,C PU", 5, -5),
    ],
    ids=["bought", "sold", "sold in price", "bought in price"],
)
def test_each_word_for_a_side(sides, of_a_bond, of_a_future):
    words = sides.split(",")
    table = table_of("Papel;Qtd;C/V|" + "|".join(f"{name};5;{word}" for word in words for name in (LTN, "DI1F28")))
    assert numbers(table, "quantity") == [of_a_bond, of_a_future] * len(words)
    assert not any(table.column("problem"))


@pytest.mark.parametrize(
    ("cell", "quantity"),
    {
        "50": 50, "50 C": 50, "C 50": 50, "50 V": -50, "V 50": -50, "50v": -50, "50-": -50, "(50)": -50, "-50": -50,
        "-50 V": -50, "12 mil": 12_000, "50k": 50_000, "1,5 mi": 1_500_000, "2 MM": 2e6, "2 milhões": 2e6,
        "1 milhão": 1e6, "3 mil V": -3000, "1.000": 1000, "0,25": 0.25,
    }.items(),
)  # fmt: skip
def test_a_quantity_as_typed(cell, quantity):
    assert numbers(table_of(f"Papel;Qtd|{LTN};{cell}"), "quantity") == [quantity]


@pytest.mark.parametrize(
    ("header", "multiple"),
    {
        "Qtde (mil)": 1000, "Qtde [milhares]": 1000, "Quantidade em mil": 1000, "Qty in thousands": 1000,
        "Qtde x1000": 1000, "Qty ('000)": 1000, "Qtde_mil": 1000, "Qtde (MM)": 10**6, "Qty (millions)": 10**6,
        "Qtde (1.000.000)": 10**6, "Qtde em milhões": 10**6, "Qtde Alfa MM": 1, "Qtde (2000)": 1,
    }.items(),
)  # fmt: skip
def test_a_header_scales_its_quantities(header, multiple):
    table = table_of(f"Papel;{header}|{LTN};1,0010")
    unit = f" times {multiple:,}" * (multiple > 1)
    assert numbers(table, "quantity") == [1001 * multiple / 1000]
    assert table.reading == [f"columns: bond = 'Papel', quantity = {header!r}{unit}"]


@pytest.mark.parametrize(
    ("title", "header", "quantity", "amount"),
    [
        ("Quantidades em mil", "Financeiro", 2000, 3),
        ("Quantities in millions", "Financeiro", 2e6, 3),
        ("Valores em R$ mil", "Financeiro", 2, 3000),
        ("Relatório", "Financeiro (R$ MM)", 2, 3e6),
    ],
)
def test_a_title_scales_only_what_it_names(title, header, quantity, amount):
    table = table_of(f"{title}|Papel;Qtd;{header}|{LTN};2;3")
    assert (numbers(table, "quantity"), numbers(table, "amount")) == ([quantity], [amount])


@pytest.mark.parametrize(
    ("headers", "cells", "quantity"),
    [
        ("Qtd livre;Qtd bloqueada", "7;2", 9),
        ("Qtd livre;Qtd bloqueada;Qtd garantia", "7;;1", 8),
        ("Qtd;Qtd livre", "9;7", 9),
        ("Comprada;Vendida", "7;2", 5),
        ("Comprada;Vendida", "7;-2", 5),
        ("Comprada;Vendida", ";2", -2),
        ("Qtd;Comprada;Vendida", "9;7;2", 9),
        ("Qtd;Vendida", "9;2", 7),
        ("Estoque;Vendida", "9;2", 9),
        ("Qtd total;Vendida", "9;2", 9),
        ("Qtd livre (mil);Qtd bloqueada (mil)", "7;2", 9000),
        ("Comprada (mil);Taxa", "7;14%", 7000),
        ("Vendida (mil);Taxa", "7;14%", -7000),
        ("Lote;Quantidade", "3;9", 9),
        ("Qtd anterior;Qtd atual", "3;9", 9),
        ("Qtde do fundo;Qtde atual", "3;9", 9),
        ("Qtde a mercado;Taxa", "9;14%", 9),
    ],
)
def test_a_quantity_in_several_columns(headers, cells, quantity):
    assert numbers(table_of(f"Papel;{headers}|{LTN};{cells}"), "quantity") == [quantity]


@pytest.mark.parametrize(
    ("header", "cells", "quantities"),
    [
        ("Obs", "C V", [5, -5]),
        ("Obs", "c v", [5, -5]),
        ("Obs", "B S", [5, -5]),
        ("Obs", "l s", [5, -5]),
        ("Obs", "T D", [-5, 5]),
        ("Obs", "t d", [-5, 5]),
        ("T/D", "D D", [5, 5]),
        ("Lado", "T D C V", [-5, 5, 5, -5]),
        ("Lado", "Tomado D", [-5, 5]),
        ("C/D", "D D", [-5, -5]),
        ("Obs", "T D A", [5, 5, 5]),
        ("Obs", "C D", [5, 5]),
        ("Natureza", "C D", [5, -5]),
        ("Sinal", "1 -1", [5, -5]),
        ("Sinal", "-1 +1", [-5, 5]),
        ("Sinal", "-1.0 1.0", [-5, 5]),
        ("Obs", "1 -1", [5, 5]),
        ("Obs", "S N", [5, 5]),
        ("Posição", "Comprado Vendido", [5, -5]),
        ("Obs", "Venda azul", [-5, 5]),
        ("Obs", "Venda azul verde", [5, 5, 5]),
        ("Obs", "Tomado Tomado", [-5, -5]),
    ],
)
def test_a_column_of_sides_is_known_by_its_cells(header, cells, quantities):
    table = table_of(f"Papel;Qtd;{header}|" + "|".join(f"{LTN};5;{cell}" for cell in cells.split()))
    assert numbers(table, "quantity") == quantities


@pytest.mark.parametrize(
    ("row", "quantity", "problem"),
    [
        (f"{LTN};5;", 5, "side: '' is neither bought nor sold: write C or V"),
        (f"{LTN};0,5;", 0.5, "side: '' is neither bought nor sold: write C or V"),
        (f"{LTN};5;talvez", 5, "side: 'talvez' is neither bought nor sold: write C or V"),
        (f"{LTN};-0,5;C", -0.5, "side: 'C' says bought, and the quantity, -0.5, says sold: correct one"),
        (f"{LTN};-5;", -5, None),
        (f"{LTN};-5;V", -5, None),
        (f"{LTN};0;", 0, None),
        (f"{LTN};0;C", 0, None),
        ("PETR4;5;", 5, None),
        ("PETR4;5;V", -5, None),
        (
            f"{LTN};R$ 5;C",
            None,
            "quantity: 'R$ 5' is not a number of bonds: give the quantity, or head the column Financeiro",
        ),
        (
            f"{LTN};5%;C",
            None,
            "quantity: '5%' is not a number of bonds: give the quantity, or head the column Financeiro",
        ),
    ],
)
def test_a_side_beside_a_quantity(row, quantity, problem):
    table = table_of(f"Papel;Qtd;C/V|{row}|{LTN};1;C")
    assert (numbers(table, "quantity"), table.column("problem")) == ([quantity, 1], [problem, None])


def test_a_dash_among_pluses_is_asked_for_its_side():
    table = table_of(f"Papel;Qtd;Obs|{LTN};5;+|{LTN};5;-")
    assert table.column("problem") == [None, "side: '' is neither bought nor sold: write C or V"]


@pytest.mark.parametrize(
    ("title", "sign"),
    {
        "Posições vendidas": -1, "Títulos vendidos": -1, "Vendas": -1, "Short positions": -1, "Sold": -1,
        "Passivo": -1, "Obrigações por empréstimo": -1, "Opções - posições lançadas": -1, "Valores a pagar": -1,
        "Valores a pagar e a receber": 1, "Posições compradas": 1, "Vendas e compras": 1,
    }.items(),
)  # fmt: skip
def test_a_section_of_what_is_owed_ends_at_its_total(title, sign):
    table = table_of(f"Papel;Qtd;Financeiro|{title}|{LTN};5;40|Total;5;40|{LTN};2;16")
    assert (numbers(table, "quantity"), numbers(table, "amount")) == ([5 * sign, 2], [40 * sign, 16])


@pytest.mark.parametrize(("total", "last"), [("Total vendidas", 2), ("Subtotal LTN", -2)])
def test_only_a_total_that_names_a_section_ends_it(total, last):
    assert numbers(table_of(f"Papel;Qtd|Vendidas|{LTN};5|{total};5|{LTN};2"), "quantity") == [-5, last]


@pytest.mark.parametrize(
    ("rows", "amounts"),
    [
        (f"{LTN};5;0,5;V|{LTN};5;30;C", [-0.5, 30]),
        (f"{LTN};5;-40;V|{LTN};5;0;C", [-40, 0]),
        (f"{LTN};5;40;V|{LTN};5;-30;C", [40, -30]),
        (f"Contas a pagar;;40;|{LTN};5;-30;V", [-40, -30]),
        (f"Contas a receber;;40;|{LTN};5;30;V", [40, -30]),
    ],
)
def test_money_takes_the_rows_sign_unless_the_table_has_its_own(rows, amounts):
    assert numbers(table_of(f"Papel;Qtd;Financeiro;C/V|{rows}"), "amount") == amounts


def test_a_class_that_is_owed_signs_its_money_whatever_the_others_have():
    table = table_of("Papel;Classe;Qtd;Financeiro|PETR4;Obrigações por ações;5;40|VALE3;Ações;-1;-9")
    assert (numbers(table, "quantity"), numbers(table, "amount")) == ([-5, -1], [-40, -9])


def test_money_comes_from_the_best_column_that_has_it():
    table = table_of(f"Papel;Qtd;Valor líquido;Valor de mercado|{LTN};1;8;9|{LTN};1;7;|{LTN};1;;")
    assert numbers(table, "amount") == [9, 7, None]


def test_the_price_paid_is_the_cost_over_the_quantity_unless_it_is_given():
    rows = f"{LTN};-3;1000;|{LTN};4;1000;7|{LTN};0;1000;|CDB X;;0,5;|CDB X;;0;|CDB X;4;1000;|{LTN};;1000;"
    table = table_of(f"Papel;Qtd;Valor aplicado;PU compra|{rows}")
    assert numbers(table, "trade_pu") == [333.33333333, 7, None, 0.5, None, 250, None]
    assert numbers(table, "quantity") == [-3, 4, 0, 1, None, 4, None]
    assert table.column("warning") == [None] * 6 + ["its quantity is blank, so it has no value"]


@pytest.mark.parametrize(
    ("header", "cell", "is_money"),
    [
        ("Saldo", "1.234,56", True),
        ("Balance", "1234.56", True),
        ("Posição", "R$ 12", True),
        ("Saldo", "1234.5", True),
        ("Saldo", "1234.0", False),
        ("Saldo", "1234", False),
        ("Saldo", "12,56", False),
        ("Qtd", "1.234,56", False),
        ("Posição a mercado", "12", True),
        ("Posição (R$)", "12", True),
        ("Saldo bruto", "12", True),
    ],
)
def test_a_balance_is_money_or_a_quantity(header, cell, is_money):
    table = table_of(f"Papel;Taxa;{header}|{LTN};14%;{cell}")
    notice = f"{header!r} is money, not a quantity, so no value is computed: add a column headed Quantidade"
    assert [table.column(name) != [None] for name in ("amount", "quantity")] == [is_money, not is_money]
    assert (table.notices, table.column("warning")) == ([notice] * is_money, [None])


def test_the_user_may_call_a_balance_a_quantity():
    assert numbers(table_of(f"Papel;Saldo|{LTN};1.234,56", quantity="Saldo"), "quantity") == [1234.56]


def test_what_is_carried_needs_no_quantity():
    table = table_of("Papel;Financeiro|PETR4;10")
    assert (table.notices, numbers(table, "amount")) == ([], [10])


def test_lots_are_not_multiplied():
    table = table_of(f"Papel;Lotes de 100|{LTN};5")
    assert numbers(table, "quantity") == [5]
    assert table.notices == ["'Lotes de 100' is taken as a number of bonds, not of lots"]


@pytest.mark.parametrize("header", ["Titulo;Qty", "Papel;Qty", "Ativo;Qty", "Produto;Qty", "Bond;Qtde", "Bond;Posição"])
def test_a_point_is_for_thousands_under_portuguese_headers(header):
    assert numbers(table_of(f"{header}|{LTN};1.000"), "quantity") == [1000]


@pytest.mark.parametrize("text", [f"Bond;Qty|{LTN};1.000", f"Papel,Qtd|{LTN},1.000"])
def test_elsewhere_a_point_before_three_digits_is_not_guessed(text):
    table = table_of(text)
    assert (numbers(table, "quantity"), table.column("problem")[0][:17]) == ([None], "quantity: '1.000'")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("C/D", "C D T"),
        ("C/D", "D T"),
        ("Lado", "c d t"),
        ("Lado", "C D Tomado"),
    ],
)
def test_a_debit_is_not_taken_for_dado_nor_a_transfer_for_tomado(header, cells):
    table = table_of(f"Papel;Qtd;{header}|" + "|".join(f"{LTN};5;{cell}" for cell in cells.split()))
    unclear = "side: {!r} has two meanings in this column: write C or V"
    assert table.column("problem") == [unclear.format(cell) if cell in "DTdt" else None for cell in cells.split()]
