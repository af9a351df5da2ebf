"""Read the gzipped, tab-separated tables that the examples take."""

import csv
import gzip
import sys
from pathlib import Path


def read_table(folder, name, /, **columns):
    """Return the named columns as a list of rows, each value made by its column's type."""
    path = Path(folder) / name
    try:
        with gzip.open(path, "rt", encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file, delimiter="\t", restval="", strict=True)
            try:
                reader.fieldnames = [field.strip().lower() for field in reader.fieldnames or []]
                if missing := [column for column in columns if column not in reader.fieldnames]:
                    sys.exit(f"{path}: line 1 must name the tab-separated columns {missing}")
                rows = (row for row in reader if any(row[key].strip() for key in columns))
                return [tuple(make(row[key]) for key, make in columns.items()) for row in rows]
            except UnicodeError:
                raise
            except (ValueError, csv.Error) as error:
                sys.exit(f"{path}, line {reader.line_num}: {error}")
    except (OSError, EOFError, UnicodeError) as error:
        sys.exit(f"cannot read {path} as gzipped UTF-8 text: {error}")
