"""The grid of critical values, its shortcuts, and ``bfcore table``."""

import csv
import io
import os
import subprocess

import numpy as np
import openpyxl
import pytest
from scipy import stats

import bfcore
from bfcore import paper
from bfcore_bridges.cli import main


@pytest.fixture(scope="module")
def table():
    return paper.critical_table([2, 3, 5, 9, 20, 60], alphas=[0.01, 0.05])


def test_entries_against_mpmath(table):
    assert table.alphas == (0.05, 0.01)
    for i, j, k, m in np.random.default_rng(0).integers(table.values.shape, size=(8, 4)):
        n1, n2 = table.df1[i] + 1, table.df2[j] + 1
        tail = paper.sf(table.values[i, j, k, m], n1, n2, table.ratios[k] * n1 / n2, digits=14)
        assert float(2 * tail) == pytest.approx(table.alphas[m], rel=1e-11)


def test_swapping_the_groups_inverts_the_ratio():
    values = paper.critical_table([1, 7], ratios=[0.25, 4]).values
    assert values[0, 1, 0] == pytest.approx(values[1, 0, 1], rel=1e-12)


def test_progress_counts_every_value():
    calls = []
    paper.critical_table([1, 2], 3, [0.5, 1], 0.05, progress=lambda *call: calls.append(call))
    assert calls == [(2, 4), (4, 4)]


@pytest.mark.parametrize("fit", [paper.log_ratio_interpolation, paper.thin_plate_spline])
def test_shortcut_passes_through_the_table_and_reports_its_error(table, fit):
    shortcut, rng = fit(table, 0.01), np.random.default_rng(1)
    assert shortcut(3, 20, 0.3) == pytest.approx(table.values[1, 4, 2, 1], rel=1e-9)
    assert shortcut(20, 3, 1 / 0.3) == pytest.approx(table.values[1, 4, 2, 1], rel=1e-9)
    allowed = range(2, 61) if fit is paper.thin_plate_spline else table.df1
    (df1, df2), ratio = rng.choice(allowed, (2, 3000)), 10 ** rng.uniform(-1, 1, 3000)
    truth = bfcore.behrens_fisher(df1 + 1, df2 + 1, ratio * (df1 + 1) / (df2 + 1)).isf(0.005)
    found = abs(shortcut(df1, df2, ratio) / truth - 1).max()
    assert 0.3 * shortcut.max_error < found < 1.2 * shortcut.max_error < 0.03


@pytest.mark.parametrize(
    "point",
    [(3, 3, 0.05), (3, 3, 11), (1, 3, 1), (3, 61, 1), (2.5, 3, 1), (3, 3, 0), (3, 3, np.nan)],
)
def test_shortcuts_do_not_extrapolate(table, point):
    for fit in (paper.log_ratio_interpolation, paper.thin_plate_spline):
        with pytest.raises(bfcore.InputError, match="does not cover"):
            fit(table)(*point)


def test_shortcuts_refuse_what_the_table_cannot_support(table):
    with pytest.raises(bfcore.InputError, match="does not cover df1 = 4"):
        paper.log_ratio_interpolation(table)([3, 4], 3, 0.5)
    with pytest.raises(bfcore.InputError, match="table's levels"):
        paper.thin_plate_spline(table, 0.1)
    with pytest.raises(bfcore.InputError, match="two or more ratios"):
        paper.log_ratio_interpolation(paper.critical_table(3, ratios=1))
    with pytest.raises(bfcore.InputError, match="two or more values"):
        paper.thin_plate_spline(paper.critical_table(3))


def test_the_default_is_the_papers_whole_grid(tmp_path):
    assert main(["table", "-o", str(tmp_path / "all.csv")]) == 0
    rows = np.loadtxt(tmp_path / "all.csv", delimiter=",", skiprows=1, usecols=(0, 1, 2, 3, 6))
    assert len(rows) == 33 * 33 * 10 * 6
    df1, df2, ratio, alpha, value = rows.T
    student = np.isclose(ratio, df1 / df2)
    assert student.sum() > 500
    assert value[student] == pytest.approx(stats.t.isf(alpha / 2, df1 + df2)[student], rel=1e-10)
    assert (value > stats.t.isf(alpha / 2, df1 + df2) * (1 - 1e-10)).all()
    assert (value < stats.t.isf(alpha / 2, np.minimum(df1, df2))).all()


def test_another_grid_and_method_on_standard_output(capsys):
    options = "--df1 8 --df2 11-12 --ratio 1 --alpha 0.05 --tails 1 --method Fisher"
    assert main(["table", *options.split()]) == 0
    out, err = capsys.readouterr()
    _, row = csv.DictReader(io.StringIO(out))
    assert (row["df2"], row["tails"], row["method"], err) == ("12", "1", "fisher", "")
    assert float(row["critical_value"]) == pytest.approx(1.83496, abs=5e-6)  # Kim and Cohen 1996.


@pytest.mark.parametrize("quiet", [[], ["--quiet"]])
def test_a_terminal_gets_a_progress_bar(monkeypatch, capsys, quiet):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert main(["table", "--df1", "3", *quiet]) == 0
    assert ("values" in capsys.readouterr().err) != bool(quiet)


def test_workbook_holds_the_numbers_and_prints_one_page_for_each_df1(tmp_path):
    path = tmp_path / "table.xlsx"
    options = ["--df1", "1", "9", "--df2", "1-30", "40", "60", "120", "--alpha", "0.05", "0.001"]
    assert main(["table", *options, "-o", str(path)]) == 0
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["alpha 0.05", "alpha 0.001"]
    rows = {row[:2]: row[2:] for row in book["alpha 0.001"].iter_rows(min_row=5, values_only=True)}
    assert rows["df1", "df2"] == paper.TABLE_RATIOS
    assert rows[9, 18][4] == pytest.approx(stats.t.isf(0.0005, 27), rel=1e-12)

    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path, path]
    environment = {**os.environ, "HOME": str(tmp_path)}
    subprocess.run(convert, check=True, capture_output=True, env=environment, timeout=300)
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "table.pdf", "-"], text=True)
    pages = text.split("\f")[:-1]
    assert len(pages) == 4
    assert all("Two-sided critical values" in page and "120" in page for page in pages)
    assert "###" not in text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--df1 0", "df1 must be a whole number, at least 1"),
        ("--alpha 5", "alpha must be between"),
        ("--ratio -1", "ratio must be"),
        ("--ratio nan", "ratio must be"),
        ("--ratio inf", "ratio must be"),
        ("--method student", "method must be one of"),
        ("--df1 1-5000", "a table can hold"),
        ("-o table.xls", "must end in .csv or .xlsx"),
        ("-o nowhere/table.csv", "no folder"),
        ("-o .", "is a folder"),
    ],
)
def test_bad_options(tmp_path, monkeypatch, capsys, options, message):
    monkeypatch.chdir(tmp_path)
    assert main(["table", *options.split()]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("df", ["9-3", "2.5", "1-", "1-99999999999999999999"])
def test_bad_ranges(capsys, df):
    with pytest.raises(SystemExit, match="2"):
        main(["table", "--df1", df])
    assert "range such as 1-30" in capsys.readouterr().err
