"""Formulas that were never calculated are refused where they matter, and only there."""

from pathlib import Path

import pytest

from tests.support.table_files import TABLES, error_of
from tests.support.workbooks import ods, rewritten, scripted, workbook
from tuflp_core.io import load, read
from tuflp_core.solvers import solve

CASES = Path(__file__).parents[1] / "cases" / "faults"
MATRIX = TABLES | {"outbound": ",c\nnear,4\nfar,9"}
SETTINGS = TABLES | {"settings": "max_dcs,1"}


def formula(sheet, cell, text, value=0, **options):
    return scripted(lambda sheets: sheets[sheet].write_formula(cell, text, None, value), **options)


def as_excel_saves_it(upload):
    return rewritten(upload, lambda xml: xml.replace(' fullCalcOnLoad="1"', ""))


def test_uncalculated_workbook_is_refused_with_its_cell_and_a_remedy():
    error = error_of(CASES / "uncalculated-formulas" / "network.xlsx")
    assert error.startswith('network.xlsx, sheet "dcs", row 2, column "fixed_cost": the formula')
    assert "in B2 was never calculated (it is the first of 2" in error
    assert "recalculate it" in error


def test_formulas_saved_with_their_values_are_read():
    network = read(CASES / "formulas-with-values" / "network.xlsx")
    assert solve(network).cost == pytest.approx(25955.25)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "cell", "tables"),
    [
        ("dcs", "B3", TABLES),
        ("dcs", "A3", TABLES),
        ("plants", "B1", TABLES),
        ("plants", "C2", TABLES),
        ("clients", "A3", TABLES),
        ("outbound", "B3", MATRIX),
        ("outbound", "B1", MATRIX),
        ("settings", "B1", SETTINGS),
    ],
)
def test_uncalculated_figure_id_or_heading_is_refused_from_any_script(table, cell, tables):
    text = "=VLOOKUP(1,Z1:Z9,1)"

    def edit(book):
        book[table.capitalize()][cell] = text

    for upload in (formula(table, cell, text, tables=tables), workbook(edit, tables)):
        assert f"the formula in {cell} was never calculated" in error_of(upload)


@pytest.mark.parametrize(("value", "calculation"), [("", "auto"), (0, "manual")])
def test_xlsxwriters_other_ways_to_leave_a_value_out(value, calculation):
    upload = formula("dcs", "B2", "=SUM(1,2)", value, calculation=calculation)
    assert "B2 was never calculated" in error_of(upload)


def test_one_formula_with_a_value_does_not_vouch_for_the_rest():
    def edit(sheets):
        sheets["dcs"].write_formula("B2", "=SUM(20,5)", None, 25)
        sheets["dcs"].write_formula("B3", "=SUM(2,3)")

    assert "B3 was never calculated, so" in error_of(scripted(edit))


def test_shared_formula_is_refused_in_each_of_its_cells():
    def share(xml):
        xml = xml.replace("<f>SUM(1)</f>", '<f t="shared" ref="B2:B3" si="0">SUM(1)</f>')
        return xml.replace("<f>SUM(2)</f>", '<f t="shared" si="0"/>')

    upload = scripted(lambda sheets: sheets["dcs"].write_column("B2", ["=SUM(1)", "=SUM(2)"]))
    assert "B2 was never calculated (it is the first of 2" in error_of(rewritten(upload, share))


def test_array_formula_with_only_its_first_value_is_refused():
    upload = scripted(lambda s: s["dcs"].write_array_formula("B2:B3", "{=Z2:Z3}", None, 25))
    assert "B3 was never calculated" in error_of(upload)


@pytest.mark.parametrize("text", ["=5-5", "=$B$2*0", "=0.3-0.1-0.2", "=-(B2-25)/2"])
def test_scripts_zero_stands_where_arithmetic_bears_it_out(text):
    assert read(formula("dcs", "B3", text)).dcs.fixed_cost.tolist() == [25, 0]


def test_zero_that_rests_on_an_uncalculated_zero_does_not_stand():
    upload = scripted(lambda sheets: sheets["dcs"].write_column("B2", ["=SUM(25)", "=B2*2"]))
    assert "the first of 2" in error_of(upload)


def test_zero_that_a_spreadsheet_program_calculated_stands():
    upload = as_excel_saves_it(formula("dcs", "B3", "=MAX(0,B2-30)"))
    assert read(upload).dcs.fixed_cost.tolist() == [25, 0]


def test_scripts_zero_that_was_saved_again_without_recalculating_is_refused():
    assert "B3 was never calculated" in error_of(as_excel_saves_it(formula("dcs", "B3", "=B2*2")))


def test_formula_whose_result_is_an_empty_text_is_a_blank():
    upload = formula("plants", "B2", '=IF(1,"",9)', "@")
    blank = rewritten(upload, lambda xml: xml.replace("<v>@</v>", "<v></v>"))
    assert read(blank).plants.capacity.tolist() == [float("inf")]


def test_uncalculated_formulas_that_nothing_rests_on_are_passed_over():
    def edit(sheets):
        sheets["dcs"].write_column("C1", ["remark", "=LEN(A2)", "kept"])
        sheets["dcs"].write_row("A4", ["Total", "=SUM(B2:B3)"])
        sheets["notes"].write("A2", "=TODAY()")

    reading = load(scripted(edit, TABLES | {"notes": "Made on"}))
    assert reading.network.dcs.fixed_cost.tolist() == [25, 5]
    assert reading.network.dcs.extra == {"remark": ("", "kept")}
    assert any('"remark": its formulas were never calculated' in each for each in reading.warnings)


def ods_with(attributes, inside="", **options):
    cell = f'<table:table-cell table:formula="of:=SUM([.Z1])" {attributes}>{inside}'
    return ods(
        TABLES | {"dcs": f"id,fixed_cost\nnear,25\nfar,{cell}</table:table-cell>"}, **options
    )


def test_ods_formula_needs_a_value_that_a_spreadsheet_program_calculated():
    zero = 'office:value-type="float" office:value="0"'
    assert read(ods_with(zero)).dcs.fixed_cost.tolist() == [25, 0]
    assert "B3 was never calculated" in error_of(ods_with(zero, program="ODFPY/1.4.1"))
    assert "B3 was never calculated" in error_of(ods_with(""))


def test_ods_error_is_not_a_blank():
    upload = ods_with('office:value-type="string" office:string-value=""', "<text:p>#REF!</text:p>")
    assert 'row 3, column "fixed_cost": "#REF!" is not a number' in error_of(upload)
