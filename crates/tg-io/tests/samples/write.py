"""Writes the samples in this folder with the tools that people use. `tests/files/binary.rs` reads them.

Run it here, after `pip install pyarrow geopandas polars duckdb openpyxl xlsxwriter`.
"""
import datetime
import decimal
import uuid
from typing import Any

import duckdb
import geopandas
import numpy
import openpyxl
import pandas
import polars
import pyarrow as pa
import pyarrow.parquet as pq
import shapely
import xlsxwriter

ROWS = range(40)
TABLE = pa.table({
    "id": [f"mast {row}" for row in ROWS],
    "x": [(25 * row - 700) / 100 for row in ROWS],
    "y": pa.array([row * row % 97 - 40 for row in ROWS], pa.int32()),
    "range": [None if row % 7 == 3 else row // 10 for row in ROWS],
})


def table(name: str, data: pa.Table = TABLE, **options: Any) -> None:
    pq.write_table(data, f"{name}.parquet", store_schema=False, write_statistics=False, **options)


def tables() -> None:
    table("snappy", row_group_size=25, data_page_size=1, write_batch_size=16)
    table("gzip", compression="gzip", use_dictionary=False)
    table("lz4", compression="lz4", data_page_version="2.0")
    table("brotli", TABLE.slice(0, 1), compression="brotli")
    encodings = {"id": "DELTA_BYTE_ARRAY", "x": "BYTE_STREAM_SPLIT", "y": "DELTA_BINARY_PACKED", "range": "DELTA_BINARY_PACKED"}
    table("delta", compression="none", use_dictionary=False, column_encoding=encodings, data_page_version="2.0")
    polars.DataFrame(TABLE.to_pydict()).write_parquet("polars.parquet", statistics=False)
    duckdb.from_arrow(TABLE).query("sites", "copy sites to 'duckdb.parquet' (parquet_version v2, compression zstd)")
    frame = TABLE.slice(0, 3).to_pandas()
    pq.write_table(pa.Table.from_pandas(frame.set_index("id").rename_axis(None)), "named-rows.parquet", store_schema=False)
    frame.drop(columns="id").set_axis(pandas.RangeIndex(1, 4, name="id")).to_parquet("range-index.parquet")
    table("kinds", pa.table({
        "x": pa.array([0.1, -2.5], pa.float32()),
        "range": pa.array([decimal.Decimal("0.05"), decimal.Decimal(12)], pa.decimal128(9, 2)),
        "count": pa.array([2**32 - 1, None], pa.uint32()),
        "on": [True, False],
        "day": [datetime.date(2024, 2, 29), datetime.date(1969, 12, 31)],
        "seen": pa.array([datetime.datetime(2026, 1, 2, 3, 4, 5, 6000), None], pa.timestamp("ms")),
        "key": pa.array([uuid.UUID(int=255).bytes, None], pa.uuid()),
        "bands": [[8, 20], []],
        "owner": [{"town": 'Ås "A"'}, None],
    }))


def checked() -> None:
    """With a checksum on each page, and numbers of 16 bits."""
    ranges = pa.array(numpy.array([0.1, 2050, 0.333], numpy.float16))
    table("checked", pa.table({"x": [1234.5, 2, 3], "range": ranges}), compression="none", write_page_checksum=True)


def long_table() -> None:
    """More rows than tg looks at as text, and more decimals in the last of them than in the first."""
    rows = range(12_000)
    table("../../../tg-read/tests/samples/long", pa.table({
        "id": pa.array(rows, pa.int32()),
        "name": [f" n{row}" for row in rows],
        "x": [row % 80 / (2 if row < 11_000 else 8) - 20 for row in rows],
        "y": pa.array([row % 7 / 10 for row in rows], pa.float32()),
        "noisy": [row % 9 * 0.1 if row > 11_000 else 1.0 for row in rows],
        "range": [None if row == 11_500 else row % 5 for row in rows],
        "geom": [shapely.Point(row % 3, 1.5).wkb for row in rows],
    }), compression="zstd", row_group_size=7000, use_dictionary=False, column_encoding={"id": "DELTA_BINARY_PACKED", "name": "DELTA_BYTE_ARRAY"})


def shapes() -> None:
    points = [shapely.Point(11.5365, 48.1), shapely.Point(-0.25, -33.125)]
    sites = geopandas.GeoDataFrame({"name": ["Café", "007"], "range": [2500, 1200.5]}, geometry=points, crs=4326)
    sites.to_parquet("geo.parquet")
    sites.to_parquet("geoarrow.parquet", geometry_encoding="geoarrow")
    sites.to_file("sites.shp", encoding="cp1252")
    sites.to_crs(3857).to_file("mercator.shp.zip")
    mixed = [*points, shapely.LineString([(0, 0), (1, 1)])]
    geopandas.GeoDataFrame({"range": [1]}, geometry=mixed[2:], crs=4326).to_file("lines.shp.zip")
    geopandas.GeoDataFrame({"range": [1, 2, 3]}, geometry=mixed, crs=3857).to_parquet("mixed.parquet")


def workbooks() -> None:
    book = openpyxl.Workbook()
    for row in [["lon", "lat", "range", "spare"], [1, 2, 2.5, "=2+3"]]:
        book.active.append(row)
    book.active["C2"].number_format = '0.0 "km"'
    book.save("unsaved.xlsx")
    with xlsxwriter.Workbook("zeros.xlsx") as zeros:
        sheet = zeros.add_worksheet()
        sheet.write_row(0, 0, ["x", "range"])
        sheet.write_row(1, 0, [1, "=2+3"])


if __name__ == "__main__":
    tables()
    checked()
    long_table()
    shapes()
    workbooks()
