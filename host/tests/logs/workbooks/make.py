"""Writes the workbooks in this folder, each with a program that is not ours.

It needs openpyxl, XlsxWriter, xlwt and odfpy from PyPI, `soffice` from LibreOffice,
and `xlsx` (SheetJS) from npm. The tests need only the files.
"""

import shutil
import subprocess
import tempfile
from datetime import date, datetime, time, timedelta
from pathlib import Path

import openpyxl
import xlsxwriter
import xlwt
from odf import opendocument, table
from openpyxl.utils.datetime import CALENDAR_MAC_1904

LOG = [
    ["unit", "age", "event"],
    ["P1", 910, "failure"],
    ["P1", 1480, "failure"],
    ["P1", 2400, "replacement"],
    ["P1", 1250, "failure"],
    ["P1", 1900, "end"],
    ["P2", 640, "failure"],
    ["P2", 2020, "failure"],
    ["P2", 2020, "failure"],
    ["P2", 2250, "end"],
    ["P3", 800, "end"],
]
CELLS = [
    ["Kühler  & Söhne", 'a "b"\nc', None, None, "end"],
    [],
    [7, 7, -3, 12.34, 1.234, 0.1234567, 5000000000],
    [date(2020, 1, 31), datetime.fromisoformat("2021-03-04 13:30:15"), 43831],
    [time(13, 30), timedelta(hours=37.5)],
    ["=A3*2", '=IF(A3>0,"","x")', '="P"&A3', "=1/0", "=NA()"],
]
SHEETJS = """
const X = require("xlsx"), [from, to, bookType] = process.argv.slice(1);
const book = X.readFile(from, { cellNF: true, cellStyles: true });
X.writeFile(book, to, { bookType, bookSST: bookType == "xlsb", compression: true });
"""


def with_openpyxl(path, from_1904):
    book = openpyxl.Workbook()
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    book.remove(book.active)
    for name, rows in [("Log", LOG), ("Cells", CELLS), ("Old", [["old"]])]:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for line in [3, 4, 9, 20]:
        book["Log"].row_dimensions[line].hidden = True
    book["Cells"]["A1"].comment = openpyxl.comments.Comment("a remark", "")
    book["Old"].sheet_state = "hidden"
    book.properties.creator = None
    book.save(path)


def convert(source, name):
    """Lets LibreOffice calculate the formulas and save the workbook as `name`."""
    kind = Path(name).suffix[1:]
    with tempfile.TemporaryDirectory() as folder:
        command = ["soffice", "--headless", "--convert-to", kind, "--outdir", folder]
        subprocess.run([*command, source], check=True)
        shutil.copy(next(Path(folder).iterdir()), name)


def with_sheetjs(source, name, kind):
    subprocess.run(["node", "-e", SHEETJS, source, name, kind], check=True)


def without_calculation():
    """The number 7, and a formula that doubles it."""
    with xlsxwriter.Workbook("xlsxwriter.xlsx") as book:
        book.add_worksheet("Cells").write_row(0, 0, [7, "=A1*2"])

    book = xlwt.Workbook()
    sheet = book.add_sheet("Cells")
    sheet.write(0, 0, 7)
    sheet.write(0, 1, xlwt.Formula("A1*2"))
    # Too long for one record.
    book.add_sheet("Long").write(0, 0, "Насос " * 800)
    book.save("xlwt.xls")

    row = table.TableRow()
    row.addElement(table.TableCell(valuetype="float", value=7))
    row.addElement(table.TableCell(formula="of:=[.A1]*2"))
    sheet = table.Table(name="Cells")
    sheet.addElement(row)
    book = opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet)
    book.save("odfpy.ods")


with_openpyxl("openpyxl.xlsx", from_1904=False)
with_openpyxl("openpyxl-1904.xlsx", from_1904=True)
convert("openpyxl.xlsx", "libreoffice.xlsx")
convert("openpyxl.xlsx", "libreoffice.xls")
convert("openpyxl.xlsx", "libreoffice.ods")
convert("openpyxl-1904.xlsx", "libreoffice-1904.xls")
convert("openpyxl-1904.xlsx", "libreoffice-1904.ods")
with_sheetjs("libreoffice.xls", "sheetjs.xlsb", "xlsb")
with_sheetjs("libreoffice.xls", "sheetjs-95.xls", "biff5")
without_calculation()
